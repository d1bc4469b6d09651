const { spawn } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const { startPreview } = require('../../dist/tools/preview');
const { makeProject } = require('../support/app');
const { afterTest } = require('../support/cleanup');
const { BIN, nitinol } = require('../support/cli');

const project = makeProject(
  {
    'assets/dot.png': 'picture',
    '../outside.png': 'outside',
    'views/index.xml':
      '<Alloy><Window><Button title="Untouched" secret="hidden" onClick="touch"/></Window></Alloy>',
    'controllers/index.js': "function touch(e) { e.source.title = 'Touched'; } $.index.open();",
  },
  false,
);

let url, token;
const ask = (path, { body, ...options } = {}) =>
  new Promise((resolve) =>
    http
      .request(url, { path, ...options }, async (response) =>
        resolve({ status: response.statusCode, text: await text(response) }),
      )
      .end(body),
  );

async function snapshot() {
  const [response] = await once(http.get(`${url}events?token=${token}`), 'response');
  const [message] = await once(response, 'data');
  response.destroy();
  return String(message);
}

beforeEach(async () => {
  const preview = await startPreview({ project });
  afterTest(preview.close);
  ({ url } = preview);
  [, token] = /name="token" content="([^"]+)"/.exec((await ask('/')).text);
});

test('gestures are taken only from its own page, and only for what that page saw', async () => {
  const origin = url.slice(0, -1);
  const tap = async (query, headers, expected = 'Button') =>
    (
      await ask(`/command?token=${query}`, {
        method: 'POST',
        headers,
        body: JSON.stringify({ kind: 'tap', path: [0, 1, 0], expected }),
      })
    ).status;
  const statuses = [
    await tap('guess', { origin }),
    await tap(token, {}),
    await tap(token, { origin: 'http://example.org' }),
    await tap(token, { origin, host: 'example.org' }),
  ];
  await tap(token, { origin }, 'Another row');
  expect([statuses, await snapshot()]).toEqual([[403, 403, 403, 403], expect.stringContaining('Untouched')]);
  await tap(token, { origin });
  expect(await snapshot()).toContain('Touched');
  expect(
    (await ask(`/command?token=${token}`, { method: 'POST', headers: { origin }, body: '{' })).status,
  ).toBe(400);
});

test("it serves the app's images and nothing else", async () => {
  const image = (name) => ask(`/image?token=${token}&name=${encodeURIComponent(name)}`);
  expect([url.startsWith('http://127.0.0.1:'), (await image('/dot.png')).text]).toEqual([true, 'picture']);
  for (const name of [
    '../outside.png',
    `file://${project}/outside.png`,
    `${project}/outside.png`,
    '/alloy/CFG.js',
  ])
    expect((await image(name)).status).toBe(404);
  expect([
    (await ask('/../index.js')).status,
    (await ask('/events')).status,
    (await ask('/', { headers: { host: 'example.org' } })).status,
  ]).toEqual([404, 403, 403]);
  expect(await snapshot()).not.toContain('hidden');
});

test('the command prints its address and stops at Ctrl+C; a taken port is named', async () => {
  const child = spawn(process.execPath, [BIN, 'preview', project]);
  let output = '';
  while (!output.includes('http://127.0.0.1')) output += (await once(child.stdout, 'data'))[0];
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(await nitinol(project, 'preview', '--port', new URL(url).port)).toEqual({
    code: 1,
    output: expect.stringMatching(/^Compiling.*\nnitinol: .*already in use.*\n$/),
  });
});
