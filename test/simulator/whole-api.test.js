const { launch } = require('nitinol/testing');
const { PLATFORMS, makeProject, start } = require('../support/app');
const { TIAPP, writeFiles } = require('../support/project');

const MODULES = `<modules>
  <module>ti.map</module><module platform="android">only.android</module><module>hyperloop</module>
</modules></ti:app>`;

const project = makeProject(
  {
    'lib/places.js': `import Maps, { createView } from 'ti.map';
      export const show = () => [Maps.NORMAL_TYPE, createView({ mapType: Maps.SATELLITE_TYPE })];`,
    'lib/buzz.js': 'exports.buzz = () => Ti.Media.vibrate([0, 50]);',
    'assets/semantic.colors.json': '{ "ink": { "light": "#111111", "dark": "#eeeeee" } }',
  },
  false,
);
writeFiles(project, { 'tiapp.xml': TIAPP.replace('</ti:app>', MODULES) });

describe.each(PLATFORMS)('%s', (platform) => {
  const android = platform === 'android';
  const open = (options) => start({ project, platform, strict: false, ...options });
  async function show(app, view) {
    const window = app.Ti.UI.createWindow();
    window.add(view);
    window.open();
    await app.idle();
  }

  test('constants have their types and values, and differ from their fellows', async () => {
    const app = await open();
    const { UI } = app.Ti;
    expect([UI.UNIT_DIP, UI.BLEND_MODE_XOR, UI.INPUT_BUTTONMODE_ALWAYS]).toEqual([
      'dip',
      25,
      android ? 1 : 3,
    ]);
    const made = [UI.ATTRIBUTE_FONT, UI.ATTRIBUTE_LINK, UI.BUTTON_STYLE_FILLED];
    expect(made.map((value) => typeof value)).toEqual(['number', 'number', 'number']);
    expect(new Set(made).size).toBe(3);
    expect(typeof UI.AUTOFILL_TYPE_EMAIL).toBe('string');
    expect(app.unsimulated()).toEqual([]);
  });

  test('everyday calls give something that the next line can use', async () => {
    const app = await open({ locale: 'fr-CA' });
    const { Ti, global } = app;
    await show(app, [Ti.Media.createAudioPlayer(), Ti.UI.createLabel({ text: 'Here' })]);
    expect(app.text()).toBe('Here');
    const link = android ? Ti.Android.currentActivity.intent.data : Ti.App.arguments.url;
    expect(link).toBe(android ? null : undefined);
    const file = Ti.Filesystem.getFile(Ti.Filesystem.applicationDataDirectory, 'a');
    expect(file.open(Ti.Filesystem.MODE_WRITE).apiName).toBe('Ti.Filesystem.FileStream');
    expect(Ti.Utils.base64decode('YWI=').toArrayBuffer().byteLength).toBe(2);
    global.console.count('taps');
    expect(JSON.stringify(app.logs)).toContain('taps: 1');
    Ti.Locale.setLanguage('de');
    expect([Ti.Locale.currentLanguage, Ti.Locale.currentCountry]).toEqual(['de', 'CA']);
  });

  test("a native module's state does not pass for true", async () => {
    const module = (await open()).require('ti.map');
    expect([module.loggedIn, module.accessToken, module.isSupported()]).toEqual([false, null, false]);
    expect(module.fetchToken()).toBeUndefined();
  });

  test('a name that Titanium or the platform lacks is undefined', async () => {
    const { Ti } = await open();
    const lacking = [Ti.Nothing, Ti.UI.createNothing, Ti.UI.iPhone, Ti.UI.createLabel().setText];
    expect([...lacking, Ti.Media.hasAudioPermissions]).toEqual(Array(5).fill(undefined));
    expect(['createEmailDialog' in Ti.UI, 'createNothing' in Ti.UI]).toEqual([true, false]);
    const ofIos = [Ti.App.iOS, Ti.UI.iPad, Ti.UI.createDashboardView, Ti.UI.createWindow().hideNavBar];
    const ofAndroid = [Ti.App.Android, Ti.Geolocation.Android, Ti.UI.HINT_TYPE_ANIMATED];
    expect(ofIos.map(Boolean)).toEqual(ofIos.map(() => !android));
    expect(ofAndroid.map(Boolean)).toEqual(ofAndroid.map(() => android));
  });

  test('an app for SDK 9 has what SDK 10 removed', async () => {
    const old = makeProject({}, false);
    writeFiles(old, { 'tiapp.xml': TIAPP.replace('14.0.0', '9.3.2') });
    const { Ti } = await open({ project: old });
    expect([Ti.Media.hasAudioPermissions(), Ti.Gesture.getPortrait()]).toEqual([false, true]);
  });

  test('Ti.App keeps properties of the app', async () => {
    const { App } = (await open()).Ti;
    expect(App.basket).toBeUndefined();
    App.basket = [1];
    App.total = () => 5;
    expect([App.basket, App.total()]).toEqual([[1], 5]);
  });

  test('every factory works, and each view holds properties and children and takes taps', async () => {
    const app = await open();
    const surface = require('../../dist/tools/simulator/broad/api/titanium.json');
    const made = Object.keys(surface).flatMap((apiName) => {
      const module = apiName.split('.').reduce((parent, name) => parent?.[name], app.global);
      return Object.entries(JSON.parse(surface[apiName]).members)
        .filter(([name, { type }]) => /^create/.test(name) && /^Ti\.UI\./.test(type) && module?.[name])
        .map(([name]) => module[name]({ mine: name }));
    });
    expect(made.length).toBeGreaterThan(40);
    expect(made.filter((proxy) => !proxy.mine && proxy.apiName !== 'Ti.UI.Matrix')).toEqual([]);

    for (const name of ['MaskedImage', android ? 'CardView' : 'BlurView']) {
      const module = name === 'MaskedImage' ? app.Ti.UI : (app.Ti.UI.Android ?? app.Ti.UI.iOS);
      const view = module[`create${name}`]();
      const tapped = jest.fn();
      view.add(app.Ti.UI.createLabel({ text: name }));
      view.addEventListener('click', tapped);
      await show(app, view);
      await app.tap(name);
      expect(tapped).toHaveBeenCalledTimes(1);
    }
  });

  test('the camera and location are denied, and each use is listed once', async () => {
    const app = await open();
    const { Media, Geolocation } = app.Ti;
    const [success, error, located] = [jest.fn(), jest.fn(), jest.fn()];
    expect([Media.isCameraSupported, Media.hasCameraPermissions(), Media.hasCameraPermissions()]).toEqual([
      false,
      false,
      false,
    ]);
    Media.showCamera({ success, error });
    Geolocation.getCurrentPosition(located);
    Geolocation.addEventListener('location', success);
    const asked = Geolocation.requestLocationPermissions().catch(({ message }) => message);
    expect(error).not.toHaveBeenCalled();
    await app.idle();
    expect(success).not.toHaveBeenCalled();
    for (const callback of [error, located])
      expect(callback.mock.calls).toMatchObject([[{ success: false, code: -1 }]]);
    expect(await asked).toBe('Ti.Geolocation.requestLocationPermissions is not simulated');
    expect(app.unsimulated()).toEqual([
      'Ti.Media.isCameraSupported',
      'Ti.Media.hasCameraPermissions',
      'Ti.Media.showCamera',
      'Ti.Geolocation.getCurrentPosition',
      'Ti.Geolocation event location',
      'Ti.Geolocation.requestLocationPermissions',
    ]);
  });

  test('small everyday members do their work', async () => {
    const app = await open();
    const { Gesture, Network, UI, XML } = app.Ti;
    expect([Gesture.portrait, Gesture.orientation]).toEqual([true, UI.PORTRAIT]);
    expect(Network.decodeURIComponent(Network.encodeURIComponent('a&b é'))).toBe('a&b é');
    expect(Network.encodeURIComponent('a&b')).toBe('a%26b');
    expect(UI.convertUnits('1in', UI.UNIT_DIP)).toBe(160);
    const ink = UI.fetchSemanticColor('ink');
    expect(android ? ink : ink.toHex()).toBe(android ? 'ink' : '#111111');
    UI.Clipboard.setText('copied');
    expect([UI.Clipboard.hasText(), UI.Clipboard.getData('text/plain')]).toEqual([true, 'copied']);
    expect(XML.parseString('<a><b>c</b></a>').getElementsByTagName('b').item(0).textContent).toBe('c');
    expect(() => XML.parseString('plain')).toThrow('not valid XML');

    const view = UI.createView();
    view.add(UI.createLabel({ text: 'last' }));
    view.insertAt({ view: UI.createLabel({ text: 'old' }), position: 0 });
    view.replaceAt({ view: UI.createLabel({ text: 'first' }), position: 0 });
    expect(view.children.map(({ text }) => text)).toEqual(['first', 'last']);
    expect(app.unsimulated()).toEqual([]);
  });

  test("the platform's own modules answer", async () => {
    const app = await open();
    const { Android, App } = app.Ti;
    if (android) {
      const intent = Android.createIntent({ action: Android.ACTION_SEND });
      intent.putExtra(Android.EXTRA_TEXT, 'hello');
      expect([intent.action, intent.getStringExtra('android.intent.extra.TEXT')]).toEqual([
        'android.intent.action.SEND',
        'hello',
      ]);
      Android.currentActivity.startActivity(intent);
      expect(Android.R.drawable.ic_menu_add).not.toBe(Android.R.drawable.ic_menu_edit);
      expect(App.Android.R.string.app_name).toEqual(expect.any(Number));
      expect(app.unsimulated()).toEqual([
        'Ti.Android.Activity.startActivity',
        'Ti.Android.R',
        'Ti.App.Android.R',
      ]);
    } else {
      App.iOS.registerUserNotificationSettings({ types: [App.iOS.USER_NOTIFICATION_TYPE_ALERT] });
      expect(App.iOS.currentUserNotificationSettings.types).toEqual([]);
      expect(app.unsimulated()).toContain('Ti.App.iOS.registerUserNotificationSettings');
    }
  });

  test('a declared native module is inert and listed, and any other is not found', async () => {
    const app = await open();
    const [normal, map] = app.require('places').show();
    expect(map.mapType).not.toBe(normal);
    map.addAnnotation(app.require('ti.map').createAnnotation({ title: 'Here' }));
    expect([map.region, app.require('ti.map').isGooglePlayServicesAvailable()]).toEqual([undefined, false]);
    map.add(app.Ti.UI.createLabel({ text: 'On the map' }));
    await show(app, map);
    expect(app.text()).toContain('On the map');
    expect(app.unsimulated()).toEqual([
      'ti.map',
      'ti.map.createView',
      'ti.map.createAnnotation',
      'ti.map.View.addAnnotation',
      'ti.map.isGooglePlayServicesAvailable',
    ]);
    const Activity = app.require('android.app.Activity');
    expect(new Activity().getTitle()).toBeUndefined();
    expect(() => app.require(android ? 'ti.other' : 'only.android')).toThrow('Requested module not found');
  });

  test("a strict launch has no stand-ins but the test's own", async () => {
    const mine = { NORMAL_TYPE: 1 };
    const app = await open({ strict: true, modules: { 'ti.own': mine } });
    expect(app.require('ti.own')).toBe(mine);
    expect(() => app.require('ti.map')).toThrow('Requested module not found: ti.map');
    expect((await open({ modules: { 'ti.map': mine } })).require('ti.map')).toBe(mine);
  });

  test('any method can be replaced in beforeStart', async () => {
    const vibrate = jest.fn();
    const beforeStart = ({ Ti }) => {
      Ti.Media.vibrate = vibrate;
      Ti.Platform.createUUID = () => 'fixed';
    };
    const app = await open({ beforeStart });
    app.require('buzz').buzz();
    expect([vibrate.mock.calls, app.Ti.Platform.createUUID()]).toEqual([[[[0, 50]]], 'fixed']);
    expect(app.unsimulated()).toEqual([]);
  });

  test('any method can be spied on, and restored', async () => {
    const app = await open();
    const { Ti } = app;
    const label = Ti.UI.createLabel();
    const methods = [
      [Ti.UI, 'createView'],
      [label, 'hide'],
      [Ti.Media, 'vibrate'],
      [app.require('ti.map'), 'createView'],
    ];
    for (const [owner, name] of methods) {
      const spy = jest.spyOn(owner, name);
      owner[name]();
      expect(spy).toHaveBeenCalledTimes(1);
      spy.mockRestore();
      owner[name]();
      expect(jest.isMockFunction(owner[name])).toBe(false);
    }
    expect(label.visible).toBe(false);
  });
});

test('modules must be an object', () =>
  expect(launch({ project, modules: ['ti.map'] })).rejects.toThrow('modules must be an object'));
