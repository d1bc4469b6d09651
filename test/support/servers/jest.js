const { spawnSync } = require('node:child_process');
const { PYTHON } = require('./conventions');
const { startServer } = require('.');

/** Only outside CI may the tests of Django REST framework be skipped. */
function describeWithDjango() {
  if (process.env.CI || spawnSync(PYTHON, ['-c', 'import rest_framework']).status === 0) return describe;
  process.stderr.write(`SKIPPED: these tests need Debian's python3-djangorestframework for ${PYTHON}.\n`);
  return describe.skip;
}

/** A `describe` whose tests share one server, which is empty for each. `body` gets a function that returns it. */
function describeServer(name, body) {
  const group = name === 'drf' ? describeWithDjango() : describe;
  group(name, () => {
    let server;
    beforeAll(async () => void (server = await startServer(name)));
    beforeEach(() => server.reset());
    afterAll(() => server?.close());
    body(() => server);
  });
}

module.exports = { describeServer };
