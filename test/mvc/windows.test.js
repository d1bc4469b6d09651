const { DEVICES, collectGarbage, start } = require('../support/app');
const { gate } = require('../support/server');

describe.each(DEVICES)('%s', (_, device) => {
  let app, mvc, UI, stack, windows, cleaned;
  const open = () => stack.routes.map(({ action }) => action).join(' ');

  /** What the user sees once all has settled, and the routes that the router takes to be open. */
  async function after(step) {
    await step();
    await app.idle();
    return `${app.text()} / ${open()}`;
  }

  async function visit(...actions) {
    for (const action of actions) await after(() => stack.action(`Home.${action}`));
  }

  beforeEach(async () => {
    app = await start(device);
    [mvc, UI, windows, cleaned] = [app.require('/nitinol/mvc'), app.Ti.UI, {}, []];
    stack = mvc;
    const show = function (text = this.route.action) {
      return this.view('Text', text);
    };
    mvc.Controllers.Home = {
      A: show,
      B: show,
      C: show,
      async Slow(ready) {
        return (await ready, this.view('Text', 'Slow'));
      },
    };
    mvc.Views.Home = {
      Text(text) {
        windows[this.route.action] = this.window;
        this.onClose(() => cleaned.push(text));
        return UI.createLabel({ text });
      },
    };
    mvc.mapRoute('Default', '{controller}.{action}');
  });

  const hosts = {
    'plain windows': () => mvc,
    'a NavigationWindow'(window = UI.createWindow({})) {
      const navigation = UI.createNavigationWindow({ window });
      return (navigation.open(), mvc.stack(navigation));
    },
    'a tab'() {
      const tab = UI.createTab({ window: UI.createWindow({}) });
      return (UI.createTabGroup({ tabs: [tab] }).open(), mvc.stack(tab));
    },
  };

  describe.each(Object.keys(hosts))('in %s', (host) => {
    beforeEach(() => void (stack = hosts[host]()));

    test('back closes the top window, even one that has not opened yet', async () => {
      await visit('A', 'B');
      expect(await after(() => stack.back())).toBe('A / A');
      expect(await after(() => (stack.action('B'), stack.back()))).toBe('A / A');
      expect(cleaned).toEqual(['B', 'B']);
    });

    test('a switch to dark cleans up nothing, and going back still does', async () => {
      await visit('A', 'B', 'C');
      expect([await after(() => app.setDark(true)), cleaned]).toEqual(['C / A B C', []]);
      expect([await after(() => windows.C.close()), cleaned]).toEqual(['B / A B', ['C']]);
    });

    test('unwinding closes a window whose activity is destroyed', async () => {
      await visit('A', 'B', 'C');
      await after(() => app.setDark(true));
      expect(await after(() => stack.action('A', 'again'))).toBe('again / A');
      expect(cleaned.sort()).toEqual(['A', 'B', 'C']);
    });

    const moments = {
      'at once': (navigate) => navigate(),
      'as it loses the focus': (navigate) => once(windows.B, 'blur', navigate),
      'as the one below gets the focus': (navigate) => once(windows.A, 'focus', navigate),
    };
    function once(window, type, listener) {
      const heard = () => (window.removeEventListener(type, heard), void listener());
      window.addEventListener(type, heard);
    }

    describe.each(Object.keys(moments))('when a window closes, a navigation %s', (moment) => {
      test.each([
        ['B', 'new', 'new / A B'],
        ['C', 'new', 'new / A C'],
        ['Slow', undefined, 'Slow / A Slow'],
      ])('to %s is kept', async (action, argument, expected) => {
        await visit('A', 'B');
        const ready = gate();
        windows.B.close();
        moments[moment](() => void stack.action(action, argument ?? ready));
        await app.idle();
        expect(await after(ready.open)).toBe(expected);
        expect(await after(() => stack.back())).toBe('A / A');
      });
    });

    test('closing a window just after it was rendered again does not bring it back', async () => {
      await visit('A', 'B');
      expect(await after(() => (stack.action('B', 'new'), windows.B.close()))).toBe('A / A');
    });

    test('an action whose window the user has left does not render', async () => {
      await visit('A', 'B');
      const ready = gate();
      await after(() => void stack.action('Slow', ready));
      once(windows.A, 'focus', ready.open);
      expect(await after(() => windows.B.close())).toBe('A / A');
    });
  });

  test.each([
    ['the stack', () => {}],
    [
      "the app's own render",
      () =>
        (mvc.render = (ui, { action }) => (windows[action].add(ui), windows[action].open(), windows[action])),
    ],
  ])("with %s, neither a drawer's close nor a switch to dark cleans a view up", async (_, setUp) => {
    setUp();
    await visit('A', 'B');
    await after(() => windows.B.children[0].fireEvent('close', { bubbles: true, drawer: 'left' }));
    await after(() => app.setDark(true));
    expect(cleaned).toEqual([]);
    await after(() => windows.B.close());
    expect(cleaned).toEqual(['B']);
  });

  function ownWindow(props) {
    mvc.Views.Home.Text = (text) => {
      const window = UI.createWindow(props);
      window.add(UI.createLabel({ text }));
      return window;
    };
  }

  test.each([[false], [true]])('a window in the safe area is refreshed (layout: %s)', async (hasLayout) => {
    ownWindow({ extendSafeArea: false });
    if (hasLayout) mvc.layout = (ui) => UI.createView({ children: [UI.createLabel({ text: 'Menu' }), ui] });
    for (const text of ['one', 'two', 'three'])
      expect(await after(() => mvc.action('Home.A', text))).toBe(`${hasLayout ? 'Menu\n' : ''}${text} / A`);
  });

  test("a view's window without a colour leaves the host's colour", async () => {
    const root = UI.createWindow({ backgroundColor: 'teal' });
    stack = hosts['a NavigationWindow'](root);
    ownWindow({ title: 'Own' });
    await visit('A');
    expect([root.title, root.backgroundColor]).toEqual(['Own', 'teal']);
  });

  test('a window lets go of the views that it showed before', async () => {
    const references = [];
    mvc.layout = (ui) => (references.push(new WeakRef(ui)), ui);
    await visit('A', 'A', 'A');
    await collectGarbage();
    expect(references.map((reference) => Boolean(reference.deref()))).toEqual([false, false, true]);
  });
});
