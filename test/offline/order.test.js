const { restModel, start } = require('../support/app');
const { drain, relatedWorld } = require('../support/related');
const { gate, reply, serve, until } = require('../support/server');
const { describeServer } = require('../support/servers/jest');

const REFUSED = { answer: { status: 422, body: { message: 'No' } } };
const BROKEN = { answer: { status: 500, body: {} } };

describeServer('json-server', (server) => {
  async function openOffline(options) {
    const world = await relatedWorld(server(), options);
    world.app.setOnline(false);
    return world;
  }

  test('a move and the delete of the old parent keep their order through a kill', async () => {
    const world = await openOffline();
    await world.a.save(world.of(world.work));
    await world.home.destroy();
    await world.relaunch();
    await world.sync();
    expect(await world.tree()).toEqual({ Work: ['a'] });
  });

  test('a delete waits behind a move that the server cannot take yet', async () => {
    const { app, offline, a, home, work, of, disturb, sync, tree } = await openOffline();
    await a.save(of(work));
    await home.destroy();
    disturb(/^PUT/, BROKEN, Infinity);
    app.setOnline(true);
    await drain(offline);
    expect(await tree()).toEqual({ Home: ['a', 'b'], Work: [] });
    server().intercept = undefined;
    await sync();
    expect(await tree()).toEqual({ Work: ['a'] });
  });

  test.each([
    ['retry', { Work: ['a'] }],
    ['discard', { Work: [] }],
  ])('a delete is held, visibly, by a refused move until its %s', async (ending, expected) => {
    const { app, offline, a, home, work, of, disturb, sync, tree } = await openOffline();
    await a.save(of(work));
    await home.destroy();
    disturb(/^PUT/, REFUSED);
    app.setOnline(true);
    await drain(offline);
    expect(await tree()).toEqual({ Home: ['a', 'b'], Work: [] });
    const [move] = await offline.failed();
    expect(move).toMatchObject({ id: a.id, state: 'failed', error: { status: 422 } });
    expect(await offline.pending()).toMatchObject([
      {
        action: 'delete',
        state: 'blocked',
        heldBy: move.key,
        error: { message: expect.stringMatching(/fail/i) },
      },
    ]);
    await offline[ending](move);
    await sync();
    expect(await tree()).toEqual(expected);
  });

  test('a delete is held by a refused create in that parent', async () => {
    const { app, offline, Task, work, of, disturb, tree } = await openOffline();
    await new Task().save({ title: 'c', ...of(work) });
    await work.destroy();
    disturb(/^POST/, REFUSED);
    app.setOnline(true);
    await drain(offline);
    expect(await tree()).toHaveProperty('Work');
    expect(await offline.pending()).toMatchObject([{ heldBy: (await offline.failed())[0].key }]);
  });

  test('an edit of a child goes before the delete of its parent, and does not fail', async () => {
    const { a, home, sync, tree } = await openOffline();
    await a.save({ title: 'A' });
    await home.destroy();
    await sync();
    expect(await tree()).toEqual({ Work: [] });
  });

  test('an edit after a delete does not pull the earlier move behind it', async () => {
    const { a, home, work, of, sync, tree } = await openOffline();
    await a.save(of(work));
    await home.destroy();
    await a.save({ title: 'A' });
    await sync();
    expect(await tree()).toEqual({ Work: ['A'] });
  });

  test("a delete does not take the place of its record's earlier edit", async () => {
    const { a, home, work, of, sync, tree } = await openOffline();
    await home.save({ name: 'Old' });
    await a.save(of(work));
    await home.destroy();
    await sync();
    expect(await tree()).toEqual({ Work: ['a'] });
  });

  test('a task that is moved into a new project is deleted with it', async () => {
    const { Project, a, of, sync, tree } = await openOffline();
    const brief = await new Project().save({ name: 'Brief' });
    await a.save(of(brief));
    await brief.destroy();
    await sync();
    expect(await tree()).toEqual({ Home: ['b'], Work: [] });
  });

  test('a unique name is free again after a rename or a delete', async () => {
    const { Project, home, work, sync, tree } = await openOffline();
    const fresh = await new Project().save({ name: 'Fresh' });
    await home.save({ name: 'Old' });
    await fresh.save({ name: 'Home' });
    await work.destroy();
    await new Project().save({ name: 'Work' });
    await sync();
    expect(await tree()).toEqual({ Old: ['a', 'b'], Home: [], Work: [] });
  });

  test('two unique names are swapped by way of a third', async () => {
    const { home, work, sync, tree } = await openOffline();
    await home.save({ name: 'Spare' });
    await work.save({ name: 'Home' });
    await home.save({ name: 'Work' });
    await sync();
    expect(await tree()).toEqual({ Work: ['a', 'b'], Home: [] });
  });

  test('a name is not reused while the rename that frees it is stuck', async () => {
    const { app, offline, Project, home, disturb, sync, tree } = await openOffline();
    await home.save({ name: 'Old' });
    await new Project().save({ name: 'Home' });
    disturb(/^PUT/, BROKEN, 3);
    app.setOnline(true);
    await drain(offline);
    await sync();
    expect(await tree()).toEqual({ Old: ['a', 'b'], Home: [], Work: [] });
  });

  test('an edit during a send stays behind the work that came between', async () => {
    const { Project, a, of, disturb, writes, sync, tree } = await relatedWorld(server());
    const held = gate();
    disturb(/^PUT/, { delayReply: held });
    await a.save({ title: 'A' });
    await until(() => writes().length);
    await a.save(of(await new Project().save({ name: 'New' })));
    held.open();
    await sync();
    expect(await tree()).toEqual({ Home: ['b'], Work: [], New: ['A'] });
  });

  test('edits in a row are one request and one entry of the list', async () => {
    const { offline, a, writes, sync, tree } = await openOffline();
    for (const title of 'xyz') await a.save({ title });
    expect(await offline.pending()).toMatchObject([{ id: a.id, state: 'queued', data: { title: 'z' } }]);
    await sync();
    expect([writes().length, (await tree()).Home]).toEqual([1, ['b', 'z']]);
  });

  test('a record whose edits lie around other work is listed once', async () => {
    const { offline, a, home, work, of } = await openOffline();
    await a.save(of(work));
    await home.destroy();
    await a.save({ title: 'A' });
    expect(await offline.pending()).toMatchObject([
      { model: 'task', action: 'update', data: { title: 'A', ...of(work) } },
      { model: 'project', action: 'delete' },
    ]);
  });

  test('a refused edit does not hold an edit of another record', async () => {
    const { app, offline, a, b, disturb, tree } = await openOffline();
    await a.save({ title: 'A' });
    await b.save({ title: 'B' });
    disturb(/^PUT/, REFUSED);
    app.setOnline(true);
    expect(await drain(offline)).toMatchObject({ pending: 0, failed: 1 });
    expect((await tree()).Home).toEqual(['B', 'a']);
  });

  // The schema has no key from task to task, so `position` holds the other's id.
  test('two new records that refer to each other both arrive', async () => {
    const { Task, home, of, sync } = await openOffline();
    const first = await new Task().save({ title: 'first', ...of(home) });
    const second = await new Task().save({ title: 'second', position: first.id, ...of(home) });
    await first.save({ position: second.id });
    await sync();
    expect((await server().direct('GET', '/tasks')).json.slice(2)).toMatchObject([
      { id: 3, title: 'first', position: 4 },
      { id: 4, title: 'second', position: 3 },
    ]);
  });
});

test.each([
  ['is refused', () => reply(400, { error: 'invalid_grant' })],
  ['is forbidden', () => reply(403, {})],
])('when the renewal of a token %s, the queue pauses until the next sign-in', async (_, renewal) => {
  const made = [];
  const server = await serve(({ path, headers, json }) => {
    if (path === '/token') return renewal();
    if (headers.authorization !== 'Bearer new') return reply(401, {});
    return reply(201, { ...json, id: made.push(json.title) });
  });
  const app = await start({ online: false });
  const xhr = app.require('xhr');
  let token = 'old';
  const client = xhr.create({ hooks: { unauthorized: () => xhr.post(`${server.url}/token`, {}) } });
  const headers = () => ({ Authorization: `Bearer ${token}` });
  const { Model } = restModel(app, { URL: `${server.url}/notes`, client, headers, offline: true });
  const offline = app.require('/nitinol/offline');
  for (const title of 'ab') await new Model().save({ title });
  app.setOnline(true);
  expect(await drain(offline)).toMatchObject({ pending: 2, failed: 0, paused: true });
  expect(server.log()).toContain('POST /token');
  token = 'new';
  expect([await offline.flush(), made]).toMatchObject([{ pending: 0, failed: 0, paused: false }, ['a', 'b']]);
});
