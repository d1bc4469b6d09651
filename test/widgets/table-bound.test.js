const { MATRIX, defineModel, restModel, start } = require('../support/app');
const { tempDir } = require('../support/cleanup');
const { reply } = require('../support/server');
const { serveStore } = require('../support/store');
const { costOf, show } = require('../support/widgets');

describe.each(MATRIX)('%s', (_, device) => {
  let app, store, collection, table, errors;

  async function open(names, options = {}, extra = () => ({})) {
    app = await start(device);
    store = await serveStore(
      [...names].map((title, index) => ({ id: index + 1, title, rank: index + 1, ...extra(title) })),
    );
    collection = new (restModel(app, { URL: store.url }).Collection)();
    table = await show(app, 'nitinol.table', { editing: true, moving: true, collection, ...options });
    errors = [];
    table.on('error', ({ action, model, error }) => errors.push(`${action} ${model.id} ${error.status}`));
  }

  async function settled() {
    await app.idle();
    expect(app.rows()).toEqual(collection.pluck('title'));
    return app.rows().join('');
  }
  const stored = () =>
    store.records
      .toSorted((a, b) => a.rank - b.rank)
      .map(({ title }) => title)
      .join('');

  test("a user's delete destroys the model, and only iOS needs its rows again", async () => {
    await open('abc');
    const listener = jest.fn();
    table.on('delete', listener);
    expect(await costOf(app, () => app.swipeDelete('b'))).toEqual(
      device.platform === 'ios' ? { rows: 2, calls: 1 } : { rows: 0, calls: 0 },
    );
    expect([await settled(), store.writes()]).toEqual(['ac', ['DELETE /2']]);
    expect(listener.mock.calls[0][0]).toMatchObject({ index: 1, model: { id: 2 } });
  });

  test('refused deletes come back where they were', async () => {
    await open('abcd');
    store.before = () => reply(403);
    table.selecting(true);
    for (const title of 'bc') await app.tap(title);
    await expect(table.deleteSelected()).rejects.toMatchObject({ status: 403 });
    await app.swipeDelete('a');
    expect([await settled(), errors.sort()]).toEqual([
      'abcd',
      ['delete 1 403', 'delete 2 403', 'delete 3 403'],
    ]);
  });

  test('a drag reorders the collection, sends no row and saves one model', async () => {
    await open('abcde', { orderAttribute: 'rank' });
    expect((await costOf(app, () => app.drag('a', 2))).rows).toBe(0);
    expect([await settled(), stored(), store.writes()]).toEqual(['bcade', 'bcade', ['PUT /1']]);
    await table.refresh();
    expect(await settled()).toBe('bcade');
  });

  test('with whole numbers it saves the fewest that make room; if one is refused, all go back', async () => {
    await open('abcdef', { orderAttribute: 'rank', integerOrder: true });
    await app.drag('f', 1);
    expect([await settled(), stored(), store.writes().length]).toEqual(['afbcde', 'afbcde', 2]);
    await open('abcdef', { orderAttribute: 'rank', integerOrder: true });
    store.before = ({ path }) => (path === '/6' ? reply(500) : undefined);
    await app.drag('f', 1);
    expect([await settled(), stored(), errors]).toEqual(['abcdef', 'abcdef', ['move 6 500']]);
    expect(store.records.map(({ rank }) => rank)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test('without orderAttribute a drag saves nothing', async () => {
    await open('abc');
    await app.drag('a', 2);
    expect([await settled(), store.writes()]).toEqual(['bca', []]);
  });

  test('a drag into another section saves the group, and an emptied section goes', async () => {
    await open('abc', { groupBy: 'done' }, (title) => ({ done: title !== 'a' }));
    await app.drag('a', 1);
    expect([await settled(), app.text(), store.records[0].done]).toEqual(['bac', 'true\nb\na\nc', true]);
  });

  test('renaming in place saves, and a refusal takes it back', async () => {
    await open('ab', { renameAttribute: 'title' });
    await app.tap('a');
    await app.type('Name', 'half');
    await table.refresh();
    await app.type('half', 'x', { submit: true });
    expect([await settled(), stored()]).toEqual(['xb', 'xb']);
    store.before = () => reply(422);
    table.rename(0, 'y');
    table.rename(0, 'z');
    expect([await settled(), errors]).toEqual(['xb', ['rename 1 422', 'rename 1 422']]);
  });

  test('added rows are saved in their place, or taken back', async () => {
    await open('ac', { orderAttribute: 'rank' });
    await table.add({ title: 'd' });
    await table.insertRowAfter(0, { title: 'b' });
    expect([await settled(), stored(), store.writes()]).toEqual(['abcd', 'abcd', ['POST /', 'POST /']]);
    store.before = () => reply(500);
    await expect(table.appendRow({ title: 'e' })).rejects.toMatchObject({ status: 500 });
    expect(await settled()).toBe('abcd');
  });

  test('row may return a TableViewRow, made only when its model has changed', async () => {
    const row = jest.fn((model) => app.Ti.UI.createTableViewRow({ title: model.get('title') }));
    await open('abcdefgh', { row });
    store.records[1].title = 'x';
    await collection.fetch({ reset: true });
    expect([await settled(), row.mock.calls.length]).toEqual(['axcdefgh', 9]);
  });

  test("a row added through the widget is there after a relaunch, on Alloy's own sql adapter", async () => {
    const dataDir = tempDir();
    const launch = async () => {
      app = await start({ ...device, dataDir });
      const { Collection } = defineModel(app, {
        config: {
          columns: { title: 'TEXT', rank: 'INTEGER' },
          adapter: { type: 'sql', collection_name: 'notes' },
        },
      });
      table = await show(app, 'nitinol.table', {
        collection: new Collection(),
        orderAttribute: 'rank',
        editing: true,
        moving: true,
      });
    };
    await launch();
    await table.appendRow([{ title: 'a' }, { title: 'b' }, { title: 'c' }]);
    await app.idle();
    await app.drag('c', 0);
    await app.swipeDelete('a');
    await app.close();
    await launch();
    expect(app.rows()).toEqual(['c', 'b']);
  });
});
