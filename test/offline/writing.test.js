const { MATRIX, restModel } = require('../support/app');
const { offlineWorld } = require('../support/offline');
const { gate, reply, until } = require('../support/server');
const { costOf, show, titled } = require('../support/widgets');

describe.each(MATRIX)('%s', (_, device) => {
  test('edits merge, outlive a kill, and drain at the next start; a create then delete sends nothing', async () => {
    const world = await offlineWorld(device, titled(...'abc'));
    const { app, notes, Model, server } = world;
    await notes.fetch();
    app.setOnline(false);
    const [kept, dropped] = [new Model(), new Model()];
    const sync = jest.fn();
    await Promise.all([
      kept.on('sync', sync).save({ title: 'n' }, { wait: true }),
      kept.save({ at: new Date(0) }),
      dropped.save({ title: 'x' }),
      dropped.destroy(),
    ]);
    for (const title of ['A', 'AA']) await notes.get(1).save({ title });
    for (const title of ['B', 'b']) await notes.get(2).save({ title });
    await notes.get(3).destroy();
    expect(sync).toHaveBeenCalledTimes(2);
    await (await world.relaunch()).app.idle();
    expect(server.writes()).toEqual(['POST /notes', 'PUT /notes/1', 'DELETE /notes/3']);
    expect(server.records).toEqual([
      ...titled('AA', 'b'),
      { id: 101, title: 'n', at: '1970-01-01T00:00:00.000Z' },
    ]);
  });

  test('on a full disk a save rejects and can be made again, and a fetch still shows the reply', async () => {
    const { app, notes, server, offline } = await offlineWorld(device, titled('a'));
    await notes.fetch();
    app.setDiskFull(true);
    server.records.push({ id: 2, title: 'b' });
    expect((await notes.fetch()).length).toBe(2);
    await expect(notes.get(1).save({ title: 'A' })).rejects.toMatchObject({ name: 'DatabaseError' });
    expect(await offline.pending()).toEqual([]);
    app.setDiskFull(false);
    await notes.get(1).save();
    await offline.flush();
    expect(server.records[0].title).toBe('A');
  });

  test('a new record takes its server id without its row being sent again', async () => {
    const { app, notes, offline } = await offlineWorld(device, titled(...'abc'));
    const table = await show(app, 'nitinol.table', {
      collection: notes,
      row: (model) => ({ title: model.get('title') }),
    });
    app.setOnline(false);
    const model = await table.add({ title: 'n' });
    const localId = model.id;
    await app.idle();
    expect(await costOf(app, () => app.setOnline(true))).toEqual({ rows: 0, calls: 0 });
    expect([model.id, notes.get(101), offline.serverIdOf(localId), model.isPending()]).toEqual([
      101,
      model,
      101,
      false,
    ]);
  });

  test('references wait for the server id, across models and in a circle', async () => {
    const { app, server, Model, offline } = await offlineWorld(device, []);
    const other = restModel(app, { URL: `${server.url}/others`, offline: true });
    app.setOnline(false);
    const first = await new Model().save({ title: 'first' });
    const second = await new other.Model().save({ links: [{ to: first.id }] });
    await first.save({ partner: second.id });
    app.setOnline(true);
    await offline.flush();
    expect(server.records).toEqual([
      { id: 101, title: 'first', partner: 102 },
      { id: 102, links: [{ to: 101 }] },
    ]);
    expect([first.toJSON(), second.toJSON()]).toEqual(server.records);
  });

  test('an edit made while its record is being sent stays pending', async () => {
    const { server, Model, offline } = await offlineWorld(device, []);
    const [first, second] = [gate(), gate()];
    server.fault = ({ method }) => (method === 'POST' ? first : second);
    const model = await new Model().save({ title: 'one' });
    await until(() => server.requests.length);
    await model.save({ title: 'two' });
    first.open();
    await until(() => model.id === 101);
    expect([model.get('title'), model.isPending()]).toEqual(['two', true]);
    second.open();
    await offline.flush();
    expect([server.records, model.isPending()]).toEqual([[{ id: 101, title: 'two' }], false]);
  });

  test("a stale model's save does not take back what the server has changed", async () => {
    const { server, notes, Collection, offline } = await offlineWorld(device, [{ id: 1, a: 1, b: 1 }]);
    await notes.fetch();
    server.records[0].b = 2;
    await new Collection().fetch();
    await notes.at(0).save({ a: 2 });
    await offline.flush();
    expect([server.records, notes.toJSON()]).toEqual(Array(2).fill([{ id: 1, a: 2, b: 2 }]));
  });

  test("the widgets' default rows show pending and failed", async () => {
    const { app, server, notes } = await offlineWorld(device, titled('a'));
    for (const [id, separator] of [
      ['nitinol.list', ' | '],
      ['nitinol.table', ' · '],
    ]) {
      await show(app, id, { collection: notes });
      app.setOnline(false);
      await notes.at(0).save({ title: id });
      await app.idle();
      expect(app.rows()).toEqual([`${id}${separator}Not sent yet`]);
      server.records = [];
      app.setOnline(true);
      await app.idle();
      expect(app.rows()).toEqual([`${id}${separator}Could not be sent`]);
    }
  });
});

