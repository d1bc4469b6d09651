const fs = require('node:fs');
const path = require('node:path');
const { PLATFORMS, start } = require('../support/app');
const { contentsOf, nitinol } = require('../support/cli');
const { writeFiles } = require('../support/project');
const { alloyCompile, typeScriptProject } = require('../support/tools');

const FILES = {
  'config.json': '{ "dependencies": { "my.badge": "1.0" } }',
  'alloy.jmk': ['pre:load', 'post:compile']
    .map((event) => `task('${event}', function (config, logger) { logger.warn('own ${event}'); });\n`)
    .join(''),
  'alloy.ts': "import { NAME } from './lib/deep/name';\nAlloy.Globals.name = NAME;",
  'assets/clip.ts': 'video, not TypeScript <<<',
  'lib/types.d.ts': 'export interface Tap { type: string }',
  'lib/deep/name.ts': "import data from '../data.json';\nexport const NAME: string = data.name;",
  'lib/data.json': '{ "name": "typed" }',
  'lib/ios/os.ts': "export default 'ios';",
  'lib/android/os.ts': "export default 'android';",
  'lib/handlers.ts': "export const imported = (): void => alert('imported');",
  'models/thing.ts':
    "const model = 'clashes with the template';\nexport const definition = { config: { defaults: { model } } };",
  'widgets/my.badge/widget.json': '{ "id": "my.badge" }',
  'widgets/my.badge/views/widget.xml': '<Alloy><Label id="label"/></Alloy>',
  'widgets/my.badge/lib/sub/shout.ts': 'export const shout = (text: string): string => text.toUpperCase();',
  'widgets/my.badge/controllers/widget.ts':
    "import { shout } from '../lib/sub/shout';\nexport function say(text: string): void { $.label.text = shout(text); }",
  'views/index.xml': `<Alloy><Window><Widget src="my.badge" id="badge"/>${['declared', 'arrow', 'exported', 'imported'].map((name) => `<Button title="tap ${name}" onClick="${name}"/>`).join('')}</Window></Alloy>`,
  'controllers/index.js': '// See index.ts.',
  'controllers/index.ts': `import { imported } from '../lib/handlers';
    import { Tap } from '../lib/types';
    import os from '../lib/os';
    import * as xhr from 'xhr';
    function declared(event: Tap) { alert('declared ' + event.type); }
    const arrow = () => alert('arrow');
    export const exported = () => alert('exported');
    $.badge.say([Alloy.Globals.name, os, typeof xhr.get, Alloy.createModel('thing').get('model')?.length].join());
    $.index.open();`,
};

test.each(PLATFORMS)('controllers, models, libs and widgets in TypeScript run on %s', async (platform) => {
  const app = await start({ project: typeScriptProject(FILES, ['xhr']), platform });
  expect(app.text()).toContain(`typed,${platform},function,25`.toUpperCase());
  for (const name of ['declared', 'arrow', 'exported', 'imported']) {
    await app.tap(`tap ${name}`);
    expect(app.text()).toContain(`Alert\n${name}`);
    await app.tap('OK');
  }
});

test("a plain alloy compile keeps the app's own tasks, ships no TypeScript, and follows edits and removals", async () => {
  const project = typeScriptProject({
    ...FILES,
    'lib/old.ts': 'export {};',
    'controllers/old.ts': 'export {};',
  });
  const sources = () => contentsOf(path.join(project, 'app'));
  const shipped = () => contentsOf(path.join(project, 'Resources/android'));
  const before = sources();
  expect((await nitinol(project, 'add', '--typescript')).output).toContain('already up to date');
  expect(await alloyCompile(project)).toEqual({
    code: 0,
    output: expect.stringMatching(/own pre:load[^]*own post:compile/),
  });
  expect(sources()).toEqual(before);
  expect(Object.keys(shipped()).filter((file) => /\.ts$|old/.test(file))).toEqual([
    'alloy/controllers/old.js',
    'alloy/styles/old.js',
    'clip.ts',
    'old.js',
  ]);

  for (const file of ['lib/old.ts', 'controllers/old.ts']) fs.rmSync(path.join(project, 'app', file));
  writeFiles(project, {
    'app/lib/handlers.ts': "export const imported = 'edited';",
    'app/alloy.ts': "Alloy.Globals.name = 'edited';",
  });
  await alloyCompile(project);
  expect([shipped()['handlers.js'], shipped()['app.js']]).toEqual(
    Array(2).fill(expect.stringContaining('edited')),
  );
  expect(Object.keys(shipped()).filter((file) => /old/.test(file))).toEqual([]);
});

test.each([
  [{ 'lib/bad.ts': 'const a = 1;\n\nconst b: = 2;' }, 'app/lib/bad.ts:3: Type expected'],
  [
    { 'controllers/bad.ts': "\nimport { x } from '../lib/nothing';\nx();" },
    'app/controllers/bad.ts:2: cannot find "../lib/nothing"',
  ],
  [{ 'controllers/index.ts': '$.index.open();' }, 'app/controllers/index.js has code too'],
  [
    { 'lib/good.ts': 'export {};', 'views/index.xml': '<Alloy><Require src="nothing"/></Alloy>' },
    'does not exist',
  ],
])('a failed build names its cause and leaves the sources alone: %j', async (files, message) => {
  const project = typeScriptProject(files, ['xhr']);
  const before = contentsOf(path.join(project, 'app'));
  expect(await alloyCompile(project)).toEqual({ code: 1, output: expect.stringContaining(message) });
  expect(contentsOf(path.join(project, 'app'))).toEqual(before);
});
