const { PLATFORMS, failureOf, start } = require('../support/app');

describe.each(PLATFORMS)('%s', (platform) => {
  const android = platform === 'android';
  let app, db;
  beforeEach(async () => {
    app = await start({ platform });
    db = app.Ti.Database.open('test');
    db.execute('create table t (a text unique)');
  });
  const count = () => db.execute('select count(*) from t').field(0);

  test('TRUE and FALSE pass as the value of a pragma or a default, but not in an expression', () => {
    for (const [word, value] of [
      ['false', 0],
      ['true', 1],
    ]) {
      db.execute(`PRAGMA foreign_keys=${word}`);
      expect(db.execute('pragma foreign_keys').field(0)).toBe(value);
    }
    db.execute('create table u (done boolean default false)');
    expect(() => db.execute('select * from u where done = true')).toThrow('TRUE or FALSE');
  });

  test('executeAsync answers later, by promise and by callback', async () => {
    const heard = jest.fn();
    const inserted = db.executeAsync('insert into t values (?)', 'x', heard);
    expect(heard).not.toHaveBeenCalled();
    await inserted;
    expect(heard.mock.calls).toEqual([[null, null]]);
    expect((await db.executeAsync('select a from t where a = ?', 'x')).field(0)).toBe('x');
    expect((await failureOf(db.executeAsync('select * from absent'))).message).toMatch(/absent|invalid SQL/);
  });

  test('only Android makes a synchronous call wait for the queue', async () => {
    db.executeAsync("insert into t values ('x')");
    expect(count()).toBe(android ? 1 : 0);
    await app.idle();
    expect(count()).toBe(1);
  });

  test('executeAllAsync stops at a bad statement, and names it', async () => {
    const heard = jest.fn();
    db.executeAllAsync(["insert into t values ('x')", 'nonsense', "insert into t values ('y')"], heard);
    await app.idle();
    expect(heard.mock.calls).toMatchObject([[{ index: 1 }, [null]]]);
    expect((await db.executeAllAsync(['select count(*) from t']))[0].field(0)).toBe(1);
  });

  test('a broken constraint in the background crashes iOS', async () => {
    db.execute("insert into t values ('x')");
    await failureOf(db.executeAsync("insert into t values ('x')"));
    expect(app.takeFaults()).toHaveLength(android ? 0 : 1);
  });

  test('a kill drops the work that is queued', async () => {
    const { dataDir } = app;
    db.executeAsync("insert into t values ('x')");
    app.kill();
    db = (await start({ platform, dataDir })).Ti.Database.open('test');
    expect(count()).toBe(0);
  });
});
