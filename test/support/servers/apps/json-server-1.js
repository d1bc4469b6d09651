// json-server 1.0 as it comes, on data that stays in memory.
const { host } = require('./host');

const empty = () => ({ projects: [], tasks: [] });
const db = { data: empty(), write: async () => {} };

import('json-server-1/lib/app.js').then(({ createApp }) =>
  host(createApp(db).attach, { reset: () => void (db.data = empty()), dump: () => db.data }),
);
