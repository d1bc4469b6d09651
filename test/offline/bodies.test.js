const { MATRIX, restModel, start } = require('../support/app');
const { afterTest } = require('../support/cleanup');
const { offlineWorld } = require('../support/offline');
const { drain, nestedTasks, relatedWorld } = require('../support/related');
const { reply } = require('../support/server');
const { describeServer } = require('../support/servers/jest');
const { syncServer } = require('../support/sync-server');

const STORED = { id: 1, full_name: 'a', description: 'kept', done: false };

const RENAMING = {
  extendModel(Model) {
    Object.assign(Model.prototype, {
      parse: ({ full_name, ...rest }) => ({ ...rest, ...(full_name !== undefined && { name: full_name }) }),
      toJSON() {
        const { name, ...rest } = this.attributes;
        return { ...rest, ...(name !== undefined && { full_name: name }) };
      },
    });
    return Model;
  },
};

async function open(device, config, rest) {
  const server = await syncServer([STORED]);
  afterTest(server.close);
  const app = await start(device);
  const classes = restModel(app, { URL: server.URL, offline: true, ...config }, rest);
  const lastWrite = () => server.requests.findLast(({ method }) => method !== 'GET');
  return { app, server, lastWrite, offline: app.require('/nitinol/offline'), ...classes };
}

describe.each(MATRIX.slice(0, 5))('%s', (_, device) => {
  test.each([[true], [{ patch: true }]])(
    "a renamed field has the server's name, with offline: %j",
    async (offline) => {
      const world = await open(device, { offline }, RENAMING);
      const note = (await new world.Collection().fetch()).at(0);
      await note.save({ name: 'b' });
      await drain(world.offline);
      expect(world.server.records).toEqual([{ ...STORED, full_name: 'b' }]);
      expect([note.get('name'), note.syncState]).toEqual(['b', 'synced']);
      if (offline.patch) expect(world.lastWrite().json).toEqual({ full_name: 'b' });
    },
  );

  test.each([[true], [{ patch: true }]])(
    'an untouched default is not sent, with offline: %j',
    async (offline) => {
      const world = await open(device, { offline, defaults: { description: '', done: false } });
      await new world.Model({ id: 1 }).save({ done: true });
      await drain(world.offline);
      expect(world.server.records).toEqual([{ ...STORED, done: true }]);
      if (offline.patch) expect(world.lastWrite().json).toEqual({ done: true });
    },
  );
});

test('a default that the save names is sent', async () => {
  const { server, offline, Model } = await open({}, { defaults: { description: '' } });
  await new Model({ id: 1 }).save({ description: '' });
  await drain(offline);
  expect(server.records).toEqual([{ ...STORED, description: '' }]);
});

test('a default does not blank a stored record through a second model that has only its id', async () => {
  const { server, offline, Model, Collection } = await open({}, { defaults: () => ({ description: '' }) });
  await new Collection().fetch();
  await new Model({ id: 1 }).save({ done: true });
  await drain(offline);
  expect(server.records).toEqual([{ ...STORED, done: true }]);
});

test('a create has its defaults, as it has online', async () => {
  const { server, offline, Model } = await open({}, { defaults: { description: 'none' } });
  await new Model().save({ done: true });
  await drain(offline);
  expect(server.records[1]).toEqual({ id: 101, description: 'none', done: true });
});

test.each([
  ['serialize', { serialize: (attributes) => ({ note: attributes }) }],
  ['wrap', { wrap: 'note' }],
  ['readOnly', { readOnly: ['description'] }],
  ['updateMethod', { updateMethod: 'PATCH' }],
  ['trailingSlash', { trailingSlash: true }],
])('with %s, a create and an update are the requests that they are online', async (name, config) => {
  async function requests(offline) {
    const world = await open({}, { ...config, offline }, RENAMING);
    await (await new world.Collection().fetch()).at(0).save({ name: 'b' });
    await new world.Model().save({ name: 'c', description: 'd' });
    await world.offline.flush();
    const writes = world.server.requests.filter(({ method }) => method !== 'GET');
    return writes.slice(0, 2).map(({ method, url, json }) => ({ method, url, json }));
  }
  expect(await requests(true)).toEqual(await requests(false));
});

