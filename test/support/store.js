const { reply, serve } = require('./server');

/** A REST server over an array. `store.before(request)` may wait, or return a reply of its own. */
async function serveStore(initial) {
  const store = { records: structuredClone(initial), lastId: 100_000, before: () => undefined };
  const server = await serve(async (request) => {
    const early = await store.before(request);
    if (early) return early;
    const { method, path, query, json } = request;
    const record = store.records.find(({ id }) => `/${id}` === path);
    if (method === 'GET') {
      const found = store.records.filter(({ title }) => title.includes(query.q ?? ''));
      const size = Number(query.per_page ?? found.length);
      const start = ((query.page ?? 1) - 1) * size;
      return reply(200, found.slice(start, start + size), {
        'X-Total-Pages': Math.ceil(found.length / size) || 1,
      });
    }
    if (method === 'POST') return store.records[store.records.push({ ...json, id: ++store.lastId }) - 1];
    if (!record) return reply(404);
    if (method === 'DELETE') store.records = store.records.filter((other) => other !== record);
    return Object.assign(record, json);
  });
  return Object.assign(store, server, {
    writes: () => server.log().filter((line) => !line.startsWith('GET')),
  });
}

module.exports = { serveStore };
