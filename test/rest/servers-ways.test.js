const { MATRIX, failureOf, restModel, start } = require('../support/app');
const { reply, serve } = require('../support/server');
const { records } = require('../support/widgets');

const json = (text) => reply(200, text, { 'Content-Type': 'application/json' });

describe.each(MATRIX)('%s', (_, device) => {
  async function setUp(config, handle, more) {
    const [app, server] = [await start(device), await serve(handle)];
    const URL = server.url + (config.URL ?? '/items');
    return { server, ...restModel(app, { ...config, URL }, more) };
  }

  async function drain(Collection) {
    const collection = new Collection();
    while (collection.hasMore) await collection.fetchNext();
    return collection.length;
  }

  const pageOf = (count, from, size) => records(count).slice(Number(from), Number(from) + Number(size));

  test('a JSON 404 after the last page is the end, but not on the first page or from a proxy', async () => {
    let missing = reply(404, { detail: 'Invalid page.' });
    let count = 40;
    const { Collection } = await setUp({ parentNode: 'results', paging: { size: 20 } }, ({ query }) =>
      query.page * 20 > count ? missing : { results: pageOf(count, (query.page - 1) * 20, 20) },
    );
    expect(await drain(Collection)).toBe(40);
    count = 0;
    expect((await failureOf(drain(Collection))).message).toMatch('status 404: Invalid page.');
    [count, missing] = [40, reply(404, '<html>')];
    expect((await failureOf(drain(Collection))).status).toBe(404);
  });

  test("a URL's own page and size are sent once", async () => {
    const { Collection, server } = await setUp(
      { URL: '/items?page=2&per_page=3&a=1', paging: { size: 20 } },
      ({ query }) => pageOf(7, (query.page - 1) * 3, 3),
    );
    expect(await drain(Collection)).toBe(4);
    expect(server.log()).toEqual(['GET /items?page=2&per_page=3&a=1', 'GET /items?per_page=3&a=1&page=3']);
  });

  test('offsets follow what came, and a total beats a page that the server has cut short', async () => {
    const { Collection, server } = await setUp(
      { parentNode: 'data', paging: { type: 'offset', size: 5, total: 'total' } },
      ({ query }) => ({ total: 6, data: pageOf(6, query.offset, 3) }),
    );
    expect(await drain(Collection)).toBe(6);
    expect(server.log()).toEqual(['GET /items?offset=0&limit=5', 'GET /items?offset=3&limit=5']);
  });

  test.each([{}, { data: 'own' }, { data: { own: 1 } }])('a bare record %j is taken', async (own) => {
    const { Model, Collection, server } = await setUp({ parentNode: 'data' }, ({ path, method }) =>
      path === '/items' && method === 'GET' ? [{ id: 1 }] : { id: 1, title: 'a', ...own },
    );
    const model = await new Model().save({ title: 'a' });
    await model.save();
    expect(server.log()).toEqual(['POST /items', 'PUT /items/1']);
    expect((await new Model({ id: 1 }).fetch()).toJSON()).toEqual({ id: 1, title: 'a', ...own });
    expect(await new Collection().fetch()).toHaveLength(1);
  });

  test('a delete whose answer was lost has happened, whether the kit or the user repeats it', async () => {
    const gone = new Set();
    const { Model } = await setUp({ retry: { delay: 1 } }, ({ path }) =>
      reply(gone.has(path) ? 404 : gone.add(path) && 504, {}),
    );
    await new Model({ id: 1 }).destroy();
    const model = new Model({ id: 2 });
    expect((await failureOf(model.destroy({ retry: 0 }))).status).toBe(504);
    await model.destroy({ retry: 0 });
    expect((await failureOf(new Model({ id: 2 }).destroy())).status).toBe(404);
  });

  test('an id beyond 2^53 addresses its own record', async () => {
    const record = '{"id":9007199254740993}';
    const { Collection, server } = await setUp({}, ({ method }) =>
      json(method === 'GET' ? `[${record}]` : record),
    );
    const model = (await new Collection().fetch()).at(0);
    await model.save();
    await model.destroy();
    expect(server.requests[1].text).toBe(record);
    expect(server.log()[2]).toBe('DELETE /items/9007199254740993');
  });

  test('plain values shape the URL and the body', async () => {
    const { Model, Collection, server } = await setUp(
      {
        ...{ URL: '/items?v=1', trailingSlash: true, arrayFormat: 'comma', updateMethod: 'PATCH' },
        ...{ wrap: 'item', readOnly: ['id'], files: ['photo', 'scan'] },
      },
      () => reply(204),
    );
    await new Collection().fetch({ data: { ids: [1, 2] } });
    await new Model({ id: 1, photo: '/a.png', scan: null }).save({ lines: new Collection([{ n: 1 }]) });
    expect(server.log()).toEqual(['GET /items/?v=1&ids=1%2C2', 'PATCH /items/1/?v=1']);
    expect(server.requests[1].json).toEqual({ item: { scan: null, lines: [{ n: 1 }] } });
  });
});
