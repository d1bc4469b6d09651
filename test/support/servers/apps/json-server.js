// json-server 0.17 does the routing, paging, filters and the cascade. It has no schema, so middleware adds one.
const jsonServer = require('json-server');
const { host } = require('./host');
const { acceptUploads } = require('./uploads');

const empty = () => ({ projects: [], tasks: [] });
const app = jsonServer.create();
const router = jsonServer.router(empty());
const rows = (resource) => router.db.getState()[resource];
const find = (resource, id) => rows(resource).find((row) => String(row.id) === String(id));

const isText = (value) => typeof value === 'string' && value !== '';
const isDecimal = (value) => /^-?\d+(\.\d{1,2})?$/.test(value);
const isDate = (value) => /^\d{4}-\d\d-\d\d$/.test(value) && !isNaN(Date.parse(value));

/** Each takes the record as it would be stored, and gives what is wrong by field, and the values to store. */
const SCHEMA = {
  projects: ({ name, uuid = null }, stored) => ({
    errors: {
      name: isText(name)
        ? rows('projects').some((row) => row !== stored && row.name === name) && 'is taken'
        : 'is required',
    },
    values: { name, uuid },
  }),
  tasks: (task, stored) => {
    const { projectId, title, done = false, position = 0, price = null, due = null, uuid = null } = task;
    const { attachment = stored?.attachment ?? null } = task;
    const project = find('projects', projectId);
    return {
      errors: {
        projectId: !project && 'must name a project',
        title: !isText(title) && 'is required',
        done: !/^(true|false)$/.test(done) && 'must be true or false',
        position: isNaN(parseFloat(position)) && 'must be a number',
        price: price !== null && !isDecimal(price) && 'must be a decimal',
        due: due !== null && !isDate(due) && 'must be a date',
        attachment: attachment !== null && attachment !== stored?.attachment && 'must be a file',
      },
      values: {
        projectId: project?.id,
        title,
        done: String(done) === 'true',
        position: Number(position),
        price,
        due,
        uuid,
        attachment,
        updated_at: new Date().toISOString(),
      },
    };
  },
};

function validate(request, response, next) {
  const { resource, id, projectId } = request.params;
  const stored = id && find(resource, id);
  if (id && !stored) return next();
  const given = {
    ...(request.method === 'PATCH' && stored),
    ...request.body,
    ...(projectId && { projectId }),
  };
  const { errors, values } = SCHEMA[resource](given, stored);
  const refused = Object.entries(errors).filter(([, message]) => message);
  if (refused.length) return response.status(422).json({ errors: Object.fromEntries(refused) });
  request.body = { ...values, ...(request.upload && { attachment: request.upload.keep() }) };
  // The router's own nested POST would store the project's id as a string.
  if (projectId) request.url = '/tasks';
  next();
}

app.use(jsonServer.bodyParser);
const uploads = acceptUploads(app);
app.post(['/:resource(projects|tasks)', '/projects/:projectId/:resource(tasks)'], validate);
app.route('/:resource(projects|tasks)/:id').put(validate).patch(validate);
app.use(router);

host(app, {
  reset: () => (router.db.setState(empty()), uploads.clear()),
  dump: () => router.db.getState(),
});
