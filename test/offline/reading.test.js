const { MATRIX, failureOf, makeProject, restModel, start } = require('../support/app');
const { offlineWorld } = require('../support/offline');
const { gate, page, reply, serve, until } = require('../support/server');
const { costOf, records, show, titled } = require('../support/widgets');

test('a model without the flag needs none of it, and one with it names what is missing', async () => {
  const app = await start({ project: makeProject({}, ['rest']) });
  const { url } = await serve(() => titled('a'));
  expect((await new (restModel(app, { URL: url }).Collection)().fetch()).length).toBe(1);
  expect(() => restModel(app, { URL: url, offline: true })).toThrow('/nitinol/offline');
});

describe.each(MATRIX)('%s', (_, device) => {
  const titlesOf = (collection) => collection.pluck('title').join('');

  test('what is stored shows at once, and then only the changed row is sent', async () => {
    const world = await offlineWorld(device, records(30));
    await world.notes.fetch();
    const { app, notes, server } = await world.relaunch();
    (await show(app, 'nitinol.list')).setCollection(notes);
    const slow = gate();
    server.fault = () => slow;
    server.records[3].title = 'Changed';
    const success = jest.fn();
    const fetching = notes.fetch({ success });
    await until(() => server.requests.length === 2);
    expect([app.rows().length, notes.stale, success.mock.calls.length]).toEqual([30, true, 0]);
    expect(await costOf(app, () => (slow.open(), fetching))).toEqual({ rows: 1, calls: 1 });
    expect([notes.stale, success.mock.calls.length]).toEqual([false, 1]);
  });

  test('out of reach, a fetch resolves with what is stored, even nothing; a refusal rejects', async () => {
    const { server, notes, Model, Collection } = await offlineWorld(device, titled(...'ab'));
    await notes.fetch();
    for (const fault of ['lose', reply(503), page(200, '<html>Wi-Fi</html>')]) {
      server.fault = () => fault;
      const [known, unknown] = [
        await new Collection().fetch(),
        await new Collection().fetch({ data: { title: 'a' } }),
      ];
      expect([titlesOf(known), known.stale, unknown.length, unknown.stale]).toEqual(['ab', true, 1, true]);
    }
    expect((await new Model({ id: 2 }).fetch()).get('title')).toBe('b');
    server.fault = () => reply(401, {});
    expect([(await failureOf(notes.fetch())).status, titlesOf(notes)]).toEqual([401, 'ab']);
  });

  test('queries and pages keep their order, and a row pushed off a page is not lost', async () => {
    const world = await offlineWorld(device, titled(...'dcba'), { paging: { size: 2 } });
    await (await world.notes.fetch()).fetchNext();
    await world.notes.fetch({ data: { title: 'b' } });
    world.server.records.unshift({ id: 9, title: 'x' });
    await world.notes.fetch();
    const { notes, Collection } = await world.relaunch({ online: false });
    expect([titlesOf(await notes.fetch()), titlesOf(await notes.fetchNext())]).toEqual(['xd', 'xdcba']);
    expect((await failureOf(notes.fetchNext())).name).toBe('NetworkError');
    expect(titlesOf(await new Collection().fetch({ data: { title: 'b' } }))).toBe('b');
  });

  test('unsent work lies over every reply, and only a reply removes a row', async () => {
    const { app, server, notes } = await offlineWorld(device, titled(...'abcd'));
    await notes.fetch();
    server.fault = ({ path, method }) => (method === 'GET' && path === '/notes' ? undefined : reply(500));
    await Promise.all([
      notes.get(1).save({ title: 'A' }),
      notes.get(2).destroy(),
      notes.get(3).save({ title: 'C' }),
    ]);
    notes.create({ title: 'N' });
    server.records = [
      { id: 1, title: 'a', extra: 1 },
      { id: 2, title: 'b' },
    ];
    await notes.fetch();
    expect([titlesOf(notes), notes.get(1).get('extra'), notes.invoke('isPending')]).toEqual([
      'ACN',
      1,
      [true, true, true],
    ]);
    await app.idle();
  });

  test('a slow list does not undo writes that were confirmed meanwhile', async () => {
    const { server, notes, offline } = await offlineWorld(device, titled(...'ab'));
    await notes.fetch();
    const slow = gate();
    server.fault = ({ path, method }) =>
      method === 'GET' && path === '/notes' ? slow.then(() => reply(200, titled(...'ab'))) : undefined;
    const fetching = notes.fetch();
    await Promise.all([notes.get(1).save({ title: 'A' }), notes.get(2).destroy()]);
    notes.create({ title: 'N' });
    await offline.flush();
    expect(notes.loading).toBeDefined();
    slow.open();
    expect([titlesOf(await fetching), notes.stale]).toEqual(['AN', false]);
  });

  test('the cache keeps to its limit, oldest first, and never drops unsent work', async () => {
    const { app, notes, offline, Collection } = await offlineWorld(
      device,
      records(3).map((record) => ({ ...record, body: 'x'.repeat(1000) })),
    );
    offline.configure({ cacheSize: 2600 });
    const fetch = (id) => new Collection().fetch({ data: { id } });
    for (const id of [1, 2, 3]) await fetch(id).then(() => app.advance(10));
    app.setOnline(false);
    expect([(await fetch(1)).length, (await fetch(2)).length]).toEqual([0, 1]);
    await (await notes.fetch({ data: { id: 3 } })).at(0).save({ title: 'Mine' });
    offline.configure({ cacheSize: 0 });
    expect((await new notes.model({ id: 3 }).fetch()).toJSON()).toMatchObject({
      title: 'Mine',
      body: expect.any(String),
    });
  });

  test('accounts are kept apart, and clear() hands back what it removes', async () => {
    let account = 'ann';
    const { app, server, notes, offline } = await offlineWorld(device, titled('a'), {
      offline: { account: () => account },
    });
    await notes.fetch();
    app.setOnline(false);
    await notes.at(0).save({ title: 'Ann’s' });
    account = 'bob';
    expect([(await notes.fetch()).length, await offline.pending()]).toEqual([0, []]);
    app.setOnline(true);
    await offline.flush();
    app.setOnline(false);
    account = 'ann';
    expect([server.writes(), titlesOf(await notes.fetch())]).toEqual([[], 'Ann’s']);
    expect(await offline.clear()).toMatchObject([{ action: 'update', data: { title: 'Ann’s' } }]);
    expect([(await notes.fetch()).length, await offline.pending()]).toEqual([0, []]);
  });
});
