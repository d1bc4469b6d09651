const fc = require('fast-check');
const { DEVICES } = require('../support/app');
const { anyText, openDb } = require('../support/db');

const literal = (sql) => ({ sql, params: [] });
const hex = fc.uint8Array({ maxLength: 6 }).map((bytes) => Buffer.from(bytes).toString('hex'));
// The SQLite library reads past the end of a short text with broken UTF-8, and would give no steady answer.
const PADDING = '61'.repeat(17);
const anyValue = fc.oneof(
  fc
    .oneof(
      anyText,
      fc.constantFrom('\x1f', 'a\x1f\x1f', '\uFDD0\x1f', '!', '1*2'),
      fc.double({ noNaN: true }),
      fc.tuple(fc.maxSafeInteger(), fc.integer({ min: -130, max: 15 })).map(([m, e]) => m * 2 ** e),
    )
    .map((value) => ({ sql: '?', params: [value] })),
  fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map((value) => literal(String(value))),
  hex.map((bytes) => literal(`x'${bytes}'`)),
  // What other programs may have stored: broken UTF-8, NUL, a byte-order mark and a lone surrogate.
  fc
    .oneof(
      hex.map((bytes) => PADDING + bytes),
      fc.constantFrom('610062', 'efbbbf61', 'eda080', '1f1f00'),
    )
    .map((bytes) => literal(`cast(x'${bytes}' as text)`)),
  fc.constantFrom('null', '0.0', '-0.0', '9e999', '-9223372036854775808.0').map(literal),
);
const comparable = (rows) =>
  rows.map((row) => row.map((value) => (value?.apiName ? { blob: value.toBase64() } : value)));

describe.each(DEVICES)('%s', (_, device) => {
  test('a packed row holds exactly what reading value by value gives', async () => {
    const { core } = await openDb(device);
    const { connection } = core.Session.of('library');
    connection.run('create table t (a, b text, c real, d integer)');
    const row = fc.array(anyValue, { minLength: 4, maxLength: 4 });
    let run = 0;
    fc.assert(
      fc.property(fc.array(row, { maxLength: 3 }), (rows) => {
        connection.run('delete from t');
        for (const values of rows) connection.run(core.sql`insert into t values (${core.join(values, ',')})`);
        const statement = core.raw('select * from t order by 1 desc, rowid');
        expect(comparable(connection.selectPacked(statement, 4, `run ${run++}`))).toEqual(
          comparable(connection.select(statement).rows),
        );
      }),
      { seed: 15, numRuns: 300 },
    );
  });

  test.each([5, 40])('1,000 rows of %i columns take at most 2,010 calls', async (width) => {
    const { app, db, field } = await openDb(device);
    const kinds = [
      ['text', (n) => `é😀\0\x1f${n}`],
      ['float', (n) => (n - 500) / 70_000],
      ['boolean', (n) => (n % 3 ? n % 3 === 1 : null)],
      ['date', (n) => new Date(n * 1e9)],
    ];
    const each = (make) =>
      Object.fromEntries(Array.from({ length: width - 1 }, (_, at) => [`c${at}`, make(kinds[at % 4])]));
    const Wide = db.model(
      'wide',
      each(([type]) => field[type]({ null: true })),
    );
    const rows = Array.from({ length: 1000 }, (_, n) => each(([, value]) => value(n)));
    const created = await Wide.objects.bulkCreate(rows);
    const joli = app.require('joli').connect('library');
    const wide = new joli.model({ table: 'wide', columns: { id: 'INTEGER PRIMARY KEY' } });
    const plain = await db.query('select * from wide');
    for (const [read, expected] of [
      [() => Wide.objects.all(), created],
      [() => wide.all(), plain],
      [
        () => new joli.query().select('ID, wide.c1 as x').from('wide').order('1 desc').execute('array'),
        plain.map(({ id, c1 }) => ({ id, x: c1 })).reverse(),
      ],
    ]) {
      app.resetCalls();
      const found = await read();
      expect(app.calls().total).toBeLessThanOrEqual(2010);
      expect(JSON.stringify(found)).toBe(JSON.stringify(expected));
    }
  });

  test('a Blob costs one call more, and a row near 2 MB is still read', async () => {
    const { app, db, field } = await openDb(device);
    const File = db.model('file', { name: field.text(), data: field.blob({ null: true }) });
    await File.objects.bulkCreate(Array.from({ length: 100 }, () => ({ name: 'a' })));
    await File.objects.create({ name: 'b', data: app.Ti.Utils.base64decode('AAEC') });
    app.resetCalls();
    const files = await File.objects.all();
    expect(app.calls().total).toBeLessThanOrEqual(3 + 2 * 101 + 1);
    expect(files[100].data.toBase64()).toBe('AAEC');
    const name = '\x1f'.repeat(1_990_000);
    const { id } = await File.objects.create({ name });
    expect((await File.objects.get({ id })).name === name).toBe(true);
    expect(app.alive().resultSets).toBe(0);
  });
});
