const { DEVICES, makeProject, restModel, start } = require('../support/app');
const { serveStore } = require('../support/store');
const { WIDGETS, costOf, records, show, showLocal } = require('../support/widgets');

const declared = makeProject({
  'models/post.js': `exports.definition = { config: {} };`,
  'views/index.xml': `<Alloy><Collection src="post"/><Window layout="vertical">
    <Widget src="nitinol.list" id="ready" collection="post">
      <ListItem title:text="{:title}" subtitle:text="By {: author.name }{:missing}" itemId="{:id}"/>
    </Widget>
    <Widget src="nitinol.list" id="own" collection="post">
      <ListView defaultItemTemplate="post"><Templates>
        <ItemTemplate name="post"><Label bindId="heading"/></ItemTemplate>
      </Templates></ListView>
      <ListItem heading:text="{:title}!"/>
    </Widget>
  </Window></Alloy>`,
  'controllers/index.js': `Alloy.Globals.screen = $; $.index.open();`,
});

describe.each(DEVICES)('%s', (_, device) => {
  const scroll = async (app) => (await app.scroll('end'), app.idle());

  describe.each(WIDGETS)('a lazy %s', (id) => {
    const maker = id === 'nitinol.list' ? 'item' : 'row';

    test('renders and sends only the first screens, and more near the end', async () => {
      const make = jest.fn((model) => ({ title: model.get('title') }));
      const { app, collection, widget } = await showLocal(device, id, []);
      collection.reset(records(2000), { silent: true });
      const { rows } = await costOf(app, () =>
        widget.setCollection(collection, { lazy: true, [maker]: make }),
      );
      expect([rows, make.mock.calls.length, app.logs]).toEqual([80, 80, []]);
      expect((await costOf(app, () => scroll(app))).rows).toBe(80);
      expect((await costOf(app, () => collection.at(1500).set('title', 'Far'))).rows).toBe(0);
      expect((await costOf(app, () => collection.add({ title: 'Top' }, { at: 0 }))).rows).toBe(1);
      expect(app.rows()).toEqual(collection.pluck('title').slice(0, 160));
    });

    test('searches, groups and scrolls in the whole collection', async () => {
      const groupBy = (model) => (model.id % 2 ? 'Odd' : 'Even');
      const { app, widget } = await showLocal(device, id, records(500), { lazy: true, groupBy });
      expect(app.text()).not.toContain('Even');
      if (maker === 'item') widget.scrollToItem(1, 10);
      else widget.scrollToIndex(260);
      expect(app.rows()[260]).toBe('Row 22');
      widget.search('Row 49');
      await app.idle();
      expect(app.rows()).toHaveLength(11);
      expect((await costOf(app, () => widget.search(''))).rows).toBeLessThanOrEqual(80);
    });

    test('shows what it has before it loads the next page', async () => {
      const app = await start(device);
      const store = await serveStore(records(150));
      const collection = new (restModel(app, { URL: store.url, paging: { size: 100 } }).Collection)();
      await show(app, id, { collection, lazy: true });
      const seen = [[app.rows().length, store.requests.length]];
      for (let turn = 0; turn < 2; turn++) {
        await scroll(app);
        seen.push([app.rows().length, store.requests.length]);
      }
      expect(seen.join(' ')).toBe('80,1 100,1 150,2');
    });

    test('is suggested once for a long collection', async () => {
      const { app, collection } = await showLocal(device, id, records(1001));
      collection.add({ title: 'More' });
      await app.idle();
      expect(app.logs).toMatchObject([{ message: expect.stringContaining('lazy') }]);
    });
  });

  test("a lazy table's indexes and selection mean the whole collection", async () => {
    const row = (model) => ({ title: model.get('title'), editable: model.id !== 250 });
    const { app, collection, widget } = await showLocal(device, 'nitinol.table', records(300), {
      lazy: true,
      row,
    });
    await widget.updateRow(200, { title: 'Far' });
    await widget.deleteRow(collection.get(299));
    expect([collection.get(201).get('title'), collection.length, app.rows().length]).toEqual([
      'Far',
      299,
      80,
    ]);
    widget.selectAll();
    collection.reset(collection.toJSON());
    await app.idle();
    expect([widget.getSelection(), app.rows().length]).toEqual([collection.models, 80]);
    await widget.deleteSelected();
    expect(collection.pluck('id')).toEqual([250]);
  });

  test('a ListItem in the tag is filled from each model', async () => {
    const app = await start({ ...device, project: declared });
    const { ready, own } = app.Alloy.Globals.screen;
    const posts = app.Alloy.Collections.post;
    posts.reset([{ id: 7, title: '{:id} $&', author: { name: 'Desk' } }]);
    await app.idle();
    expect([app.rows(ready.getView()), app.rows(own.getView())]).toEqual([
      ['{:id} $& | By Desk'],
      ['{:id} $&!'],
    ]);
    own.setCollection(posts, { transform: (post) => ({ title: post.id }) });
    expect(app.rows(own.getView())).toEqual(['7!']);
  });
});
