const { MATRIX, failureOf, restModel, start } = require('../support/app');
const { gate, reply, serve, until } = require('../support/server');

const rows = (...ids) => ids.map((id) => ({ id }));

describe.each(MATRIX)('%s', (_, device) => {
  async function paged(config, handle) {
    const app = await start(device);
    const server = await serve(handle);
    return { server, collection: new (restModel(app, { URL: server.url, ...config }).Collection)() };
  }

  async function drain(collection) {
    while (collection.hasMore) await collection.fetchNext();
    return collection.pluck('id');
  }

  test('by page number: the query is kept, repeats merge, and a short page is the last', async () => {
    const pages = [rows(691, 668), [{ id: 668, newer: true }, { id: 647 }], rows(649)];
    const { server, collection } = await paged({ paging: { size: 2 } }, ({ query }) => pages[query.page - 1]);
    await collection.fetch({ data: { q: 'x' } });
    expect(await drain(collection)).toEqual([691, 668, 647, 649]);
    expect(collection.get(668).get('newer')).toBe(true);
    await collection.fetchNext();
    expect(server.log()).toEqual([1, 2, 3].map((page) => `GET /?page=${page}&per_page=2&q=x`));
  });

  test('by cursor', async () => {
    const { collection } = await paged(
      { parentNode: 'rows', paging: { type: 'cursor', next: 'meta.next' } },
      ({ query }) =>
        query.cursor === '0' ? { rows: rows(2), meta: {} } : { rows: rows(1), meta: { next: 0 } },
    );
    expect(await drain(collection)).toEqual([1, 2]);
  });

  test('by Link header, with credentials for the own origin only', async () => {
    const other = await serve(() => rows(3));
    const { server, collection } = await paged(
      { paging: 'link', headers: { Authorization: 'secret' }, URLPARAMS: { key: 'secret' } },
      ({ query }) =>
        reply(200, rows(query.after ? 2 : 1), {
          Link: ['</?a=1,2>; rel="prev"', `<${query.after ? other.url : '/?after=1'}>; rel="next"`],
        }),
    );
    expect(await drain(collection)).toEqual([1, 2, 3]);
    expect(server.requests[1]).toMatchObject({
      url: '/?after=1&key=secret',
      headers: { authorization: 'secret' },
    });
    expect(JSON.stringify(other.requests)).not.toContain('secret');
  });

  test('a server that ignores the page number does not loop', async () => {
    const { collection } = await paged({ paging: 'page' }, () => rows(1, 2));
    expect(await drain(collection)).toEqual([1, 2]);
  });

  test('one page loads at a time, and a failed one can be asked for again', async () => {
    let fails = true;
    const { server, collection } = await paged({ paging: 'page' }, ({ query }) =>
      query.page === '2' && fails ? reply(500) : rows(Number(query.page)),
    );
    await collection.fetch();
    await Promise.all([collection.fetchNext(), collection.fetchNext()].map(failureOf));
    fails = false;
    await collection.fetchNext();
    expect([collection.pluck('id'), server.requests.length]).toEqual([[1, 2], 3]);
  });

  test('a refresh discards a late page and starts over', async () => {
    const slow = gate();
    const { server, collection } = await paged(
      { paging: 'page' },
      async ({ query }) => (query.page === '2' && (await slow), rows(Number(query.page))),
    );
    await collection.fetch();
    const late = collection.fetchNext();
    await until(() => server.requests.length === 2);
    await collection.fetch();
    slow.open();
    await late;
    expect(collection.pluck('id')).toEqual([1]);
    expect((await collection.fetchNext()).pluck('id')).toEqual([1, 2]);
  });
});
