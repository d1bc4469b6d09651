const { PLATFORMS, defineModel, start } = require('../support/app');
const { tempDir } = require('../support/cleanup');
const { openDb } = require('../support/db');

describe.each(PLATFORMS)('%s', (platform) => {
  let dataDir;
  beforeEach(() => void (dataDir = tempDir()));
  const launch = () => start({ platform, dataDir });
  const release = () => openDb({ platform, dataDir });
  const stored = async (...statements) => {
    const opened = await release();
    for (const sql of statements) await opened.db.execute(sql);
    return { ...opened, migrate: (step) => opened.open('library', { migrations: [step] }) };
  };
  const column = async (db, sql) => (await db.query(sql)).map((row) => Object.values(row)[0]);

  test("a database of Alloy's sql adapter opens, with its ids, dates and booleans", async () => {
    const old = await launch();
    const { Model } = defineModel(old, {
      config: {
        columns: { title: 'text', done: 'boolean', due: 'date' },
        adapter: { type: 'sql', collection_name: 'task' },
      },
    });
    const due = new Date('2020-02-03T04:05:06Z');
    const ids = [
      { title: 'a', done: 1, due: due.toISOString() },
      { title: 'b', done: false, due: '2020-02-03 04:05:06' },
      { title: 'c', done: 0, due: due.getTime() },
    ].map((values) => {
      const model = new Model(values);
      model.save();
      return model.id;
    });
    await old.close();

    const { open, field } = (await launch()).require('/nitinol/db');
    const db = open('_alloy_');
    const Task = db.model('task', {
      alloy_id: field.text({ primaryKey: true, default: () => 'new' }),
      title: field.text(),
      due: field.date(),
      done: field.boolean(),
      parent: field.foreignKey('self', { null: true }),
    });
    await expect(Task.objects.all()).rejects.toThrow("changeColumn('task', 'due', field.date())");
    const convert = (m) => {
      m.changeColumn('task', 'due', field.date());
      m.changeColumn('task', 'done', field.boolean());
    };
    open('_alloy_', { migrations: [convert] });
    const tasks = await Task.objects.filter({ due }).orderBy('title').all();
    expect(tasks.map((task) => [task.pk, task.done, +task.due])).toEqual(
      ids.map((id, index) => [id, index === 0, +due]),
    );
    const Note = db.model('note', { task: field.foreignKey(Task, { onDelete: 'cascade' }) });
    await Note.objects.create({ task: await Task.objects.create({ title: 'd', due, done: false }) });
    await Task.objects.filter({ done: false }).delete();
    expect([await Task.objects.count(), await Note.objects.count()]).toEqual([1, 0]);
  });

  test('a database of joli opens, also where its id was never stored', async () => {
    const old = await launch();
    const joli = old.require('joli').connect('library');
    const note = new joli.model({ table: 'note', columns: { id: 'INTEGER', at: 'DATE', seen: 'BOOLEAN' } });
    joli.models.initialize();
    note.newRecord({ at: new Date(5000), seen: true }).save();
    joli.connection.execute("insert into note values (NULL, '1970-01-02', 0)");
    await old.close();

    const { db, field, migrate } = await stored();
    const Note = db.model('note', { at: field.date(), seen: field.boolean() });
    await expect(Note.objects.count()).rejects.toThrow("'id', field.integer({ primaryKey: true })");
    migrate((m) => {
      m.changeColumn('note', 'id', field.integer({ primaryKey: true }));
      m.changeColumn('note', 'at', field.date());
    });
    await Note.objects.create({ at: new Date(7), seen: false });
    expect((await Note.objects.all()).map(({ id, at, seen }) => [id, +at, seen])).toEqual([
      [1, 5000, true],
      [2, 86_400_000, false],
      [3, 7, false],
    ]);
  });

  test('a column of another type gives right values, or a refusal that names the migration', async () => {
    const { db, field } = await stored(
      'create table t (id int, flag TEXT, day TEXT, n TEXT, code NUMERIC, word INTEGER)',
      "insert into t (id, word) values (7, 'false')",
    );
    const Flag = db.model('t', { flag: field.boolean(), code: field.text({ null: true }) });
    const { id } = await Flag.objects.create({ flag: false, code: 'x' });
    expect({ ...(await Flag.objects.get({ flag: false })) }).toEqual({ id: 8, flag: false, code: 'x' });
    await expect(Flag.objects.filter({ id }).update({ code: '007' })).rejects.toThrow("'code', field.text()");
    for (const [name, type] of Object.entries({ day: 'date', n: 'float', word: 'boolean' }))
      await expect(db.model('t', { [name]: field[type]() }).objects.count()).rejects.toThrow(
        `changeColumn('t', '${name}', field.${type}())`,
      );
  });

  test.each([
    ['boolean', ["'false'", "'TRUE'", "'0'", "'1.0'", 'null'], [0, 1, 0, 1, null], "'maybe'"],
    ['integer', ["'007'", "'5.0'", "''"], [7, 5, null], '1.5'],
    ['integer', ['7'], [7], '9007199254740993'],
    ['float', ["'0.1'", "'1.0E10'"], [0.1, 1e10], "'1,5'"],
    ['text', ['0.1 + 0.2', '9007199254740993'], ['0.30000000000000004', '9007199254740993'], "x'00'"],
    ['json', ["'[1]'", '5'], ['[1]', '5'], "'{'"],
    [
      'date',
      ["'1970-01-01T01:00:01+01:00'", "'2.5'", "'Thu Jan 01 09:00:03 GMT+09:00 1970'", "'4000'"],
      [1000, 2500, 3000, 4000],
      "'2021-02-30'",
    ],
  ])('changeColumn to %s converts, or fails by name', async (type, given, expected, bad) => {
    const { db, field, migrate } = await stored(
      'create table t (v)',
      `insert into t values (${[...given, bad].join('), (')})`,
    );
    const change = (m) => m.changeColumn('t', 'v', field[type]({ null: true }));
    expect(() => migrate(change)).toThrow(/undone: t\.v holds a value/);
    migrate((m) => (change(m), m.execute('delete from t where rowid > ?', [given.length])));
    expect(await column(db, 'select v from t')).toEqual(expected);
  });

  test("changeColumn takes the app's own conversion, and keeps the column's constraints", async () => {
    const { db, field, migrate } = await stored(
      'create table t (v varchar(20) not null unique on conflict replace)',
      "insert into t values ('1'), ('01')",
    );
    expect(() => migrate((m) => m.changeColumn('t', 'v', field.integer()))).toThrow('t.v');
    migrate((m) => m.changeColumn('t', 'v', field.date(), (text) => new Date(text.length)));
    expect(await column(db, 'select v from t')).toEqual([1, 2]);
    await expect(db.execute('insert into t values (null)')).rejects.toThrow('db:');
  });

  test.each([
    ['renameColumn', () => 'c'],
    ['changeColumn', (field) => field.integer()],
    ['dropColumn', () => undefined],
  ])('%s keeps a view, and names one that it would break', async (helper, argument) => {
    const { db, field, migrate } = await stored(
      'create table t (a, b)',
      'create table u (b)',
      "insert into t values (1, '2')",
      'create view kept as select a, u.b from t left join u',
      'create view user as select b from t',
    );
    const step = (m) => m[helper]('t', 'b', argument(field));
    if (helper !== 'changeColumn') expect(() => migrate(step)).toThrow('the view user uses t.b');
    migrate((m) => (m.execute('drop view user'), step(m)));
    expect(await db.query('select * from kept')).toEqual([{ a: 1, b: null }]);
  });

  test('a unique field, index or constraint that a release removes accepts duplicates', async () => {
    const first = await stored('create table old (id integer primary key, v TEXT UNIQUE NOT NULL)');
    const fields = ({ field }, unique) => ({ a: field.text({ unique }), b: field.text() });
    const indexes = [{ fields: ['a', 'b'], unique: true }];
    await first.db.model('t', fields(first, true), { indexes }).objects.create({ a: 'a', b: 'b' });
    await first.app.close();
    const second = await stored();
    const { db, field } = second;
    expect((await db.model('t', fields(second, false)).objects.create({ a: 'a', b: 'b' })).id).toBe(2);
    const v = field.text({ null: true });
    second.migrate((m) => (m.dropUnique('old', 'v'), m.changeColumn('old', 'v', v)));
    expect(await db.model('old', { v }).objects.bulkCreate([{ v: 'x' }, { v: 'x' }, {}])).toHaveLength(3);
  });

  test('addColumn gives old rows the default, and fires no trigger', async () => {
    const { db, field, migrate } = await stored(
      'create table t (id integer primary key)',
      'insert into t values (1), (2)',
      'create trigger wipe after update on t begin delete from t; end',
    );
    let next = 0;
    const fields = { on: field.boolean({ default: true }), n: field.integer({ default: () => ++next }) };
    migrate((m) => Object.entries(fields).forEach(([name, each]) => m.addColumn('t', name, each)));
    expect((await db.model('t', fields).objects.all()).map((row) => ({ ...row }))).toEqual([
      { id: 1, on: true, n: 1 },
      { id: 2, on: true, n: 2 },
    ]);
  });

  test('a callback gets the result, and a failure still rejects', async () => {
    const { db, field } = await release();
    const Tag = db.model('tag', {});
    const Book = db.model('book', { tags: field.manyToMany(Tag), main: field.foreignKey(Tag) });
    const tag = await Tag.objects.create({});
    const book = new Book({ main: tag });
    for (const call of [
      (done) => book.save(done),
      (done) => Book.objects.save(book, done),
      (done) => Book.objects.all(done),
      (done) => Book.objects.get({ id: 1 }, done),
      (done) => Book.objects.count(done),
      (done) => Book.objects.max('id', done),
      (done) => book.main.get(done),
      (done) => book.tags.add(tag, done),
      (done) => book.tags.set([tag], done),
      (done) => book.tags.all(done),
      (done) => book.delete(done),
      (done) => Book.objects.delete(done),
    ]) {
      const done = jest.fn();
      const result = await call(done);
      expect(done.mock.calls).toEqual([[result]]);
    }
    const done = jest.fn();
    await expect(Book.objects.get({ id: 1 }, done)).rejects.toThrow('no book matches');
    expect(done).not.toHaveBeenCalled();
  });
});
