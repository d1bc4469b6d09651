import { checksOf, holds, same, throws, type Check, type Native, type Platform } from '../run/check';
import { BYTES } from './files';

/** Gives the check a database with the empty table `t`. */
function check(names: string, title: string, run: (db: Native) => unknown, only?: Platform): Check {
  const inDatabase: Check['run'] = (probe) => {
    const db: Native = Ti.Database.open('selftest-native');
    probe.afterwards(() => db.close());
    db.execute('drop table if exists t');
    db.execute('create table t (id integer primary key, v unique)');
    return run(db);
  };
  return checksOf('Ti.Database.DB')(names, title, inDatabase, only);
}

/** The first column of each row. */
function column(db: Native, sql: string, ...values: unknown[]): Native[] {
  const results = values.length ? db.execute(sql, values) : db.execute(sql);
  const found = [];
  if (results.isValidRow()) {
    do found.push(results.field(0));
    while (results.next() && found.length < 100);
  }
  results.close();
  return found;
}

const RESULTS = 'Ti.Database.ResultSet';

export const databaseChecks: Check[] = [
  check('Ti.Database.open close', 'A database keeps its rows when it is closed and opened', () => {
    const first = Ti.Database.open('selftest-reopened');
    first.execute('drop table if exists t');
    first.execute("create table t as select 'kept' as v");
    first.close();
    const second = Ti.Database.open('selftest-reopened');
    const found = column(second, 'select v from t');
    second.close();
    same(found, ['kept']);
  }),
  check('execute', 'SQLite is version 3.9 or later', (db) => {
    const [version] = column(db, 'select sqlite_version()');
    holds(Number(version.split('.')[1]) >= 9, '3.9 or later', version);
  }),
  check('execute', 'A string is bound as text, unchanged', (db) => {
    const texts = ['5', '', 'it\'s ? "é" 😀', '\uFDD0\u{F0000}'];
    for (const text of texts) db.execute('insert into t (v) values (?)', [text]);
    same(column(db, "select v from t where typeof(v) = 'text' order by id"), texts);
  }),
  check(`execute ${RESULTS}.field`, 'Numbers that are bound as text come back exact', (db) => {
    same(column(db, 'select ?+0', '9007199254740991'), [Number.MAX_SAFE_INTEGER]);
    same(column(db, 'select ?*1.0/4503599627370496', '4503599627370497'), [1 + Number.EPSILON]);
  }),
  check('execute', 'A statement takes 999 values in one array', (db) => {
    const values = Array.from({ length: 999 }, (_, index) => String(index));
    same(column(db, `select '998' in (${values.map(() => '?').join()})`, ...values), [1]);
  }),
  check(`execute ${RESULTS}.field`, 'A Blob is stored as its bytes, and null is read as nothing', (db) => {
    db.execute('insert into t (v) values (?)', [Ti.Utils.base64decode(BYTES)]);
    same(column(db, 'select hex(v) from t'), ['00FF1080']);
    const [blob] = column(db, 'select v from t');
    same([blob.apiName, blob.length, column(db, 'select null')[0] ?? null], ['Ti.Blob', 4, null]);
  }),
  check(
    `${RESULTS}.isValidRow ${RESULTS}.next ${RESULTS}.close`,
    'Results start on their first row',
    (db) => {
      same(column(db, 'select v from t'), []);
      db.execute("insert into t (v) values ('a'), ('b'), ('c')");
      same(column(db, 'select v from t order by id'), ['a', 'b', 'c']);
    },
  ),
  check(`${RESULTS}.fieldCount ${RESULTS}.fieldName`, 'Results name their columns', (db) => {
    const results = db.execute('select 1 as one, 2 as "Two"');
    const found = [results.fieldCount, results.fieldName(0), results.fieldName(1)];
    results.close();
    same(found, [2, 'one', 'Two']);
  }),
  check('execute', 'A pragma gives rows', (db) => same(column(db, 'pragma table_info(t)'), [0, 1])),
  check('rowsAffected', 'A write counts the rows that it changed', (db) => {
    db.execute("insert into t (v) values ('a'), ('b'), ('c')");
    db.execute('delete from t where id > 1');
    same(db.rowsAffected, 2);
  }),
  check('execute', 'The last row id can be selected, beyond 32 bits', (db) => {
    db.execute('insert into t (id) values (5000000000)');
    same(column(db, 'select last_insert_rowid()'), [5_000_000_000]);
  }),
  check('execute', 'A rollback to a savepoint leaves its transaction open', (db) => {
    const insert = (value: string): string => `insert into t (v) values ('${value}')`;
    const inner = ['savepoint s', insert('undone'), '/**/ rollback to s', 'release s'];
    for (const sql of ['begin immediate', insert('kept'), ...inner, 'commit']) db.execute(sql);
    for (const sql of ['begin immediate', insert('lost'), 'rollback']) db.execute(sql);
    same(column(db, 'select v from t'), ['kept']);
  }),
  check('execute', 'Bad SQL is an error that can be caught', (db) =>
    throws(() => column(db, 'select * from nowhere')),
  ),
  check('execute', 'A broken constraint is an error that can be caught', (db) => {
    db.execute("insert into t (v) values ('a')");
    throws(() => db.execute("insert into t (v) values ('a')"));
    same(column(db, 'select count(*) from t'), [1]);
  }),
  check(
    'file Ti.Filesystem.File.remoteBackup',
    'A database can be kept out of backups',
    (db) => {
      db.file.remoteBackup = false;
      same(db.file.remoteBackup, false);
    },
    'ios',
  ),
];
