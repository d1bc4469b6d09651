const { PLATFORMS, failureOf, restModel, start } = require('../support/app');
const { reply, serve } = require('../support/server');
const { fileIn } = require('../support/servers/connect');
const { printed } = require('../support/servers/conventions');
const { records } = require('../support/widgets');

const formOf = async ({ bytes, headers }) =>
  Object.fromEntries(await new Response(bytes, { headers }).formData());
const isForm = ({ headers }) => /multipart/.test(headers['content-type']);
const pageOf = (rows, page, size) => rows.slice((page - 1) * size, page * size);

/** How each framework reads a request and shapes a reply. */
const SHAPES = {
  Rails: {
    methodOf: ({ method }) => method,
    async fieldsOf(request) {
      if (!isForm(request)) return request.json.task;
      const entries = Object.entries(await formOf(request));
      return Object.fromEntries(entries.map(([key, value]) => [/^task\[(\w+)\]$/.exec(key)?.[1], value]));
    },
    one: (row) => row,
    list: (rows, query) => pageOf(rows, query.page, query.per_page),
    refusal: () => reply(422, { title: ["can't be blank"] }),
    reasons: (data) => data.title,
  },
  Laravel: {
    methodOf: ({ method, headers }) => (method === 'POST' && headers['x-http-method-override']) || method,
    fieldsOf: (request) =>
      !isForm(request) ? request.json : request.method === 'POST' ? formOf(request) : {},
    one: (data) => ({ data }),
    list: (rows, query) => ({ data: pageOf(rows, query.page, 15), meta: { total: rows.length } }),
    refusal: ({ headers }) =>
      /^application\/json/.test(headers.accept)
        ? reply(422, { message: 'Invalid.', errors: { title: ['The title field is required.'] } })
        : reply(302, '', { Location: '/' }),
    reasons: (data) => data.errors.title,
  },
};

function mock(shape, rows) {
  return serve(async (request) => {
    const method = shape.methodOf(request);
    const row = rows.find(({ id }) => request.path === `/tasks/${id}`);
    if (!row && request.path !== '/tasks') return reply(404, {});
    if (method === 'GET') {
      const ids = new URLSearchParams(request.url.split('?')[1]).getAll('ids[]');
      const wanted = rows.filter(({ id }) => !ids.length || ids.includes(String(id)));
      return row ? shape.one(row) : shape.list(wanted, request.query);
    }
    if (method === 'DELETE') return rows.splice(rows.indexOf(row), 1) && reply(204);
    const { title = row?.title, attachment } = (await shape.fieldsOf(request)) ?? {};
    if (!title || typeof attachment === 'string') return shape.refusal(request);
    const saved = Object.assign(row ?? { id: 100 }, { title, updated_at: new Date().toISOString() });
    if (attachment) saved.attachment = `/storage/${attachment.name}`;
    if (!row) rows.push(saved);
    return reply(row ? 200 : 201, shape.one(saved));
  });
}

describe.each(Object.keys(SHAPES).flatMap((name) => PLATFORMS.map((platform) => [name, platform])))(
  'a mock of %s on %s',
  (name, platform) => {
    async function open(rows) {
      const app = await start({ platform });
      const { url } = await mock(SHAPES[name], rows);
      return { app, ...restModel(app, { ...printed(name).config, URL: `${url}/tasks` }) };
    }

    test('a record is refused, created, given a file, renamed, read and destroyed', async () => {
      const rows = [];
      const { app, Model } = await open(rows);
      const task = new Model();
      const { status, data } = await failureOf(task.save({ title: '' }));
      expect([status, SHAPES[name].reasons(data).length]).toEqual([422, 1]);
      await task.save({ title: 'a' });
      await task.save({ attachment: fileIn(app, 'a.bin', 'AQI=') });
      await task.save({ title: 'b' });
      expect(rows).toMatchObject([{ id: 100, title: 'b', attachment: '/storage/a.bin' }]);
      expect((await new Model({ id: 100 }).fetch()).toJSON()).toEqual(rows[0]);
      await task.destroy();
      expect(rows).toEqual([]);
    });

    test('a list pages to its end, and is filtered by an array', async () => {
      const { Collection } = await open(records(60));
      const tasks = await new Collection().fetch();
      for (let times = 0; times < 4; times++) await tasks.fetchNext();
      expect([tasks.toJSON(), tasks.hasMore]).toEqual([records(60), false]);
      expect((await new Collection().fetch({ data: { ids: [2, 40] } })).pluck('id')).toEqual([2, 40]);
    });
  },
);
