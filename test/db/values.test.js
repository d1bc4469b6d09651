const fc = require('fast-check');
const { DEVICES } = require('../support/app');
const { anyText, openDb } = require('../support/db');

describe.each(DEVICES)('%s', (_, device) => {
  test('any value comes back as it went in, and finds its row', async () => {
    const { app, db, field } = await openDb(device);
    const kinds = {
      text: anyText,
      integer: fc.maxSafeInteger(),
      float: fc.double({ noNaN: true }).map((value) => value + 0),
      boolean: fc.boolean(),
      date: fc.date({ noInvalidDate: true }),
      json: fc.jsonValue().map((value) => JSON.parse(JSON.stringify(value))),
      blob: fc.base64String(),
    };
    const Thing = db.model(
      'select',
      Object.fromEntries(Object.keys(kinds).map((kind) => [kind, field[kind]({ null: true })])),
    );
    const values = fc.record(
      Object.fromEntries(Object.entries(kinds).map(([kind, arbitrary]) => [kind, fc.option(arbitrary)])),
    );
    await fc.assert(
      fc.asyncProperty(values, async (given) => {
        const blob = given.blob === null ? null : app.Ti.Utils.base64decode(given.blob);
        const { id } = await Thing.objects.create({ ...given, blob });
        const found = await Thing.objects.get({ id, ...given, blob });
        expect({ ...found, blob: found.blob?.toBase64() }).toEqual({ id, ...given, blob: blob?.toBase64() });
      }),
      { seed: 7, numRuns: 300 },
    );
    expect(app.alive().resultSets).toBe(0);
  });

  test('raw statements bind numbers as numbers, in expressions too', async () => {
    const { db } = await openDb(device);
    const rows = await db.query(
      "/* any */ with t(n) as (select 3) select n > ? as more, typeof(?) as kind, ? as none, '?' as mark from t;",
      [2, 5, null],
    );
    expect(rows).toEqual([{ more: 1, kind: 'integer', none: null, mark: '?' }]);
    await expect(db.query('select ?', [])).rejects.toThrow('1 placeholders but 0 values');
  });

  test('ids beyond 32 bits, long lists and bulk writes', async () => {
    const { db, field } = await openDb(device);
    const Item = db.model('item', { order: field.text() });
    const created = await Item.objects.bulkCreate([
      ...Array.from({ length: 3000 }, (_, index) => ({ order: String(index) })),
      { id: 2 ** 40, order: 'x' },
    ]);
    expect([created[0].id, created[2999].id]).toEqual([2 ** 40 + 1, 2 ** 40 + 3000]);
    expect((await Item.objects.get({ id: created[1234].id })).order).toBe('1234');
    const some = Item.objects.filter({
      id__in: created.slice(0, 2500),
      order__in: created.slice(1000).map(({ order }) => order),
    });
    expect([await some.count(), await some.delete(), await Item.objects.count()]).toEqual([1500, 1500, 1501]);
  });

  test('a row that Android could not read back is refused', async () => {
    const { db, field } = await openDb(device);
    const Page = db.model('page', { body: field.text() });
    await expect(Page.objects.create({ body: 'é'.repeat(1_100_000) })).rejects.toThrow('larger than 2 MB');
    await Page.objects.create({ body: 'e'.repeat(1_900_000) });
    expect((await Page.objects.first()).body).toHaveLength(1_900_000);
  });

  test('1,000 rows are created in at most 15 calls', async () => {
    const { app, db, field } = await openDb(device);
    const Wide = db.model('wide', {
      id: field.integer({ primaryKey: true }),
      a: field.text(),
      b: field.float(),
      c: field.boolean(),
      d: field.date(),
    });
    const callsOf = async (work) => (app.resetCalls(), await work(), app.calls().total);
    const rows = Array.from({ length: 1000 }, (_, id) => ({
      id,
      a: 'a',
      b: id / 7,
      c: true,
      d: new Date(id),
    }));
    expect(await callsOf(() => Wide.objects.bulkCreate(rows))).toBeLessThanOrEqual(15);
    expect(
      await callsOf(() => Wide.objects.bulkCreate(rows.map((row) => ({ ...row, id: null })))),
    ).toBeLessThanOrEqual(15);
  });
});
