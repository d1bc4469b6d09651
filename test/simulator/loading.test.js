const { PLATFORMS, failureOf, makeProject, start } = require('../support/app');
const { TIAPP, writeFiles } = require('../support/project');

const project = makeProject(
  {
    'alloy.js': `import { twice } from 'maths';\nAlloy.Globals.four = twice(2);\nglobal.order.push('app');`,
    'views/index.xml': '<Alloy><Window><Button onClick="fail">Fail</Button></Window></Alloy>',
    'controllers/index.js': `import half, { broken } from 'maths';

      function fail() {
        [1].forEach(() => broken());
      }
      $.index.title = 'Half is ' + half(8);
      $.index.open();`,
    'views/bad.xml': '<Alloy><View><Label text="Alloy.Globals.absent.text"/></View></Alloy>',
    'models/note.js': `exports.definition = {
      config: { adapter: { type: 'properties', collection_name: 'note' } },
      extendModel(Model) {
        Model.prototype.fail = () => Ti.App.addEventListener('x', null);
        return Model;
      },
    };`,
    'lib/maths.js': `export const twice = (n) => n * 2;
      export default (n) => n / 2;

      export function broken() {
        throw new Error('broken');
      }`,
    'lib/late.js': `export const six = twice(3);
      import { twice } from './maths';
      import unused from './effect';
      export * from './maths';
      export const lazily = () => import('./maths');`,
    'assets/node_modules/garbled.js': '\nlet a = ;',
    'lib/effect.js': 'global.effect = true;',
    'lib/sloppy.js': '// Nothing to import or export.\nundeclared = 1;',
    'lib/first.bootstrap.js': `global.order = ['loaded'];
      exports.execute = (finished) => { order.push('executed'); finished(); };`,
  },
  false,
);
writeFiles(project, {
  'tiapp.xml': `<?xml version="1.0"?>
    <ti:app xmlns:ti="http://ti.appcelerator.org">
      <id>org.example.shop</id><id platform="android">org.example.droid</id>
      <name>Fish &amp; chips</name><version>2.3.4</version><sdk-version>14.0.0.GA</sdk-version>
      <property name="host" type="string">shop.example</property>
      <property name="tries" type="int">3</property>
      <property name="beta" type="bool">false</property>
      <!-- <property name="old">gone</property> -->
      <modules>
        <module platform="commonjs">org.newest</module>
        <module version="1.0.0">org.pinned</module>
      </modules>
    </ti:app>`,
  'package.json': JSON.stringify({
    dependencies: { '@shop/cart': '1', absent: '1' },
    devDependencies: { linter: '1' },
  }),
  'node_modules/@shop/cart/package.json': '{ "main": "src/cart", "dependencies": { "sum": "1" } }',
  'node_modules/@shop/cart/src/cart.js': `import sum from 'sum';
    export const total = sum(1, 2);
    export const fail = () => null.price;`,
  'node_modules/sum/package.json': '{ "main": "." }',
  'node_modules/sum/index.js': 'module.exports = (a, b) => a + b;',
  'node_modules/linter/index.js': '',
  'modules/commonjs/org.newest/1.9.0/org.newest.js': 'module.exports = 9;',
  'modules/commonjs/org.newest/1.10.0/org.newest.js': 'module.exports = require("./part");',
  'modules/commonjs/org.newest/1.10.0/part.js': 'module.exports = 10;',
  'modules/commonjs/org.pinned/1.0.0/org.pinned.js': 'module.exports = 1;',
  'modules/commonjs/org.pinned/2.0.0/org.pinned.js': 'module.exports = 2;',
  'modules/commonjs/org.undeclared/1.0.0/org.undeclared.js': '',
});

function stackOf(call) {
  try {
    call();
  } catch (error) {
    return error.stack;
  }
}