test('a local id is replaced inside a string, a list and a nested object', async () => {
  const { app, server, offline, Model } = await offlineWorld({}, []);
  app.setOnline(false);
  const { id } = await new Model().save({ title: 'parent' });
  const fields = (key) => ({
    link: `/notes/${key}/`,
    all: [key, `${key},${key}`],
    deep: { url: `?of=${key}` },
  });
  const child = await new Model().save(fields(id));
  app.setOnline(true);
  await drain(offline);
  expect(server.records[1]).toEqual({ id: 102, ...fields(101) });
  expect(child.get('link')).toBe('/notes/101/');
});

test('a text that only looks like a local id is sent as it is', async () => {
  const { server, offline, Model } = await offlineWorld({}, []);
  const title = 'see local-3f2b8c1e-7a4d-4e6f-9b0a-5c1d2e3f4a5b';
  await new Model().save({ title });
  await drain(offline);
  expect(server.records).toMatchObject([{ title }]);
});

test('a list of the wrong shape is an error that names parentNode', async () => {
  const { server, notes } = await offlineWorld({}, []);
  server.fault = () => ({ count: 1, results: [STORED] });
  await expect(notes.fetch()).rejects.toMatchObject({ message: expect.stringContaining('parentNode') });
});

test("a normalised value whose reply was lost is no conflict with the device's next edit", async () => {
  const offline = { resolve: ({ server }) => server };
  const world = await offlineWorld({}, [{ id: 1, cost: '1.00' }], { offline });
  const { app, server, notes } = world;
  const conflicts = [];
  world.offline.on('conflict', (conflict) => conflicts.push(conflict));
  await notes.fetch();
  let link = 'up';
  server.fault = ({ method, json }) => {
    if (link === 'cut') return reply(503);
    if (method !== 'PUT') return undefined;
    json.cost = Number(json.cost).toFixed(2);
    if (link !== 'up') return undefined;
    link = 'cut';
    return 'lose';
  };
  await notes.at(0).save({ cost: 12.5 });
  await world.offline.flush();
  app.setOnline(false);
  await notes.at(0).save({ cost: 99 });
  expect(server.records[0].cost).toBe('12.50');
  link = 'back';
  app.setOnline(true);
  await drain(world.offline);
  expect([server.records[0].cost, conflicts]).toEqual(['99.00', []]);
});

describeServer('json-server', (server) => {
  const nested = {
    extendModel(Model) {
      Model.prototype.url = function () {
        return `${server().url}/projects/${this.get('projectId')}/tasks${this.isNew() ? '' : `/${this.id}`}`;
      };
      return Model;
    },
  };
  async function openNested() {
    server().intercept = nestedTasks;
    const world = await relatedWorld(server(), { task: nested });
    world.app.setOnline(false);
    return world;
  }
  const log = (world) => world.writes().map(({ method, url }) => `${method} ${url}`);

  test('a record that is not stored is deleted at the URL that it had at the call', async () => {
    const world = await openNested();
    const { id } = await server().create('tasks', { title: 'c', project: 2 });
    await new world.Task({ id, projectId: 2 }).destroy();
    await world.relaunch();
    await world.sync();
    expect([log(world), (await world.tree()).Work]).toEqual([[`DELETE /projects/2/tasks/${id}`], []]);
  });

  test('a record that is not stored is edited at its nested URL', async () => {
    const world = await openNested();
    const { id } = await server().create('tasks', { title: 'c', project: 2 });
    await new world.Task({ id, projectId: 2 }).save({ title: 'C' });
    await world.relaunch();
    await world.sync();
    expect([log(world), (await world.tree()).Work]).toEqual([[`PUT /projects/2/tasks/${id}`], ['C']]);
  });

  test('a nested URL gets the ids of a new parent and a new record', async () => {
    const world = await openNested();
    const project = await new world.Project().save({ name: 'New' });
    const task = await new world.Task().save({ title: 'c', ...world.of(project) });
    await world.work.destroy();
    await task.save({ title: 'C' });
    await world.sync();
    expect(log(world)).toContain('POST /projects/3/tasks');
    expect(server().log().join()).not.toMatch(/local-|undefined/);
    expect((await world.tree()).New).toEqual(['C']);
  });
});
