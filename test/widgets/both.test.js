const { PLATFORMS, makeProject, start } = require('../support/app');
const { WIDGETS, costOf, records, show, showLocal, titled } = require('../support/widgets');

const markup = makeProject({
  'config.json': '{ "dependencies": { "nitinol": "1.0" } }',
  'models/post.js': 'exports.definition = {};',
  'alloy.js': "Alloy.Collections.instance('post').reset([{ id: 1, title: 'Post' }]); Alloy.Globals.log = [];",
  'i18n/de/strings.xml': '<resources><string name="nitinol_empty">Leer</string></resources>',
  'styles/app.tss': '".nitinolStatusText": { color: "red" }',
  'styles/index.tss': '"#table": { top: 20 } "#list": { top: 30 }',
  'views/index.xml': `<Alloy><Window>
    <Require type="widget" src="nitinol.table" id="table" collection="post" separatorColor="blue" onClick="note"/>
    <Widget src="nitinol.list" id="list" collection="post" separatorColor="green" onItemclick="note"/>
  </Window></Alloy>`,
  'controllers/index.js':
    'function note(e) { Alloy.Globals.log.push(e.type + e.model.id); } Alloy.Globals.$ = $; Alloy.Globals.note = note; $.index.open();',
});

describe.each(PLATFORMS)('%s', (platform) => {
  test('from XML, through the umbrella widget: properties, default rows and one registry', async () => {
    const app = await start({ project: markup, platform });
    const { $, log, note } = app.Alloy.Globals;
    const [table, list] = [$.table.getView(), $.list.getView()];
    expect([table.top, table.separatorColor, list.top, list.separatorColor]).toEqual([
      20,
      'blue',
      30,
      'green',
    ]);
    expect(
      [...Object.keys(table), ...Object.keys(list)].filter((key) => /^(__|\$|collection|children)/.test(key)),
    ).toEqual([]);
    expect([app.rows('#table'), app.rows('#list')]).toEqual([['Post'], ['Post']]);
    const rowOf = (index) => app.screen()[0].children[1].children[index].children.find((node) => node.row);
    await app.tap(rowOf(0));
    await app.tap(rowOf(1));
    $.table.removeEventListener('click', note);
    await app.tap(rowOf(0));
    expect(log).toEqual(['click1', 'itemclick1']);
  });

  test('texts come from i18n, and app.tss restyles them', async () => {
    const app = await start({ project: markup, platform, locale: 'de' });
    app.Alloy.Collections.post.reset();
    await app.idle();
    expect(app.text()).toBe('Leer\nLeer');
    expect(
      JSON.stringify(app.screen(), (key, value) =>
        key === 'view' || key.endsWith('View') ? undefined : value,
      ),
    ).toContain('"color":"red"');
  });

  describe.each(WIDGETS)('%s', (id) => {
    const tapEvent = id === 'nitinol.table' ? 'click' : 'itemclick';
    const rowOption = id === 'nitinol.table' ? 'row' : 'item';
    const open = (...args) => showLocal({ platform }, id, ...args);

    test('its folder works alone', async () => {
      const app = await start({ project: makeProject({}, [id]), platform });
      await show(app, id, { collection: new app.Alloy.Backbone.Collection(titled('a')) });
      expect(app.rows()).toEqual(['a']);
    });

    test('listeners may change the registry or throw while it fires', async () => {
      const { app, widget } = await open(titled('a'));
      const calls = [];
      const removed = () => calls.push('removed');
      widget.once(tapEvent, () => {
        widget.off(tapEvent, removed).on(tapEvent, () => calls.push('added'));
        throw new Error('oops');
      });
      widget
        .addEventListener(tapEvent, removed)
        .addEventListener(tapEvent, (event) => calls.push(event.source === widget && event.model.id));
      await app.tap('a');
      await app.tap('a');
      expect(calls).toEqual([1, 1, 'added']);
      expect(app.logs).toEqual([{ level: 'error', message: expect.stringContaining('oops') }]);
    });

    test('two instances share nothing', async () => {
      const { app, widget } = await open(titled('a'));
      const listener = jest.fn();
      widget.on(tapEvent, listener);
      await show(app, id, { collection: new app.Alloy.Backbone.Collection(titled('b')) });
      await app.tap('b');
      expect([app.rows(), listener.mock.calls]).toEqual([['b'], []]);
    });

    test('groupBy and filter follow changes', async () => {
      const models = records(30).map((record) => ({ ...record, kind: record.id > 28 ? 'Last' : 'First' }));
      const { app, collection, widget } = await open(models, {
        groupBy: 'kind',
        filter: (model) => !model.get('hidden'),
      });
      const change = () => {
        collection.get(29).set('kind', 'Middle');
        collection.get(28).set('hidden', true);
      };
      // iOS does not number a table's later sections again, so a new one in between takes a replacement.
      expect((await costOf(app, change)).rows).toBe(platform === 'ios' && id === 'nitinol.table' ? 29 : 1);
      expect(app.text()).toMatch(/^First\nRow 1\n[^]*Row 27\nMiddle\nRow 29\nLast\nRow 30$/);
      widget.setFilter((model) => model.id === 28);
      await app.idle();
      expect(app.text()).toBe('First\nRow 28');
    });

    test('a local search ignores case and accents', async () => {
      const { app } = await open(titled('Café', 'Tea'), { searchable: true });
      await app.search('CAFE');
      expect(app.rows()).toEqual(['Café']);
      await app.search('milk');
      expect(app.text()).toBe('milk\nNo matches');
      await app.search('');
      expect(app.rows()).toEqual(['Café', 'Tea']);
    });

    test("a state can be replaced, and the app's own footer stays", async () => {
      const app = await start({ platform });
      const collection = new app.Alloy.Backbone.Collection();
      const widget = await show(app, id, {
        footerTitle: 'Footer',
        emptyView: app.Ti.UI.createLabel({ text: 'Mine' }),
      });
      widget.setCollection(collection);
      expect(app.text()).toBe('Footer\nMine');
      collection.add({ title: 'a' });
      await app.idle();
      expect(app.text()).toBe('a\nFooter');
    });

    test('text contrasts with the background in both modes', async () => {
      const { app, widget } = await open(titled('a'));
      const lightness = (color) => parseInt(color.slice(1, 3), 16);
      const contrast = () => {
        const row = app.screen()[0].children[1].children[0].children.find((node) => node.row);
        return lightness((row.children[0] ?? row).props.color) - lightness(widget.getView().backgroundColor);
      };
      expect(contrast()).toBeLessThan(-200);
      app.setDark(true);
      await app.idle();
      expect(contrast()).toBeGreaterThan(200);
    });

    test('a row that cannot be made is reported, and the others show', async () => {
      const { app } = await open(titled('a', null), {
        [rowOption]: (model) => ({ title: model.get('title').toUpperCase() }),
      });
      expect([app.rows(), app.logs[0].level]).toEqual([['A', ''], 'error']);
    });

    test('a refresh of a collection without a store ends', async () => {
      const { app, widget } = await open(titled('a'), {}, { pullToRefresh: true });
      await app.pull();
      expect(app.text()).toBe('a');
      expect(() => widget.setCollection([])).toThrow('takes a Backbone collection');
    });
  });
});