describe.each(PLATFORMS)('%s', (platform) => {
  let app;
  beforeEach(async () => {
    app = await start({ project, platform });
  });

  test('import and export work in alloy.js, controllers and libs', async () => {
    expect(app.Alloy.Globals.four).toBe(4);
    expect(app.text()).toContain('Half is 4');
    const late = app.require('late');
    expect([late.six, late.twice(1), app.global.effect]).toEqual([6, 2, true]);
    expect((await late.lazily()).default(6)).toBe(3);
  });

  test('a script without them stays out of strict mode', () => {
    app.require('sloppy');
    expect(app.global.undeclared).toBe(1);
  });

  test('bootstrap scripts run before the app', () => {
    expect(app.global.order).toEqual(['loaded', 'executed', 'app']);
  });

  test("the project's dependencies load, and its devDependencies do not", () => {
    expect(app.require('@shop/cart').total).toBe(3);
    expect(() => app.require('linter')).toThrow('not found: linter. A build leaves out devDependencies.');
    expect(() => app.require('absent')).toThrow('not installed');
  });

  test('CommonJS modules load in the version that tiapp.xml names, or the newest', () => {
    expect(['org.newest', 'org.pinned'].map(app.require)).toEqual([10, 1]);
    expect(() => app.require('org.undeclared')).toThrow('tiapp.xml names no version');
  });

  test("Ti.App has tiapp.xml's values, and its properties are read-only", async () => {
    const { id, name, version, Properties } = app.Ti.App;
    expect([name, version]).toEqual(['Fish & chips', '2.3.4']);
    expect(id).toBe(platform === 'android' ? 'org.example.droid' : 'org.example.shop');
    Properties.setInt('tries', 4);
    Properties.removeAllProperties();
    expect([Properties.getInt('tries'), Properties.getBool('beta', true)]).toEqual([3, false]);
    expect(Properties.listProperties()).toEqual(['host', 'tries', 'beta']);
    const preset = await start({ project, platform, properties: { host: 'localhost' } });
    expect(preset.Ti.App.Properties.getString('host')).toBe('localhost');
  });

  test("Titanium's built-in modules are there, and no others of Node's", async () => {
    const [path, util, Emitter, assert] = ['path', 'util', 'events', 'assert'].map(app.require);
    expect(path.resolve('a', '../b.txt')).toBe('/b.txt');
    expect(util.format('%s is %d', 'x', 1)).toBe('x is 1');
    expect(util.promisify((done) => done(null, 1))()).toBeInstanceOf(app.global.Promise);
    const heard = jest.fn();
    new (class extends Emitter {})().once('ping', heard).emit('ping', 1);
    expect(heard.mock.calls).toEqual([[1]]);
    expect(new (app.require('stream').Transform)()).toBeInstanceOf(Emitter);
    expect(() => assert(false, 'untrue')).toThrow('untrue');
    expect(app.global.Buffer.from('é').toString('base64')).toBe('w6k=');
    expect(app.require('os').platform()).toBe(app.global.process.platform);
    expect(app.global.process.browser).toBeUndefined();
    for (const name of ['crypto', 'child_process', 'node:path', 'constructor'])
      expect(() => app.require(name)).toThrow('Requested module not found');
  });

  test("fs sees the app's files, not the computer's", async () => {
    const fs = app.require('fs');
    const folder = `${app.Ti.Filesystem.applicationDataDirectory}notes`;
    fs.mkdirSync(folder);
    fs.writeFileSync(`${folder}/a`, 'one');
    fs.appendFileSync(`${folder}/a`, app.global.Buffer.from(' two'));
    fs.renameSync(`${folder}/a`, `${folder}/b`);
    expect(fs.readdirSync(folder)).toEqual(['b']);
    const read = app.require('util').promisify(fs.readFile);
    expect(await read(`${folder}/b`, 'utf8')).toBe('one two');
    expect((await failureOf(read(__filename))).code).toBe('ENOENT');
  });

  test("an uncaught error names the source's lines, and no frame of the simulator", async () => {
    const { message, stack } = await failureOf(app.tap('Fail').then(() => app.idle()));
    expect(message.match(/app\/[\w/.]+:\d+/g)).toEqual([
      'app/lib/maths.js:5',
      'app/controllers/index.js:4',
      'app/controllers/index.js:4',
    ]);
    expect(stack).not.toMatch(/tools.simulator|node:/);
  });

  test('a syntax error that Alloy did not see names its file and line', () => {
    expect(stackOf(() => app.require('garbled'))).toMatch(/garbled\.js:2\b[^]*SyntaxError/);
  });

  test('so does an error in a model, a view or a package', () => {
    const firstFrame = (call) => stackOf(call).split('\n')[1];
    expect(firstFrame(() => app.Alloy.createModel('note').fail())).toContain('app/models/note.js:4');
    expect(firstFrame(() => app.Alloy.createController('bad'))).toContain('app/views/bad.xml');
    expect(firstFrame(app.require('@shop/cart').fail)).toContain('node_modules/@shop/cart/src/cart.js:3');
  });
});

test('an error in TypeScript names the line of the .ts file', async () => {
  const hook = JSON.stringify(require.resolve('nitinol/typescript'));
  const typed = makeProject(
    {
      'alloy.jmk': `task('pre:load', (event, logger) => require(${hook}).buildTypeScript(event, logger, require));`,
      'controllers/index.js': '',
      'controllers/index.ts': `import { check } from '../lib/check';
        interface Unused {
          a: number;
        }

        check(1);`,
      'lib/check.ts': `type Size = number;

        export function check(size: Size): void {

          throw new Error('size ' + size);
        }`,
    },
    false,
  );
  const { message } = await failureOf(start({ project: typed }));
  expect(message).toMatch(/size 1\n.*app\/lib\/check\.ts:5\)\n.*app\/controllers\/index\.ts:6\)/);
});

test.each([
  ['8.3.1.GA', 'number function string'],
  ['9.0.0.GA', 'undefined undefined undefined'],
])("with SDK %s, a controller sees alloy.js's declarations as %s", async (sdk, types) => {
  const old = makeProject(
    {
      'alloy.js': 'var count = 1; function help() {} const { name: [letter] } = { name: "ab" };',
      'controllers/index.js': `$.index.title = [typeof count, typeof help, typeof letter].join(' '); $.index.open();`,
    },
    false,
  );
  writeFiles(old, { 'tiapp.xml': TIAPP.replace('14.0.0.GA', sdk) });
  expect((await start({ project: old })).text()).toBe(types);
});

test('an app for an SDK before 10 has a getter and a setter method for each property', async () => {
  const old = makeProject({}, false);
  writeFiles(old, { 'tiapp.xml': TIAPP.replace('14.0.0.GA', '9.3.2.GA') });
  const { UI, Platform } = (await start({ project: old })).Ti;
  const label = UI.createLabel();
  label.setText('old');
  expect([label.text, label.getText(), Platform.getOsname()]).toEqual(['old', 'old', 'android']);
});

test('an app for an SDK before 10 has the factories that were renamed', async () => {
  const old = makeProject({}, false);
  writeFiles(old, { 'tiapp.xml': TIAPP.replace('14.0.0.GA', '7.5.0.GA') });
  const app = await start({ project: old, platform: 'ios' });
  const { UI } = app.Ti;
  await UI.iOS.createNavigationWindow({ window: UI.createWindow({ title: 'Root' }) }).open();
  expect(app.text()).toBe('Root');
  expect(UI.create2DMatrix().apiName).toBe(UI.createMatrix2D().apiName);
});
