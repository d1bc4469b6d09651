const { offlineWorld } = require('../support/offline');
const { drain, relatedWorld } = require('../support/related');
const { gate, reply, until } = require('../support/server');
const { describeServer } = require('../support/servers/jest');

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const MINE = '3f2b8c1e-7a4d-4e6f-9b0a-5c1d2e3f4a5b';
const KEYED = { offline: { clientKey: 'uuid' } };

describeServer('json-server', (server) => {
  const posts = () => server().requests.filter(({ method }) => method === 'POST');

  test("a client key is a fresh UUID for each record, unless it is the app's", async () => {
    const { Project, sync } = await relatedWorld(server(), KEYED);
    const made = [];
    for (const fields of [{ name: 'x' }, { name: 'y' }, { name: 'z', uuid: MINE }])
      made.push((await new Project().save(fields)).get('uuid'));
    await sync();
    expect(made).toEqual([expect.stringMatching(UUID), expect.stringMatching(UUID), MINE]);
    expect(made[0]).not.toBe(made[1]);
    expect((await server().dump()).projects.slice(2).map(({ uuid }) => uuid)).toEqual(made);
  });

  test('a client key gives one record after a kill during the create, with the later edit', async () => {
    const world = await relatedWorld(server(), KEYED);
    world.disturb(/^POST/, { delayReply: gate() });
    const task = await new world.Task().save({ title: 'c', ...world.of(world.work) });
    await until(() => posts()[0]?.reply);
    await task.save({ title: 'C' });
    await world.relaunch();
    await world.sync();
    expect([posts().length, (await world.tree()).Work]).toEqual([1, ['C']]);
  });

  test('a create with a client key is repeated for as long as the look-up finds nothing', async () => {
    const { Task, work, of, disturb, sync, tree } = await relatedWorld(server(), KEYED);
    disturb(/^POST/, { dropRequest: true }, 5);
    await new Task().save({ title: 'c', ...of(work) });
    await sync();
    expect((await tree()).Work).toEqual(['c']);
  });

  test('a create is not repeated while its look-up fails', async () => {
    const { offline, Task, work, of, sync, tree } = await relatedWorld(server(), KEYED);
    server().intercept = ({ method }) =>
      method === 'POST' ? { dropReply: true } : { answer: { status: 500, body: {} } };
    await new Task().save({ title: 'c', ...of(work) });
    await drain(offline);
    server().intercept = undefined;
    await sync();
    expect((await tree()).Work).toEqual(['c']);
  });

  test.each([
    ['arrived', { dropReply: true }],
    ['did not arrive', { dropRequest: true }],
  ])('a server that ignores the look-up lends no other record to a create that %s', async (_, loss) => {
    const { offline, Task, work, of, tree } = await relatedWorld(server(), KEYED);
    server().intercept = ({ method, query }) =>
      query.uuid
        ? { replaceRequest: { url: '/tasks' } }
        : method === 'POST' && posts().length === 1
          ? loss
          : {};
    const task = await new Task().save({ title: 'c', ...of(work) });
    await task.save({ title: 'C' });
    await drain(offline);
    expect(await tree()).toEqual({ Home: ['a', 'b'], Work: ['C'] });
  });

  test.each([
    ['lost', {}, { dropReply: true }],
    ['later than the timeout', { timeout: 300 }, { delayReply: gate() }],
    ['a 504', {}, { replaceReply: { status: 504, body: '' } }],
  ])(
    'without a client key, a create whose reply is always %s is made three times at most',
    async (_, config, verdict) => {
      const world = await relatedWorld(server(), { config });
      world.disturb(/^POST/, verdict, Infinity);
      await new world.Task().save({ title: 'c', ...world.of(world.work) });
      await drain(world.offline);
      await world.app.advance(600_000);
      await drain(world.offline);
      expect(posts().length).toBeLessThanOrEqual(3);
      expect(await world.offline.failed()).toMatchObject([
        { action: 'create', state: 'failed', uncertain: true },
      ]);
    },
  );

  test('kills do not renew the three attempts', async () => {
    const world = await relatedWorld(server());
    world.disturb(/^POST/, { delayReply: gate() }, Infinity);
    await new world.Task().save({ title: 'c', ...world.of(world.work) });
    for (let count = 1; count <= 3; count++) {
      world.offline.flush();
      await until(() => posts().length >= count);
      if (count === 3) world.disturb(/^POST/, { dropReply: true }, Infinity);
      await world.relaunch({ online: false });
      world.app.setOnline(true);
    }
    await drain(world.offline);
    expect([posts().length, await world.offline.failed()]).toMatchObject([3, [{ uncertain: true }]]);
  });

  test('an outage does not use up the attempts', async () => {
    const { app, offline, Task, work, of, disturb, sync, tree } = await relatedWorld(server());
    app.setOnline(false);
    await new Task().save({ title: 'c', ...of(work) });
    await drain(offline);
    disturb(/./, { answer: { status: 503, body: '' } }, Infinity);
    app.setOnline(true);
    expect(await drain(offline)).toMatchObject({ pending: 1, failed: 0 });
    disturb(/./, { dropRequest: true }, Infinity);
    expect(await drain(offline)).toMatchObject({ pending: 1, failed: 0 });
    server().intercept = undefined;
    await sync();
    expect((await tree()).Work).toEqual(['c']);
  });

  test('a refusal of the first attempt is not uncertain', async () => {
    const { offline, Project } = await relatedWorld(server());
    await new Project().save({ name: 'Home' });
    await drain(offline);
    const [work] = await offline.failed();
    expect([work.error.status, Boolean(work.uncertain)]).toEqual([422, false]);
  });

  test.each([[true], [KEYED.offline]])(
    'an older record of that name is not taken over, with offline: %j',
    async (offline) => {
      const world = await relatedWorld(server(), { offline });
      await server().create('projects', { name: 'Theirs' });
      world.disturb(/^POST/, { dropRequest: true });
      const project = await new world.Project().save({ name: 'Theirs' });
      await new world.Task().save({ title: 'c', ...world.of(project) });
      await drain(world.offline);
      expect([(await world.tree()).Theirs, project.id]).toEqual([[], expect.stringMatching(/^local-/)]);
      expect(await world.offline.failed()).toMatchObject([{ model: 'project' }]);
    },
  );

  test('link works after a kill, and sends the edits that came after the create', async () => {
    const world = await relatedWorld(server());
    world.disturb(/^POST/, { dropReply: true });
    const project = await new world.Project().save({ name: 'New' });
    await drain(world.offline);
    await world.a.save(world.of(project));
    await world.relaunch();
    const [work] = await world.offline.failed();
    await world.offline.link(work, 3);
    await world.sync();
    expect([await world.tree(), world.offline.serverIdOf(project.id)]).toEqual([
      { Home: ['b'], Work: [], New: ['a'] },
      3,
    ]);
  });

  test('link refuses a missing id, and keeps the work', async () => {
    const { offline, Project, disturb } = await relatedWorld(server());
    disturb(/^POST/, { dropReply: true });
    await new Project().save({ name: 'New' });
    await drain(offline);
    const [work] = await offline.failed();
    await expect(async () => offline.link(work)).rejects.toMatchObject({
      message: expect.stringMatching(/\bid\b/i),
    });
    expect(await offline.failed()).toMatchObject([{ uncertain: true }]);
  });

  test('a keyed create whose reply was lost, and that is then destroyed, leaves no record', async () => {
    const { app, Task, work, of, disturb, sync, tree } = await relatedWorld(server(), KEYED);
    disturb(/^POST/, { delayReply: gate() });
    const task = await new Task().save({ title: 'c', ...of(work) });
    await until(() => posts()[0]?.reply);
    app.setOnline(false);
    await task.destroy();
    await sync();
    expect((await tree()).Work).toEqual([]);
  });
});

