const fs = require('node:fs');
const path = require('node:path');
const { launch } = require('nitinol/testing');
const { digest } = require('../../dist/tools/cli/parts');
const { makeProject } = require('../support/app');
const { tempDir } = require('../support/cleanup');
const { contentsOf, nitinol } = require('../support/cli');
const { writeFiles } = require('../support/project');

const read = (project, file) => fs.readFileSync(path.join(project, 'app', file), 'utf8');

test('it says what it did, and a second run changes nothing', async () => {
  const project = makeProject({}, false);
  const { code, output } = await nitinol(project, 'add');
  expect([code, output]).toEqual([
    0,
    expect.stringMatching(/registered nitinol.list and nitinol.table[^]*added app\/lib\/xhr.js/),
  ]);
  const before = contentsOf(project);
  expect((await nitinol(project, 'add')).output).toContain('already up to date');
  expect(contentsOf(project)).toEqual(before);
});

test('a part brings what it needs and no more', async () => {
  const project = makeProject({}, false);
  await nitinol(project, 'add', 'wordpress');
  expect(Object.keys(contentsOf(path.join(project, 'app/lib')))).toEqual([
    'alloy/sync/restapi.js',
    'nitinol/rest.js',
    'nitinol/wordpress.js',
    'nitinol/xhr.js',
    'xhr.js',
  ]);
  expect(read(project, 'config.json')).not.toContain('nitinol');
});

test('an upgrade replaces and removes untouched files, whatever their line endings', async () => {
  const project = makeProject({}, ['xhr']);
  const current = read(project, 'lib/xhr.js');
  const { files } = JSON.parse(read(project, 'nitinol.json'));
  const old = digest(Buffer.from('old\n'));
  writeFiles(path.join(project, 'app'), {
    'lib/xhr.js': 'old\r\n',
    'lib/gone.js': 'old\n',
    'lib/gone-but-edited.js': 'mine',
    'nitinol.json': JSON.stringify({
      files: { ...files, 'lib/xhr.js': old, 'lib/gone.js': old, 'lib/gone-but-edited.js': old },
    }),
  });
  expect((await nitinol(project, 'add', 'xhr')).output).toMatch(
    /^updated app\/lib\/xhr.js\nremoved app\/lib\/gone.js\nNitinol/,
  );
  expect([read(project, 'lib/xhr.js'), read(project, 'lib/gone-but-edited.js')]).toEqual([current, 'mine']);
});

test.each([
  ['wrote', false],
  ['changed', ['xhr']],
])('a file that the user %s stops it before any write, unless forced', async (_, parts) => {
  const project = makeProject({}, parts);
  writeFiles(project, { 'app/lib/xhr.js': 'mine' });
  const before = contentsOf(project);
  expect(await nitinol(project, 'add')).toEqual({
    code: 1,
    output: expect.stringMatching(/app\/lib\/xhr.js[^]*--force/),
  });
  expect(contentsOf(project)).toEqual(before);
  expect((await nitinol(project, 'add', '--force')).output).toContain('overwrote app/lib/xhr.js');
});

test('a write that the disk refuses undoes the earlier ones', async () => {
  const project = makeProject({ widgets: 'a file where a folder must go' }, false);
  const before = contentsOf(project);
  expect((await nitinol(project, 'add')).output).toContain('Nothing was changed');
  expect(contentsOf(project)).toEqual(before);
});

test.each([
  [
    'tabs and CRLF',
    '{\r\n\t"n": 1.50,\r\n\t"dependencies": {\r\n\t\t"a": "2"\r\n\t}\r\n}',
    '{\r\n\t"n": 1.50,\r\n\t"dependencies": {\r\n\t\t"a": "2",\r\n\t\t"nitinol.list": "1.0"\r\n\t}\r\n}',
  ],
  [
    'no dependencies',
    '{\n  "global": { "dependencies": {} }\n}\n',
    '{\n  "global": { "dependencies": {} },\n  "dependencies": {\n    "nitinol.list": "1.0"\n  }\n}\n',
  ],
  ['one line', '{"dependencies":{}}\n', '{"dependencies":{"nitinol.list": "1.0"}}\n'],
  [
    'its own version of the widget',
    '{"dependencies":{"nitinol.list":"*"}}',
    '{"dependencies":{"nitinol.list":"*"}}',
  ],
])('a config.json with %s keeps its style', async (_, before, after) => {
  const project = makeProject({ 'config.json': before }, false);
  await nitinol(project, 'add', 'list');
  expect(read(project, 'config.json')).toBe(after);
});

test.each([
  ['a byte-order mark', Buffer.from('\uFEFF{"global":{"a":"é"}}')],
  ['UTF-16', Buffer.from('\uFEFF{"global":{"a":"é"}}', 'utf16le')],
])('a config.json with %s is made one that Alloy compiles', async (_, content) => {
  const project = makeProject({ 'config.json': content }, false);
  await expect(launch({ project })).rejects.toThrow('config.json');
  expect((await nitinol(project, 'add', 'xhr')).output).toContain('UTF-8');
  const app = await launch({ project, strict: true });
  expect(app.Alloy.CFG.a).toBe('é');
  await app.close();
});

test.each([
  [['add'], { 'config.json': '{\n"a": 1,\n}' }, /config.json is not valid JSON: .* on line 3/],
  [['add'], { 'config.json': Buffer.from('{"a":"é"}', 'latin1') }, /not UTF-8/],
  [['add'], { 'config.json': '{"dependencies":[]}' }, /must be an object/],
  [['add', 'tabel'], {}, /no part "tabel". The parts are: .*table/],
  [['add', '--fast'], {}, /Unknown option '--fast'/],
  [['ad'], {}, /no command "ad"/],
])('%j with %j names its fault, without a stack trace or a write', async (args, files, message) => {
  const project = makeProject(files, false);
  const before = contentsOf(project);
  const { code, output } = await nitinol(project, ...args);
  expect([code, output]).toEqual([1, expect.stringMatching(message)]);
  expect(output).not.toMatch(/\n\s+at /);
  expect(contentsOf(project)).toEqual(before);
});

test('outside an app it says so', async () => {
  expect((await nitinol(tempDir(), 'add')).output).toContain('is not an Alloy project');
});
