const fs = require('node:fs');
const path = require('node:path');
const { Database } = require('node-sqlite3-wasm');
const { PLATFORMS, makeProject, start } = require('../support/app');
const { tempDir } = require('../support/cleanup');
const { openDb } = require('../support/db');

describe.each(PLATFORMS)('%s', (platform) => {
  let dataDir;
  const release = (options) => openDb({ platform, dataDir }, options);

  beforeEach(async () => {
    dataDir = tempDir();
    const { db, field } = await release();
    const Shelf = db.model('shelf', {
      label: field.text({ unique: true }),
      old: field.text({ index: true }),
    });
    const Book = db.model('book', { shelf: field.foreignKey(Shelf, { onDelete: 'cascade' }) });
    await Shelf.objects.bulkCreate(['7', '8', '9'].map((label) => ({ label, old: 'kept' })));
    await Shelf.objects.filter({ id: 3 }).delete();
    await Book.objects.create({ shelf: 1 });
  });

  test('a migration skips a column that a skipped release would have added', async () => {
    const { app, db, field } = await release({
      migrations: [(m) => m.renameColumn('shelf', 'note', 'memo')],
    });
    expect(await db.model('shelf', { memo: field.text({ null: true }) }).objects.count()).toBe(2);
    expect(app.logs.at(-1).message).toContain('skipped shelf.note');
  });

  test('a migration warns of a table that is not there, except on a new install', async () => {
    const migrations = [
      (m) => {
        m.renameColumn('shelves', 'label', 'name');
        m.renameTable('boook', 'volume');
      },
    ];
    const { app } = await release({ migrations });
    app.require('/nitinol/db').open('new', { migrations });
    expect(app.logs.filter(({ level }) => level === 'warn').map(({ message }) => message)).toEqual([
      'db: a migration skipped the table shelves, which is not there',
      'db: a migration skipped the table boook, which is not there',
    ]);
  });

  test('a changed onDelete deletes nothing until a migration has stored it', async () => {
    const remove = ({ db, field }) => {
      const Shelf = db.model('shelf', {});
      db.model('book', { shelf: field.foreignKey(Shelf) });
      return Shelf.objects.delete();
    };
    await expect(remove(await release())).rejects.toThrow('migration with changeOnDelete');
    const migrations = [(m) => m.changeOnDelete('book', 'shelf_id', 'protect')];
    await expect(remove(await release({ migrations }))).rejects.toThrow('while book.shelf_id refers to it');
  });

  test("a new field is unique even if a renamed one's index has its name", async () => {
    const { db, field } = await release({ migrations: [(m) => m.renameColumn('shelf', 'label', 'former')] });
    const Shelf = db.model('shelf', { label: field.text({ unique: true, null: true }) });
    await expect(Shelf.objects.update({ label: 'same' })).rejects.toThrow('must be unique');
  });

  test('an update cannot grow a row past what Android reads', async () => {
    const { db, field } = await release();
    const Page = db.model('page', { a: field.text(), b: field.text({ default: '' }) });
    await Page.objects.create({ a: 'x'.repeat(1_500_000) });
    await expect(Page.objects.update({ b: 'x'.repeat(600_000) })).rejects.toThrow('larger than 2 MB');
  });

  test('a table gains columns with their defaults, and keeps those that the model dropped', async () => {
    const { db, field } = await release();
    let number = 0;
    const Shelf = db.model('shelf', {
      label: field.text(),
      size: field.integer({ default: 5 }),
      code: field.integer({ unique: true, default: () => ++number }),
    });
    await Shelf.objects.create({ label: 'new', code: 100 });
    expect((await db.query('select old, size from shelf')).map(Object.values)).toEqual([
      ['kept', 5],
      ['kept', 5],
      [null, 5],
    ]);
  });

  test('what cannot be added is named', async () => {
    const { db, field } = await release();
    await expect(db.model('shelf', { size: field.integer() }).objects.all()).rejects.toThrow(
      'has no size. Give the field a default',
    );
    await expect(db.model('shelf', { old: field.text({ unique: true }) }).objects.all()).rejects.toThrow(
      'cannot become unique',
    );
  });

  test('migrations run once and in order, keeping rows, references, indexes and ids', async () => {
    const migrations = (field) => ({
      2: jest.fn(
        (m) => (
          m.changeColumn('shelf', 'number', field.integer()),
          m.dropColumn('shelf', 'old'),
          m.dropColumn('absent', 'x')
        ),
      ),
      1: jest.fn((m) => m.renameColumn('shelf', 'label', 'number')),
    });
    for (const times of [1, 0]) {
      const { open, field } = (await start({ platform, dataDir })).require('/nitinol/db');
      const steps = migrations(field);
      const db = open('library', { migrations: steps });
      expect(steps[1]).toHaveBeenCalledTimes(times);
      expect([await db.query('select * from shelf'), await db.query('select * from book')]).toEqual([
        [
          { id: 1, number: 7 },
          { id: 2, number: 8 },
        ],
        [{ id: 1, shelf_id: 1 }],
      ]);
      if (times) continue;
      await expect(db.execute('insert into shelf (number) values (7)')).rejects.toThrow('db:');
      const Shelf = db.model('shelf', { number: field.integer({ unique: true }) });
      await expect(Shelf.objects.create({ number: 7 })).rejects.toThrow('must be unique');
      expect((await Shelf.objects.create({ number: 1 })).id).toBe(4);
      await Shelf.objects.delete();
      expect(await db.query('select * from book')).toEqual([]);
    }
  });

  test.each([
    [
      'throws',
      (m) => (m.dropTable('book'), m.changeOnDelete('shelf', 'old', 'explode')),
      'onDelete must be one of',
    ],
    ['breaks a reference', (m) => m.execute('delete from shelf'), 'refer to missing records'],
    ['is asynchronous', async (m) => m.dropTable('book'), 'must be synchronous'],
  ])('a migration that %s is undone, and earlier ones stay', async (_, second, message) => {
    const first = (m) => m.execute('update shelf set old = old || ?', ['!']);
    await expect(release({ migrations: [first, second] })).rejects.toThrow(
      new RegExp(`migration 2 .*${message}`),
    );
    const { db } = await release({ migrations: [first] });
    expect(await db.query('select old from shelf join book on shelf_id = shelf.id')).toEqual([
      { old: 'kept!' },
    ]);
  });

  test("a newer app's database is refused", async () => {
    await release({ version: 3 });
    await expect(release({ version: 2 })).rejects.toMatchObject({
      name: 'VersionError',
      message: expect.stringContaining('version 3'),
    });
  });

  test('a bundled database is installed once', async () => {
    const file = path.join(tempDir(), 'seed.sqlite');
    const seed = new Database(file);
    seed.exec("create table city (id integer primary key, name text); insert into city values (1, 'Oslo')");
    seed.close();
    const project = makeProject({ 'assets/seed.sqlite': fs.readFileSync(file) });
    for (const count of [2, 3]) {
      const { open, field } = (await start({ platform, project, dataDir })).require('/nitinol/db');
      const City = open('cities', { bundled: '/seed.sqlite' }).model('city', { name: field.text() });
      await City.objects.create({ name: 'Rome' });
      expect(await City.objects.count()).toBe(count);
      expect(() => open('other', { bundled: '/missing.sqlite' })).toThrow('cannot install /missing.sqlite');
    }
  });
});
