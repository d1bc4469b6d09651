const { PLATFORMS, start } = require('../support/app');

describe.each(PLATFORMS)('%s', (platform) => {
  const on = (android, ios) => (platform === 'android' ? android : ios);
  let db;
  beforeEach(async () => {
    db = (await start({ platform })).Ti.Database.open('test');
    db.execute('create table t (a text unique, b)');
  });
  const first = (...args) => db.execute(...args).field(0);
  const outcome = (call) => {
    try {
      return call();
    } catch (error) {
      return error.message;
    }
  };

  test('binding: text on Android, REAL on iOS', () => {
    db.execute('insert into t values (?, ?)', 5, true);
    expect([first('select a from t'), first('select b from t'), first('select ?', 1.7e12)]).toEqual(
      on(['5', 'true', '1.7E12'], ['5.0', 1, 1.7e12]),
    );
    expect(first('select count(*) > ? from t', 0)).toBe(on(0, 1));
    expect(outcome(() => first('select ?', null))).toEqual(on(expect.stringContaining('null'), null));
  });

  test('rows come only from a select on Android', () => {
    expect(outcome(() => first('with x as (select 1) select * from x'))).toEqual(
      on(expect.stringContaining('query or rawQuery'), 1),
    );
  });

  test('rowCount rewinds on iOS', () => {
    const results = db.execute('select 1 union select 2');
    results.next();
    expect([results.rowCount, results.field(0)]).toEqual([2, on(2, 1)]);
  });

  test('only Android says which constraint failed', () => {
    db.execute('insert into t (a) values ("double-quoted text")');
    expect(/UNIQUE/.test(outcome(() => db.execute("insert into t (a) values ('double-quoted text')")))).toBe(
      on(true, false),
    );
  });

  test('a second statement is dropped or refused, and so is variable 1,000', () => {
    expect(outcome(() => db.execute('select 1; drop table t').field(0))).toEqual(
      on(1, expect.stringContaining('Multiple')),
    );
    expect(() => db.execute(`select 1 in (${Array(1000).fill('?')})`, Array(1000).fill(1))).toThrow(
      'too many SQL variables',
    );
  });

  test.each([
    "insert into t (a) values ('x') on conflict (a) do nothing",
    'delete from t returning a',
    "select json_extract(a, '$') from t",
    'select row_number() over () from t',
    'alter table t rename column a to c',
    'alter table t drop column b',
    'select 1 from t where (a, b) = (1, 2)',
    'select true',
  ])('SQLite 3.9 does not know: %s', (sql) => {
    expect(() => db.execute(sql)).toThrow('SQLite 3.9');
  });
});

test('Android counts transactions itself, and does not notice when SQLite ends one', async () => {
  const app = await start({ platform: 'android' });
  const db = app.Ti.Database.open('test');
  db.execute('create table t (a)');
  db.execute('begin');
  app.setDiskFull(true);
  expect(() => db.execute('insert into t values (1)')).toThrow('full');
  app.setDiskFull(false);
  for (const sql of ['begin', 'insert into t values (2)', 'rollback']) db.execute(sql);
  expect(db.execute('select count(*) from t').field(0)).toBe(1);
  expect(() => db.execute('rollback')).toThrow('no transaction is active');
  expect(() => db.execute('rollback')).toThrow('no current transaction');
});
