// The real servers' schema in this process, for runs of thousands of seeds. It ignores Idempotency-Key.
const { startProxy } = require('./proxy');

const ROUTE = /^(?:\/projects\/([^/]+)(?=\/tasks))?\/(projects|tasks)(?:\/([^/]+))?$/;
const BLANK = {
  projects: { name: null, uuid: null },
  tasks: { project: null, title: null, done: false, position: 0, price: null, due: null, uuid: null },
};

const answer = (status, json) => ({ status, json, body: json ?? '', headers: {} });
const trimmed = (value) => (typeof value === 'string' ? value.trim() : '');

/** A form has no null, so an empty field stands for it. */
async function fieldsOf({ headers, body }) {
  const type = headers['content-type'] ?? '';
  if (!type.startsWith('multipart/')) return body.length ? JSON.parse(body) : {};
  const fields = {};
  for (const [name, value] of await new Response(body, { headers: { 'content-type': type } }).formData()) {
    const file = value.name && { name: value.name, bytes: Buffer.from(await value.arrayBuffer()) };
    fields[name] = file || value || null;
  }
  return fields;
}

/** It has what `startServer` gives, except `direct`. A PUT blanks what it leaves out, but for the file. */
async function startMemoryServer() {
  let rows, lastIds, files, writes;
  const find = (resource, id) => rows[resource].find((row) => String(row.id) === String(id));

  const SCHEMA = {
    projects({ name, uuid }, stored) {
      const taken = rows.projects.some((row) => row !== stored && row.name === trimmed(name));
      return {
        errors: { name: trimmed(name) ? taken && 'is taken' : 'is required' },
        values: () => ({ name: trimmed(name), uuid }),
      };
    },
    tasks({ project, title, done, position, price, due, uuid, attachment }, stored) {
      const keep = () => `/files/${files.push(attachment) - 1}`;
      return {
        errors: {
          project: !find('projects', project) && 'must name a project',
          title: !trimmed(title) && 'is required',
          done: !/^(true|false)$/.test(done) && 'must be true or false',
          attachment: attachment && !Buffer.isBuffer(attachment.bytes) && 'must be a file',
        },
        values: () => ({
          project: Number(project),
          title: trimmed(title),
          done: String(done) === 'true',
          position: Number(position),
          price: price === null ? null : Number(price).toFixed(2),
          due,
          uuid,
          attachment: attachment === undefined ? (stored?.attachment ?? null) : attachment && keep(),
          updated_at: new Date(++writes * 1000).toISOString(),
        }),
      };
    },
  };

  function write(resource, given, stored) {
    const { errors, values } = SCHEMA[resource]({ ...BLANK[resource], ...given }, stored);
    const refused = Object.entries(errors).filter(([, message]) => message);
    if (refused.length) return answer(400, Object.fromEntries(refused));
    const row = Object.assign(stored ?? { id: ++lastIds[resource] }, values());
    if (!stored) rows[resource].push(row);
    return answer(stored ? 200 : 201, { ...row });
  }

  function list(resource, query) {
    const filters = ['name', 'uuid', 'done', 'project'].filter((name) => query[name] !== undefined);
    const found = rows[resource].filter((row) => filters.every((name) => String(row[name]) === query[name]));
    if (query.ordering === 'position') found.sort((one, other) => one.position - other.position);
    return answer(200, structuredClone(found));
  }

  function remove(resource, stored) {
    rows[resource] = rows[resource].filter((row) => row !== stored);
    rows.tasks = rows.tasks.filter((task) => find('projects', task.project));
    return answer(204);
  }

  async function handle(request) {
    const { method } = request;
    const { pathname, searchParams } = new URL(request.url, server.url);
    const [, project, resource, id] = ROUTE.exec(pathname) ?? [];
    const fields = await fieldsOf(request);
    const parent = project && { project };
    if (resource && !id && method === 'GET')
      return list(resource, { ...Object.fromEntries(searchParams), ...parent });
    if (resource && !id && method === 'POST') return write(resource, { ...fields, ...parent });
    const stored = id && find(resource, id);
    if (!stored || (project && String(stored.project) !== project))
      return answer(404, { detail: 'Not found.' });
    if (method === 'GET') return answer(200, { ...stored });
    if (method === 'DELETE') return remove(resource, stored);
    if (method === 'PUT') return write(resource, fields, stored);
    if (method === 'PATCH') return write(resource, { ...stored, attachment: undefined, ...fields }, stored);
    return answer(405, { detail: 'Method not allowed.' });
  }

  function fileAt(address) {
    const { name, bytes } = files[address.split('/').at(-1)];
    return { name, base64: bytes.toString('base64') };
  }

  const server = Object.assign(await startProxy(undefined, handle), {
    name: 'memory',
    foreignKey: 'project',
    byPosition: { ordering: 'position' },
    /** A timeout that this server's own replies keep to. */
    shortTimeout: 150,
    config: (resource) => ({
      URL: `${server.url}/${resource}`,
      files: ['attachment'],
      readOnly: ['updated_at'],
    }),
    tasksUrlOf: (projectId) => `${server.url}/projects/${projectId}/tasks`,
    create: async (resource, fields) => write(resource, fields).json,

    async reset() {
      await server.clear();
      [rows, lastIds, files, writes] = [{ projects: [], tasks: [] }, { projects: 0, tasks: 0 }, [], 0];
    },

    dump: async () => ({
      projects: structuredClone(rows.projects),
      tasks: rows.tasks.map((task) => ({
        ...task,
        attachment: task.attachment && fileAt(task.attachment),
        updated_at: undefined,
      })),
    }),
  });
  await server.reset();
  return server;
}

module.exports = { startMemoryServer };
