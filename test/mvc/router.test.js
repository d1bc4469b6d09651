const { PLATFORMS, collectGarbage, makeProject, start } = require('../support/app');
const { gate } = require('../support/server');

const project = makeProject({
  'controllers/index.js': '',
  'models/post.js': 'exports.definition = {};',
  'alloy.js': "Alloy.Collections.instance('post').add({ title: 'Row' });",
  'views/home/detail.xml':
    '<Alloy><Window title="Detail" onClose="closed"><Label id="label" onClick="closed"/><Widget src="nitinol.list" collection="post"/></Window></Alloy>',
  'controllers/home/detail.js': `function closed() { Alloy.Globals.closed = true; }
    exports.update = (model) => ($.label.text = model);
    exports.update($.args.model);
    Alloy.Globals.onCreate?.($);`,
});

describe.each(PLATFORMS)('%s', (platform) => {
  let app, mvc, UI;
  const open = (stack = mvc) => stack.routes.map(({ action }) => action).join(' ');

  beforeEach(async () => {
    app = await start({ project, platform });
    [mvc, UI] = [app.require('/nitinol/mvc'), app.Ti.UI];
    const show = function (...values) {
      return this.view('Text', [this.route.action, ...values].join(':'));
    };
    mvc.Controllers.HomeController = {
      A: show,
      B: show,
      C: show,
      Detail(text) {
        return this.view('Detail', text);
      },
      Quiet() {},
      async Slow(ready, text) {
        return (await ready, this.view('Text', text));
      },
      Change(text) {
        this.update(text);
      },
    };
    mvc.Views.Home = { Text: (text) => UI.createLabel({ text }) };
    mvc.mapRoute('Alias', 'go/{first}/{second}', { controller: 'Home', action: 'C', second: 0 });
    mvc.mapRoute('Default', '{controller}.{action}.{id}', { controller: 'Home', action: 'A', id: 'none' });
  });

  async function shown(step) {
    await step();
    await app.idle();
    return app.text();
  }

  test('routes: defaults, dots or slashes, aliases, and explicit arguments first', async () => {
    const texts = [];
    for (const args of [[], ['Home'], ['Home.B.7'], ['/Home/B/a.b'], ['go.x'], ['Home.B.7', 'given'], ['A']])
      texts.push(await shown(() => mvc.action(...args)));
    expect(texts).toEqual(['A:none', 'A:none', 'B:7', 'B:a.b', 'C:x:0', 'B:given', 'A']);
    expect(() => mvc.action('Home.constructor')).toThrow(
      /no route leads to "Home.constructor". Routes: Alias \(go.*Actions: Home.A, /,
    );
    expect(() => mvc.mapRoute('Bad', '{action}')).toThrow('needs {controller}');
  });

  const hosts = {
    'plain windows': () => mvc,
    'a NavigationWindow': () => {
      const navigation = UI.createNavigationWindow({ window: UI.createWindow({}) });
      return (navigation.open(), mvc.stack(navigation));
    },
    'a tab': () => {
      const tab = UI.createTab({ window: UI.createWindow({}) });
      return (UI.createTabGroup({ tabs: [tab] }).open(), mvc.stack(tab));
    },
  };

  test.each(Object.keys(hosts))(
    'in %s: A, B, back, B again; an open route unwinds and refreshes',
    async (host) => {
      const stack = hosts[host]();
      const back = () => (platform === 'ios' && host === 'plain windows' ? stack.back() : app.back());
      for (const route of ['Home.A', 'Home.B']) await shown(() => stack.action(route));
      expect([await shown(back), open(stack)]).toEqual(['A:none', 'A']);
      for (const route of ['B', 'Quiet', 'C']) await shown(() => stack.action(route));
      expect(open(stack)).toBe('A B C');
      expect([await shown(() => stack.action('A', 'again')), open(stack)]).toEqual(['A:again', 'A']);
    },
  );

  test('each tab has a stack of its own', async () => {
    const tabs = ['One', 'Two'].map((title) => UI.createTab({ title }));
    const [one, two] = tabs.map((tab) => mvc.stack(tab));
    one.start('Home.A');
    two.start('Home.B');
    await shown(() => UI.createTabGroup({ tabs }).open());
    await app.tap('Two');
    expect(await shown(() => two.action('Home.A.2'))).toContain('A:2');
    expect([open(one), open(two)]).toEqual(['A', 'B A']);
  });

  test('going to a route whose window is closing opens it anew', async () => {
    let window;
    mvc.layout = function (ui) {
      return ((window = this.window), ui);
    };
    for (const route of ['Home.A', 'Home.B']) await shown(() => mvc.action(route));
    expect(await shown(() => (window.close(), mvc.action('Home.B.2')))).toBe('B:2');
  });

  test('an asynchronous action shows a loading state, and a stale one never renders', async () => {
    const isLoading = () =>
      app.screen()[0].children[1].children.some(({ props }) => props.accessibilityLabel === 'Loading…');
    const [first, second, third, fourth] = [gate(), gate(), gate(), gate()];
    await shown(() => void mvc.start('Home.Slow', first, 'first'));
    expect(isLoading()).toBe(true);
    expect([await shown(first.open), isLoading()]).toEqual(['first', false]);
    mvc.action('Slow', second, 'stale');
    await shown(() => mvc.action('B'));
    mvc.action('Slow', third, 'stale');
    await shown(() => mvc.back());
    mvc.action('Slow', fourth, 'stale');
    await mvc.action('Slow', undefined, 'latest');
    expect([await shown(() => [second, third, fourth].map((each) => each.open())), isLoading()]).toEqual([
      'latest',
      false,
    ]);
    await expect(mvc.action('Slow', Promise.reject(new Error('down')))).rejects.toThrow('down');
    expect([isLoading(), app.logs.length]).toEqual([false, 1]);
  });

  test('a layout wraps every view, a partial has none, and update stays in the window', async () => {
    mvc.layout = function (ui) {
      const frame = UI.createView({});
      frame.add([this.partial('Text', 'Menu'), ui]);
      return frame;
    };
    await shown(() => mvc.start());
    expect(await shown(() => mvc.action('Change', 'new'))).toBe('Menu\nnew');
    expect(await shown(() => mvc.action('Detail', 'one'))).toBe('Detail\nMenu\none\nRow');
    const onCreate = (app.Alloy.Globals.onCreate = jest.fn());
    expect([await shown(() => mvc.action('Change', 'two')), onCreate.mock.calls.length]).toEqual([
      'Detail\nMenu\ntwo\nRow',
      0,
    ]);
    expect([await shown(() => mvc.action('Detail', 'three')), open()]).toEqual([
      'Detail\nMenu\nthree\nRow',
      'A Detail',
    ]);
  });

  test('render can be replaced or wrapped', async () => {
    const original = mvc.render;
    mvc.render = jest.fn();
    mvc.start('Home.B.1');
    expect([mvc.render.mock.calls[0][0].text, mvc.render.mock.calls[0][1], await shown(() => {})]).toEqual([
      'B:1',
      { controller: 'Home', action: 'B', id: '1' },
      '',
    ]);
    mvc.render = (ui, route) => original(ui, route, { title: 'Wrapped' });
    expect(await shown(() => mvc.action('A'))).toBe('Wrapped\nA');
  });

  test('200 rounds in and back leave no window or listener alive', async () => {
    const stack = hosts['a NavigationWindow']();
    await shown(() => stack.start());
    // On iOS the first widget adds listeners for dark mode, which all share and which stay.
    for (const route of ['Detail', 'A']) await shown(() => stack.action(route));
    const [before, references] = [app.alive(), []];
    app.Alloy.Globals.onCreate = (controller) =>
      references.push(new WeakRef(controller), new WeakRef(controller.getView()));
    for (let round = 0; round < 200; round++) {
      app.Alloy.Globals.closed = false;
      await shown(() => stack.action('Detail', round));
      await shown([() => app.back(), () => stack.back(), () => stack.action('A')][round % 3]);
      expect(app.Alloy.Globals.closed).toBe(true);
    }
    await collectGarbage();
    expect([
      references.length,
      references.filter((reference) => reference.deref()).length,
      app.alive(),
    ]).toEqual([400, 0, before]);
  });

  test('bind keeps 0, empty text and false; bindAttribute works both ways until unbound', async () => {
    const field = UI.createTextField({ hintText: 'Name' });
    const value = mvc.bind(field, 12);
    expect([value(), ...[0, '', false].map((each) => (value(each), value()))]).toEqual([12, 0, '', false]);

    const model = new app.Alloy.Backbone.Model({ name: 'a' });
    const unbind = mvc.bindAttribute(field, model, 'name');
    mvc.Views.Home.Text = () => field;
    expect([await shown(() => mvc.start()), await shown(() => model.set('name', 0))]).toEqual(['a', '0']);
    await app.type('Name', 'typed');
    unbind();
    await app.type('Name', 'later');
    expect(model.get('name')).toBe('typed');
  });
});
