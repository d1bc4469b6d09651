const fs = require('node:fs');
const path = require('node:path');
const { PLATFORMS, makeProject, start } = require('../support/app');
const { tempDir } = require('../support/cleanup');

const noteOf = (joli, more) =>
  new joli.model({
    table: 'note',
    columns: { id: 'INTEGER PRIMARY KEY AUTOINCREMENT', text: 'TEXT', ...more },
  });

describe.each(PLATFORMS)('%s', (platform) => {
  /** A database as joli.js leaves it. */
  async function oldApp() {
    const dataDir = tempDir();
    const db = (await start({ platform, dataDir })).Ti.Database.open('old');
    for (const sql of [
      'CREATE TABLE migration (version)',
      'insert into migration (version) values (2)',
      'CREATE TABLE note (id INTEGER PRIMARY KEY AUTOINCREMENT, text TEXT)',
      "insert into note (id, text) values (NULL, 'it''s')",
    ])
      db.execute(sql);
    db.close();
    return dataDir;
  }

  test("an app's database opens whole, and only a higher version drops it, once", async () => {
    const dataDir = await oldApp();
    const launch = async (version, callback) => {
      const joli = (await start({ platform, dataDir })).require('joli').connect('old');
      const note = noteOf(joli, { added: 'INTEGER' });
      joli.models.migrate(version, callback);
      joli.models.initialize();
      note.newRecord({ text: `v${version}`, added: 1 }).save();
      return note.all().map(({ text }) => text);
    };
    expect(await launch(2)).toEqual(["it's", 'v2']);
    await expect(launch(3, () => JSON.parse('{'))).rejects.toThrow('JSON');
    expect(await launch(1)).toEqual(["it's", 'v2', 'v1']);
    const callback = jest.fn();
    expect([await launch(3, callback), await launch(3, callback)]).toEqual([['v3'], ['v3', 'v3']]);
    expect(callback.mock.calls).toEqual([[{ table: 'migration', newVersion: 3 }]]);
  });

  test('several databases, a bundled one, and a connection set by hand', async () => {
    const bundled = fs.readFileSync(path.join(await oldApp(), 'databases/old.sqlite'));
    const library = (
      await start({ platform, project: makeProject({ 'assets/db/notes.sqlite': bundled }, ['joli']) })
    ).require('joli');
    expect(() => noteOf(library).count()).toThrow('there is no connection');
    library.connection = new library.Connection('first');
    const second = library.connect('second', '/db/notes.sqlite');
    library.models.initialize();
    expect([library.models.get('note').count(), noteOf(second).count()]).toEqual([0, 1]);
  });

  test("a joli call is never taken into the ORM's open transaction", async () => {
    const app = await start({ platform });
    const joli = app.require('joli').connect('shared');
    const note = noteOf(joli);
    joli.models.initialize();
    const open = app
      .require('/nitinol/db')
      .open('shared')
      .transaction(async () => {});
    expect(() => note.newRecord().save()).toThrow('transaction is open');
    await open;
    expect(note.newRecord().save()).toBe(true);
  });
});
