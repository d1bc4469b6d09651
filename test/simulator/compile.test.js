const childProcess = require('node:child_process');
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { compile } = require('../../dist/tools/simulator/compile');
const alloyProcess = require('../../dist/tools/simulator/compiler/alloy-process');
const { copyProject } = require('../../dist/tools/simulator/compiler/copy');
const { PLATFORMS, makeProject, start } = require('../support/app');
const { afterTest, tempDir } = require('../support/cleanup');
const { writeFiles } = require('../support/project');
const { typeScriptProject } = require('../support/tools');

const PARTS = ['xhr'];

/** A library that is big enough to be reused, and that no earlier run has compiled. */
const library = (code) => `${code}\n/* ${randomUUID().repeat(60)} */\n`;

function spyOn(method) {
  const spy = jest.spyOn(childProcess, method);
  afterTest(() => spy.mockRestore());
  return spy;
}

async function contentsOf(project, platform) {
  const { resources, origins } = await compile({ project, platform, deployType: 'development' });
  // Alloy names the folder in which it ran.
  const textOf = (content) =>
    String(content)
      .replace(/sourceMappingURL=.*/, '')
      .trimEnd();
  return { origins, files: Object.fromEntries([...resources].map(([file, data]) => [file, textOf(data)])) };
}

test.each(PLATFORMS)(
  'on %s, reused libraries and a reused compiler give what a plain compile does',
  async (platform) => {
    const files = {
      'config.json': '{ "theme": "dark", "dependencies": { "my.clock": "1.0" } }',
      'lib/where.js': library('exports.name = OS_IOS ? "i" : Ti.Platform.osname; exports.dev = ENV_DEV;'),
      'lib/modern.js': library('import { name } from "/where";\nexport default name; // last'),
      'lib/dated.js': library('module.exports = require("alloy/string");'),
      'widgets/my.clock/widget.json': '{ "id": "my.clock" }',
      'widgets/my.clock/views/widget.xml': '<Alloy><Label/></Alloy>',
      'widgets/my.clock/lib/hands.js': library('exports.count = OS_ANDROID ? 2 : 3;'),
      'lib/hidden.js': library('exports.from = "lib";'),
      'lib/android/hidden.js': library('exports.from = "android";'),
      'lib/themed.js': library('exports.from = "lib";'),
      'themes/dark/assets/themed.js': 'exports.from = "theme";',
    };
    // A build hook, even an idle one, makes the compile a plain one.
    const plain = await contentsOf(makeProject({ ...files, 'alloy.jmk': '// Nothing.' }, PARTS), platform);
    expect(Object.keys(plain.files)).toEqual(
      expect.arrayContaining(['/alloy/string.js', '/my.clock/hands.js']),
    );

    const [plainCompiles, hosts] = [spyOn('execFile'), spyOn('fork')];
    for (const round of ['first', 'second']) {
      const project = makeProject({ ...files, 'notes.txt': round }, PARTS);
      expect(await contentsOf(project, platform)).toEqual(plain);
    }
    expect(plainCompiles).not.toHaveBeenCalled();
    expect(hosts.mock.calls.length).toBeLessThan(2);
  },
);

test('Alloy is not given a library that it has compiled before', async () => {
  const files = { 'lib/big.js': library('exports.size = "big";') };
  const { runInHost } = alloyProcess;
  const given = [];
  const spy = jest.spyOn(alloyProcess, 'runInHost').mockImplementation((job) => {
    given.push(fs.readFileSync(path.join(job.cwd, 'app/lib/big.js'), 'utf8').includes('exports.size'));
    return runInHost(job);
  });
  afterTest(() => spy.mockRestore());
  for (const round of ['first', 'second']) {
    const built = await contentsOf(makeProject({ ...files, 'notes.txt': round }, false), 'ios');
    expect(built.files['/big.js']).toContain('exports.size');
  }
  expect(given).toEqual([true, false]);
});

test('read-only sources compile, and stay as they are', async () => {
  const project = makeProject({ 'lib/big.js': library('exports.size = "big";'), 'config.json': '{}' }, false);
  const files = ['app/lib/big.js', 'app/config.json'].map((file) => path.join(project, file));
  for (const file of files) fs.chmodSync(file, 0o444);
  const copy = path.join(tempDir(), 'copy');
  copyProject(project, copy, { theme: 'dark' });
  const modeOf = (file) => fs.statSync(file).mode & 0o600;
  expect([...files, path.join(copy, 'app/lib/big.js')].map(modeOf)).toEqual([0o400, 0o400, 0o600]);
  expect((await start({ project })).require('/big').size).toBe('big');
});

