const { MATRIX, defineModel } = require('../support/app');
const { openDb } = require('../support/db');
const { records, show } = require('../support/widgets');

describe.each(MATRIX)('%s', (_, device) => {
  async function open(config) {
    const { app, db, field } = await openDb(device);
    const Task = db.model('task', {
      title: field.text({ maxLength: 9 }),
      rank: field.integer({ default: 0 }),
    });
    return {
      app,
      Task,
      ...defineModel(app, { config: { adapter: { type: 'orm' }, model: Task, ...config } }),
    };
  }

  test('a table edits ORM records, and a refused row goes away', async () => {
    const { app, Task, Collection } = await open();
    const table = await show(app, 'nitinol.table', {
      collection: new Collection(),
      orderAttribute: 'rank',
      editing: true,
      moving: true,
    });
    for (const title of 'abc') await table.add({ title });
    await expect(table.add({ title: 'far too long' })).rejects.toMatchObject({ field: 'title' });
    await app.idle();
    await app.drag('c', 0);
    await app.swipeDelete('a');
    await table.rename(1, 'x');
    await app.idle();
    expect([app.rows(), (await Task.objects.orderBy('rank').all()).map(({ title }) => title)]).toEqual([
      ['c', 'x'],
      ['c', 'x'],
    ]);
  });

  test('a list pages through a query', async () => {
    const { app, Task, Collection } = await open({
      paging: { size: 20 },
      query: (all) => all.orderBy('-id'),
    });
    await Task.objects.bulkCreate(records(50));
    const collection = await new Collection().fetch({ query: { id__lte: 30 } });
    await show(app, 'nitinol.list', { collection });
    await app.scroll('end');
    await app.idle();
    expect(app.text()).toMatch(/^Row 30\n[^]*Row 1\nNo more to load$/);
  });

  test('saving twice makes one record, and an own id is kept', async () => {
    const { Task, Model } = await open();
    const model = new Model({ title: 'a', unstored: true });
    await Promise.all([model.save(), model.save({ title: 'b' }), new Model({ id: 9, title: 'c' }).save()]);
    expect((await Task.objects.all()).map(({ title }) => title)).toEqual(['b', 'c']);
    expect((await new Model({ id: 9 }).fetch()).get('title')).toBe('c');
  });
});