test("an upload just after the save that made its record goes to the server's id", async () => {
  const { server, Model, offline } = await offlineWorld({}, []);
  server.fault = ({ text }) => (text === 'raw=1' ? reply(200, { id: 101 }) : undefined);
  const note = await new Model().save({ title: 'n' });
  await note.save(null, { data: 'raw=1' });
  await offline.flush();
  expect(server.writes()).toEqual(['POST /notes', 'PUT /notes/101']);
});

test('an upload for an unsent record rejects while there is no network', async () => {
  const { app, server, Model, offline } = await offlineWorld({}, []);
  app.setOnline(false);
  const note = await new Model().save({ title: 'n' });
  await expect(note.save(null, { data: 'raw=1' })).rejects.toBeDefined();
  app.setOnline(true);
  await drain(offline);
  expect(server.writes()).toEqual(['POST /notes']);
});

test('an upload rejects if the create that it waits for is refused', async () => {
  const { server, Model } = await offlineWorld({}, []);
  server.fault = () => reply(422, {});
  const note = await new Model().save({ title: 'n' });
  await expect(note.save(null, { data: 'raw=1' })).rejects.toBeDefined();
  expect(server.writes()).toEqual(['POST /notes']);
}, 5000);

/** A server that keeps the id that a POST brings. The replies to the first `losses` POSTs are lost. */
async function withOwnIds(offline, losses = 0) {
  const world = await offlineWorld({}, [], { offline });
  world.server.fault = ({ method, json }) => {
    if (method !== 'POST') return undefined;
    if (world.server.records.some(({ id }) => id === json.id)) return reply(400, { id: 'Taken' });
    world.server.records.push(json);
    return losses-- > 0 ? reply(504) : reply(201, json);
  };
  return world;
}

test('a client key that is the id is POSTed, and makes one record', async () => {
  const { server, offline, Model } = await withOwnIds({ clientKey: 'id' }, 1);
  const note = await new Model().save({ title: 'c' });
  const { id } = note;
  expect(id).toMatch(UUID);
  expect(await drain(offline)).toMatchObject({ pending: 0, failed: 0 });
  expect([server.writes(), server.records, note.id]).toEqual([['POST /notes'], [{ id, title: 'c' }], id]);
});

test.each(
  [true, { clientKey: 'id' }, { patch: true }].flatMap((offline) => [
    [offline, 0],
    [offline, 1],
  ]),
)(
  "a new record whose id is the app's own UUID is created, with offline: %j and %d lost replies",
  async (config, losses) => {
    const { app, server, offline, Model } = await withOwnIds(config, losses);
    app.setOnline(false);
    const note = await new Model({ id: MINE }).save({ title: 'c' });
    await note.save({ done: true });
    app.setOnline(true);
    expect(await drain(offline)).toMatchObject({ pending: 0, failed: 0 });
    expect(server.records).toEqual([{ id: MINE, title: 'c', done: true }]);
  },
);

test('an edit does not bring back a fetched record with a UUID that the server has deleted', async () => {
  const { server, offline, notes } = await offlineWorld({}, [{ id: MINE, title: 'c' }]);
  await notes.fetch();
  server.records.length = 0;
  await notes.get(MINE).save({ title: 'C' });
  expect([(await drain(offline)).failed, server.records]).toEqual([1, []]);
});