test('an edited library is compiled again, and each platform has its own', async () => {
  const code = library('exports.says = OS_IOS ? "ios" : "android";');
  const project = makeProject({ 'lib/words.js': code }, false);
  const says = async (platform) => (await start({ project, platform })).require('/words').says;
  expect([await says('android'), await says('ios')]).toEqual(['android', 'ios']);
  writeFiles(project, { 'app/lib/words.js': code.replace('"ios"', '"edited"') });
  expect(await says('ios')).toBe('edited');
});

test('nothing of one app reaches the next', async () => {
  const built = (files) => contentsOf(makeProject({ ...files, 'notes.txt': randomUUID() }, false), 'ios');
  const before = await built({});
  await built({
    'alloy.js': 'require("alloy/animation");',
    'styles/app.tss': '"Window": { backgroundColor: "red" }',
    'models/book.js': 'exports.definition = { config: { adapter: { type: "properties" } } };',
    'views/index.xml': '<Alloy><Collection src="book"/><Window><Label id="one"/></Window></Alloy>',
  });
  expect(await built({})).toEqual(before);
});

test('a syntax error in a big library is named by its line, and the mended app compiles', async () => {
  const project = makeProject({ 'lib/broken.js': library('\n\nconst = 1;') }, false);
  await expect(contentsOf(project, 'ios')).rejects.toThrow(/could not compile[^]*broken\.js[^]*\(3:6\)/);
  writeFiles(project, { 'app/lib/broken.js': library('exports.one = 1;') });
  expect((await contentsOf(project, 'ios')).files['/broken.js']).toContain('exports.one = 1;');
});

test('apps compile side by side', async () => {
  const names = [1, 2, 3].map(() => randomUUID());
  const projects = names.map((name) => makeProject({ 'lib/name.js': `exports.name = "${name}";` }, false));
  const builds = await Promise.all(projects.map((project) => contentsOf(project, 'android')));
  expect(builds.map(({ files }) => files['/name.js'])).toEqual(
    names.map((name) => `exports.name = "${name}";`),
  );
});

test("a TypeScript app's libraries are reused too, but not to hide a twin", async () => {
  const project = typeScriptProject({ 'lib/big.js': library('exports.size = "big";') }, ['nest']);
  for (const word of ['one', 'two']) {
    writeFiles(project, { 'app/lib/word.ts': `export const word: string = '${word}';` });
    const app = await start({ project });
    expect([app.require('/word').word, app.require('/big').size]).toEqual([word, 'big']);
  }
  writeFiles(project, { 'app/lib/big.ts': 'export const size = 1;' });
  await expect(start({ project })).rejects.toThrow('app/lib/big.js has code too');
});

test("an app's own task sees the test's environment", async () => {
  const task = `task('pre:load', (config) =>
    require('fs').writeFileSync(config.dir.home + '/lib/flavour.js', 'exports.is = "' + process.env.FLAVOUR + '"'));`;
  process.env.FLAVOUR = 'lemon';
  const app = await start({ project: makeProject({ 'alloy.jmk': task, 'lib/flavour.js': '' }, false) });
  expect(app.require('/flavour').is).toBe('lemon');
});

test("a compile never writes through a link to the user's files", async () => {
  const shared = tempDir();
  const files = {
    'one.js': library('exports.is = 1;'),
    'more/two.js': library('exports.is = 2;'),
    'config.json': '{}',
  };
  writeFiles(shared, files);
  const project = makeProject({ 'lib/own.js': '' }, false);
  fs.rmSync(path.join(project, 'app/config.json'));
  for (const name of ['lib/one.js', 'lib/more', 'config.json'])
    fs.symlinkSync(path.join(shared, path.basename(name)), path.join(project, 'app', name));

  expect((await start({ project })).require('/one').is).toBe(1);
  for (const [name, text] of Object.entries(files))
    expect(fs.readFileSync(path.join(shared, name), 'utf8')).toBe(text);
});