describe.each(['0.9.2', '1.6.0'])('Backbone %s', (backbone) => {
  const open = async (...args) => {
    const world = await offlineWorld({ backbone }, ...args);
    await world.notes.fetch();
    return world;
  };

  test("what toJSON adds from outside the attributes shows in later reads, and spares others' changes", async () => {
    const { app, server, offline } = await open([{ id: 1, items: [1], title: 'a', note: 'old' }]);
    const extendModel = (Model) =>
      Model.extend({
        initialize() {
          this.items = [...this.get('items')];
        },
        toJSON() {
          return { ...this.attributes, items: [...this.items] };
        },
      });
    const { Collection } = restModel(app, { URL: server.URL, offline: true }, { extendModel });
    const cart = (await new Collection().fetch()).at(0);
    app.setOnline(false);
    cart.items.push(2);
    await cart.save();
    await (await new Collection().fetch()).at(0).save({ title: 'b' });
    server.records[0].note = 'theirs';
    app.setOnline(true);
    await offline.flush();
    expect(server.records).toEqual([{ id: 1, items: [1, 2], title: 'b', note: 'theirs' }]);
  });

  test('a lone value is sent though it seems to be there, and an invalid Date goes as null', async () => {
    const { server, notes, offline, Model } = await open([{ id: 1, done: false }]);
    server.records[0].done = true;
    await notes.at(0).save({ done: false });
    await new Model().save({ at: new Date(NaN) });
    await offline.flush();
    expect(server.records).toEqual([
      { id: 1, done: false },
      { id: 101, at: null },
    ]);
  });

  test('an edit outlives a delete that is refused', async () => {
    const { app, server, notes, offline } = await open(titled('a'));
    app.setOnline(false);
    await (await notes.at(0).save({ title: 'A' })).destroy();
    server.fault = ({ method }) => (method === 'DELETE' ? reply(409, {}) : undefined);
    app.setOnline(true);
    await offline.flush();
    expect([server.records, notes.toJSON(), await offline.failed()]).toMatchObject([
      titled('A'),
      titled('A'),
      [{ action: 'delete' }],
    ]);
  });

  test("the kit's own refetch keeps the models and their unsaved edits", async () => {
    const { app, server, notes, offline } = await open(titled('a'));
    app.setOnline(false);
    const model = (await notes.fetch()).at(0).set({ title: 'typing' });
    server.records[0].news = 1;
    app.setOnline(true);
    await offline.flush();
    expect([notes.stale, notes.at(0) === model, model.toJSON()]).toEqual([
      false,
      true,
      { id: 1, title: 'typing', news: 1 },
    ]);
    await model.save();
    await offline.flush();
    expect(server.records[0].title).toBe('typing');
  });

  test('discarding an edit of a record that the server has deleted takes its row away', async () => {
    const { server, notes, offline } = await open(titled('a'));
    server.records.length = 0;
    await notes.at(0).save({ title: 'A' });
    await offline.flush();
    await offline.discard((await offline.failed())[0]);
    expect(notes.length).toBe(0);
  });
});
