const { DEVICES, failureOf } = require('../support/app');
const { openDb } = require('../support/db');
const { gate } = require('../support/server');

describe.each(DEVICES)('%s', (_, device) => {
  let app, db, Item;
  const add = (name) => Item.objects.create({ name });
  const names = async () => (await Item.objects.all()).map(({ name }) => name).join('');
  const fail = () => {
    throw new Error('no');
  };
  beforeEach(async () => {
    const opened = await openDb(device);
    ({ app, db } = opened);
    Item = db.model('item', { name: opened.field.text({ unique: true }) });
  });

  test('a throw rolls back, even the table that first use made; records can be saved again', async () => {
    const item = new Item({ name: 'a' });
    await expect(db.transaction(async () => (await item.save(), await add('b'), fail()))).rejects.toThrow(
      'no',
    );
    expect([await names(), item.id]).toEqual(['', null]);
    expect(await db.transaction(async () => (await item.save(), await add('b'), names()))).toBe('ab');
  });

  test('a failed statement rolls back a synchronous callback', async () => {
    await expect(db.transaction(() => void [add('a'), add('a')])).rejects.toMatchObject({
      name: 'IntegrityError',
    });
    expect(await names()).toBe('');
  });

  test('they nest, and a caught failure spoils only its own part', async () => {
    await db.transaction(async () => {
      await add('a');
      await failureOf(db.transaction(() => (add('b'), fail())));
    });
    await db.transaction(async () => {
      try {
        await db.transaction(async () => (await add('c'), fail()));
      } catch {
        await db.transaction(() => add('d'));
      }
      await add('e');
    });
    expect(await names()).toBe('ade');
  });

  test('unrelated work waits, sees nothing uncommitted, and survives the rollback', async () => {
    const [begun, go] = [gate(), gate()];
    const outer = failureOf(
      db.transaction(async (tx) => {
        await add('a');
        begun.open();
        await go;
        await tx.run(() => add('b'));
        await add('c');
        fail();
      }),
    );
    const unrelated = [add('x'), Promise.resolve().then(() => add('y'))];
    await begun;
    unrelated.push(db.transaction(() => add('z')));
    const seen = names();
    go.open();
    await Promise.all([outer, ...unrelated]);
    expect([await seen, await names()]).toEqual(['xyz', 'xyz']);
  });

  test('two transactions that interleave by the microtask stay apart', async () => {
    const run = (letters, end) =>
      db.transaction(async () => {
        for (const letter of letters) await add(letter);
        end?.();
      });
    const stray = async () => {
      for (const letter of 'xyz') await add(letter);
    };
    await Promise.allSettled([run('abc', fail), stray(), run('def')]);
    expect([...(await names())].sort().join('')).toBe('defxyz');
  });

  test('a call that forgot tx.run fails by name instead of hanging', async () => {
    const failure = failureOf(db.transaction(async () => (await add('a'), await null, add('b'))));
    await app.advance(6000);
    expect([(await failure).message, await names()]).toEqual([expect.stringContaining('tx.run'), '']);
  });

  test('a kill loses the open transaction only', async () => {
    await add('a');
    db.transaction(async () => (await add('b'), gate()));
    await app.idle();
    app.kill();
    const { db: again } = await openDb({ ...device, dataDir: app.dataDir });
    expect(await again.query('select name from item')).toEqual([{ name: 'a' }]);
  });
});
