const fs = require('node:fs');
const path = require('node:path');
const { launch } = require('nitinol/testing');
const { PLATFORMS } = require('../support/app');
const { afterTest, tempDir } = require('../support/cleanup');
const { TIAPP, writeFiles } = require('../support/project');

const samples = path.join(path.dirname(require.resolve('alloy/package.json')), 'samples/apps');

async function run(name, platform, dataDir) {
  const project = tempDir();
  writeFiles(project, { 'tiapp.xml': TIAPP });
  fs.cpSync(path.join(samples, name), path.join(project, 'app'), { recursive: true });
  // Other builds run the samples' own Jasmine specs, with Ti.include, which the SDK has dropped.
  const app = await launch({ project, platform, dataDir, deployType: 'production' });
  afterTest(() => app.close());
  await app.idle();
  return app;
}

const SHOWN = {
  'basics/builtins': ['Shake', 'Trim'],
  'basics/config_json': ['click me'],
  'basics/controller_events': ['Fire Event', 'Remove Listener'],
  'basics/global_style': ['red text on blue background'],
  'basics/markup_events': ['CLICK ME'],
  'basics/markup_require': ['Middle', 'Click me'],
  'basics/simple': ['Hello, World!'],
  'widgets/basic': ['Press a button to see something happen\nA\nB\nC'],
  'widgets/complex': ['search for books'],
  'widgets/models': ['Pixies - Debaser'],
  'models/binding_listview': ['This is the title | This is the slightly more verbose subtitle'],
  'models/binding_tableview': ['global/inline', 'local/inline'],
  'models/properties': ['model: {"id":"instance","count":0}'],
  'models/sql_idAttribute': ['Muhammad Ali | The Greatest'],
  'models/sql_keywords': ['Muhammad Ali | The Greatest'],
  'models/sql_no_migrations': ['List Anything'],
  'models/sql_preload': ['Georges St. Pierre | GSP'],
  'models/sql_queries': ['Users', 'Tony'],
};

describe.each(PLATFORMS)('%s', (platform) => {
  test.each(Object.entries(SHOWN))('%s shows its views', async (name, texts) => {
    const screen = (await run(name, platform)).text();
    for (const text of texts) expect(screen).toContain(text);
  });

  test('widgets/wpath, which has no text, shows its button', async () => {
    const app = await run('widgets/wpath', platform);
    const [button] = app.screen()[0].children[1].children;
    expect(JSON.stringify(button.props)).toContain('/com.test.hellobutton/');
  });

  test('models/binding_tableview adds a row on a tap', async () => {
    const app = await run('models/binding_tableview', platform);
    await app.tap(platform === 'ios' ? 'add item' : '+');
    expect(app.rows()).toEqual([expect.stringMatching(/title \d+/)]);
  });

  test.each([
    ['models/sql_no_migrations', 'List Anything', 'Thing 1'],
    ['models/properties', 'Increment', '"count":1'],
  ])('%s keeps its data over a relaunch', async (name, button, kept) => {
    const dataDir = tempDir();
    await (await run(name, platform, dataDir)).tap(button);
    expect((await run(name, platform, dataDir)).text()).toContain(kept);
  });
});

test('no sample under basics/ or widgets/ is left out', () => {
  const names = ['basics', 'widgets'].flatMap((group) =>
    fs.readdirSync(path.join(samples, group)).map((name) => `${group}/${name}`),
  );
  expect([...Object.keys(SHOWN), 'widgets/wpath']).toEqual(expect.arrayContaining(names));
});
