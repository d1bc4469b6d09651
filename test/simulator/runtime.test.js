const { launch } = require('nitinol/testing');
const { PLATFORMS, makeProject, start } = require('../support/app');
const { tempDir } = require('../support/cleanup');

const project = makeProject(
  {
    'lib/probe.js': `
    exports.types = () => [typeof URL, typeof fetch, typeof queueMicrotask, typeof TextDecoder, typeof [].at, typeof Object.hasOwn];
    exports.load = (name) => require(name);
    exports.lose = () => { Promise.reject(new Error('lost')); };
    exports.crash = () => setTimeout(() => { throw new Error('boom'); }, 50);`,
    'lib/pick.js': 'module.exports = "file";',
    'lib/pick/pick.js': 'module.exports = "packaged";',
    'lib/folder/index.js': 'module.exports = require("./data").value;',
    'lib/folder/data.json': '{ "value": 3 }',
    'i18n/de/strings.xml': '<resources><string name="hello">Hallo &amp; so</string></resources>',
  },
  false,
);

describe.each(PLATFORMS)('%s', (platform) => {
  test('the app has nothing of Node, and no built-in newer than V8 8.8', async () => {
    const probe = (await start({ project, platform })).require('probe');
    expect(new Set(probe.types())).toEqual(new Set(['undefined']));
    expect(() => probe.load('http')).toThrow('Requested module not found: http');
  });

  test("require follows Titanium's rules", async () => {
    const { load } = (await start({ project, platform })).require('probe');
    expect(['pick', '/pick', './pick', 'folder'].map(load)).toEqual(['packaged', 'file', 'file', 3]);
  });

  test('a missing API fails by name', async () => {
    const { Ti } = await start({ project, platform });
    expect(() => Ti.Geolocation).toThrow('Ti.Geolocation is not simulated');
    expect(() => Ti.UI.createDashboardView()).toThrow('Ti.UI.createDashboardView is not simulated');
    expect(() => Ti.UI.createLabel().setText('x')).toThrow(/setText is not a function/);
  });

  test('an uncaught error or a lost rejection fails idle() or close()', async () => {
    const app = await start({ project, platform });
    app.require('probe').crash();
    await expect(app.idle()).rejects.toThrow(/Uncaught error in the app: Error: boom\n.*probe\.js/);
    app.require('probe').lose();
    await expect(app.close()).rejects.toThrow(/Lost rejection in the app: Error: lost/);
  });

  test('properties outlive a launch only with the same dataDir', async () => {
    const dataDir = tempDir();
    (await start({ project, platform, dataDir })).Ti.App.Properties.setObject('a', { b: [1] });
    expect((await start({ project, platform, dataDir })).Ti.App.Properties.getObject('a')).toEqual({
      b: [1],
    });
    expect((await start({ project, platform })).Ti.App.Properties.getObject('a')).toBeNull();
  });

  test('taps bubble, dialogs take the touches, and the screen reads as text', async () => {
    const app = await start({ project, platform, locale: 'de-DE' });
    const { UI } = app.Ti;
    const window = UI.createWindow({ title: 'Top' });
    window.add([UI.createLabel({ textid: 'hello' }), UI.createLabel({ text: 'Hidden', visible: false })]);
    window.addEventListener('click', () => app.global.alert('Tapped'));
    await window.open();
    expect(app.text()).toBe('Top\nHallo & so');
    await app.tap('Hallo & so');
    expect(app.text()).toContain('Alert\nTapped\nOK');
    await expect(app.tap('Hallo & so')).rejects.toThrow(/No view matching Hallo & so/);
    await app.tap('OK');
    expect(app.text()).not.toContain('Tapped');
  });

  test('native calls are counted by name', async () => {
    const app = await start({ project, platform });
    app.resetCalls();
    const label = app.Ti.UI.createLabel({ text: 'a' });
    label.text += 'b';
    expect(app.calls()).toEqual({
      total: 3,
      rowsSent: 0,

      byName: { 'Ti.UI.createLabel': 1, 'Ti.UI.Label.text': 1, 'Ti.UI.Label.text=': 1 },
    });
  });
});

test('idle() skips short timers, and advance() long ones, with Date in step', async () => {
  const app = await start({ project });
  const { setTimeout, Date } = app.global;
  const [began, fired] = [Date.now(), []];
  for (const delay of [60_000, 1500]) setTimeout(() => fired.push(delay), delay);
  await app.idle();
  expect(fired).toEqual([1500]);
  await app.advance(60_000);
  expect(fired).toEqual([1500, 60_000]);
  expect(new Date() - began).toBeGreaterThanOrEqual(61_500);
});

test('launch names what is wrong', async () => {
  await expect(launch({ project, platform: 'web' })).rejects.toThrow('platform must be "android" or "ios"');
  await expect(launch({ project: tempDir() })).rejects.toThrow('it has no tiapp.xml');
  await expect(
    launch({ project: makeProject({ 'controllers/index.js': 'var = ;' }, false) }),
  ).rejects.toThrow(/could not compile[^]*index\.js/);
  await expect(
    launch({ project: makeProject({ 'controllers/index.js': 'nothing();' }, false) }),
  ).rejects.toThrow('nothing is not defined');
});

test('advance runs a timer that a promise under way is about to set', async () => {
  const app = await start();
  let fired = false;
  void Promise.resolve().then(() => app.global.setTimeout(() => (fired = true), 30_000));
  await app.advance(31_000);
  expect(fired).toBe(true);
});
