const { listen, reply } = require('./server');

/**
 * A REST server with ETags and Idempotency-Key. `api.fault(request)` may return a reply to send instead of doing
 * anything, or 'lose' to do the work and cut the connection. It may also wait.
 */
async function syncServer(initial = [], { etags = true } = {}) {
  const api = { records: structuredClone(initial), history: [], lastId: 100, fault: () => undefined };
  const created = new Map();
  const etagOf = (record) =>
    etags ? { ETag: `"${Buffer.from(JSON.stringify(record)).toString('base64')}"` } : {};

  function handle({ method, path, query, headers, json }) {
    const id = path.split('/')[2];
    if (method === 'GET' && !id) {
      const { page = 1, per_page: size = Infinity, ...filter } = query;
      delete filter.key;
      const found = api.records.filter((record) =>
        Object.entries(filter).every(([name, value]) => String(record[name]) === value),
      );
      return structuredClone(size === Infinity ? found : found.slice((page - 1) * size, page * size));
    }
    if (method === 'POST') {
      const key = headers['idempotency-key'];
      if (!key || !created.has(key)) {
        created.set(key, { ...json, id: ++api.lastId });
        api.records.push({ ...created.get(key) });
        api.history.push(json);
      }
      return reply(201, created.get(key));
    }
    const index = api.records.findIndex((record) => String(record.id) === id);
    const record = api.records[index];
    if (!record) return reply(404, { message: 'No such record' });
    if (headers['if-match'] && headers['if-match'] !== etagOf(record).ETag) return reply(412, {});
    if (method === 'DELETE') return api.records.splice(index, 1) && reply(204);
    if (method !== 'GET') {
      api.records[index] = { ...(method === 'PATCH' && record), ...json, id: record.id };
      api.history.push(json);
    }
    return reply(200, { ...api.records[index] }, etagOf(api.records[index]));
  }

  const server = await listen(async (request, response) => {
    const fault = await api.fault(request);
    if (fault && fault !== 'lose') return fault;
    const result = handle(request);
    return fault ? void response.destroy() : result;
  });
  return Object.assign(api, server, {
    URL: `${server.url}/notes`,
    writes: () => server.log().filter((line) => !line.startsWith('GET')),
  });
}

module.exports = { syncServer };
