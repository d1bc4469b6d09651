const { DEVICES, makeProject, restModel, start } = require('../support/app');
const { textOf } = require('../support/manual');
const { loadSource } = require('../support/source');
const { serveStore } = require('../support/store');
const { WIDGETS, nodesOf, records, show, showLocal, titled } = require('../support/widgets');

const declared = makeProject({
  'views/index.xml': `<Alloy><Window>
    <Widget src="nitinol.list" id="list" searchable="true"><ListView headerTitle="Top" footerTitle="End" backgroundColor="#000"/></Widget>
  </Window></Alloy>`,
  'controllers/index.js': `Alloy.Globals.list = $.list; $.list.setCollection(new Backbone.Collection()); $.index.open();`,
});

const titles = (names) => [...names].map((title) => ({ title }));
const grouped = (...pairs) => pairs.map(([group, title]) => ({ id: title, title, group }));
const brightness = (color) => parseInt(color.slice(1, 3), 16);

describe.each(DEVICES)('%s', (_, device) => {
  const android = device.platform === 'android';

  async function showPaged(id, count, options) {
    const app = await start(device);
    const store = await serveStore(records(count));
    const collection = new (restModel(app, { URL: store.url, paging: { size: 40 } }).Collection)();
    const widget = await show(app, id, { collection, ...options });
    const scroll = async (index) => (await app.scroll(index), app.idle());
    return { app, store, collection, widget, scroll };
  }

  describe.each(WIDGETS)('%s', (id) => {
    const tapEvent = id === 'nitinol.table' ? 'click' : 'itemclick';

    test('default rows show their titles', async () => {
      const { app } = await showLocal(device, id, titled('a', 'b'));
      expect(app.rows()).toEqual(['a', 'b']);
    });

    test('new sections keep their order, and later calls and taps find the right rows', async () => {
      const models = [
        ...records(20).map((record) => ({ ...record, group: 'A' })),
        ...grouped(['Y', 'y'], ['Z', 'z']),
      ];
      const { app, collection, widget } = await showLocal(device, id, models, { groupBy: 'group' });
      const tapped = [];
      widget.on(tapEvent, ({ model }) => tapped.push(model.id));
      collection.add(grouped(['B', 'b'], ['C', 'c']), { at: 20 });
      await app.idle();
      collection.get('y').set('title', 'y2');
      await app.idle();
      await app.tap('b');
      expect([app.text().split('Row 20\n')[1], tapped]).toEqual(['B\nb\nC\nc\nY\ny2\nZ\nz', ['b']]);
      collection.remove(collection.get('b'));
      await app.idle();
      collection.get('c').set('title', 'c2');
      await app.idle();
      expect(app.rows().slice(20)).toEqual(['c2', 'y2', 'z']);
    });

    test.each([
      [
        'it is taken out of its window',
        (window, view) => window.remove(view),
        (window, view) => window.add(view),
      ],
      ['its window is closed', (window) => window.close(), (window) => window.open()],
    ])('it follows the collection while %s', async (_when, leave, comeBack) => {
      const { app, collection, widget } = await showLocal(device, id, records(20));
      const [view, window] = [widget.getView(), widget.getView().parent];
      leave(window, view);
      await app.idle();
      collection.add({ title: 'New' }, { at: 3 });
      await app.idle();
      collection.at(5).set('title', 'Edited');
      await app.idle();
      comeBack(window, view);
      await app.idle();
      expect(app.rows()).toEqual(collection.pluck('title'));
    });

    test('the search field keeps the keyboard while the rows change, and only the widget filters', async () => {
      const { app } = await showLocal(device, id, titled('Café', 'Tea'), { searchable: true });
      await app.search('cafe');
      await app.idle();
      expect([app.rows(), nodesOf(app, 'SearchBar')[0].view.focused]).toEqual([['Café'], true]);
    });

    test('titles hide neither the search bar nor the status, whenever they are given', async () => {
      const args = { headerTitle: 'Top', footerTitle: 'End' };
      const { app, widget } = await showLocal(device, id, [], { searchable: true }, args);
      expect(app.text()).toBe('Search\nTop\nEnd\nNothing here yet');
      widget.applyProperties({ headerTitle: 'Up', footerTitle: 'Down' });
      await app.idle();
      expect(app.text()).toBe('Search\nUp\nDown\nNothing here yet');
    });

    test('binding after the layout, and binding again, keep one search bar and the status', async () => {
      const { app, widget, collection } = await showLocal(device, id, [], {}, { searchable: true });
      for (const next of [collection, null, collection]) {
        widget.setCollection(next);
        await app.idle();
        expect(app.text()).toBe(next ? 'Search\nNothing here yet' : 'Search');
      }
    });

    test('an app in another language gets the English texts', async () => {
      const { app } = await showLocal({ ...device, locale: 'fr' }, id, [], { searchable: true });
      expect(app.text()).toBe('Search\nNothing here yet');
    });

    test('paging goes on when the end is already in view', async () => {
      const { store, scroll, widget, app } = await showPaged(id, 120, { loadAhead: 25 });
      store.records = records(40);
      await widget.refresh();
      await scroll('end');
      store.records = records(120);
      await widget.refresh();
      await app.idle();
      await scroll('end');
      expect(app.rows().length).toBeGreaterThanOrEqual(80);
    });

    test('a late echo of the spinner is no second refresh, and a pull still is one', async () => {
      const app = await start(device);
      const collection = new app.Alloy.Backbone.Collection(titled('a'));
      collection.fetch = jest.fn(({ success }) => success());
      const widget = await show(app, id, { collection, pullToRefresh: true });
      await widget.refresh();
      await app.idle();
      expect([collection.fetch.mock.calls.length, app.text()]).toEqual([1, 'a']);
      await app.pull();
      await app.idle();
      expect([collection.fetch.mock.calls.length, app.text()]).toEqual([2, 'a']);
    });

    test("making it does not read the view's background, which would build the view on Android", async () => {
      const app = await start(device);
      app.Alloy.createWidget(id, {});
      expect(Object.keys(app.calls().byName).filter((name) => name.endsWith('.backgroundColor'))).toEqual([]);
    });

    test("cleaning one up leaves another following the system's mode", async () => {
      const { app, widget } = await showLocal(device, id, titled('a'));
      (await show(app, id)).cleanup();
      app.setDark(true);
      await app.idle();
      expect(brightness(widget.getView().backgroundColor)).toBeLessThan(50);
    });

    test.each([
      ['with', (widget) => widget.cleanup],
      ['without', (widget) => () => widget.cleanup()],
    ])(
      'cleanup %s the close event outlives a switch to dark mode, and not a real close',
      async (_how, listenerOf) => {
        const { app, widget, collection } = await showLocal(device, id, titled('a'));
        const window = widget.getView().parent;
        window.addEventListener('close', listenerOf(widget));
        app.setDark(true);
        await app.idle();
        collection.add({ title: 'b' });
        await app.idle();
        expect(app.rows()).toEqual(['a', 'b']);
        window.close();
        await app.idle();
        expect(widget.getCollection()).toBeUndefined();
      },
    );
  });

  describe('list', () => {
    test('a ListView in its tag keeps its titles and its colour', async () => {
      const app = await start({ ...device, project: declared });
      await app.idle();
      expect(app.text()).toBe('Search\nTop\nEnd\nNothing here yet');
      app.Alloy.Globals.list.getCollection().add({ title: 'a' });
      await app.idle();
      const [{ props }] = nodesOf(app, 'ListItem');
      expect([props.title, props.backgroundColor, brightness(props.color) > 200]).toEqual([
        'a',
        'transparent',
        true,
      ]);
    });

    test("cells show the list's own background, and thumbnails are cropped, not stretched", async () => {
      const models = [{ title: 'a', thumbnail: '/a.png' }];
      const { app } = await showLocal(device, 'nitinol.list', models, {}, { backgroundColor: '#000' });
      expect(nodesOf(app, 'ListItem')[0].props.backgroundColor).toBe('transparent');
      expect(nodesOf(app, 'ImageView')[0].props.scalingMode).toBe(app.Ti.Media.IMAGE_SCALING_ASPECT_FILL);
    });
  });

  describe('table', () => {
    const id = 'nitinol.table';
    async function showPlain(rows, args) {
      const app = await start(device);
      const table = await show(app, id, args);
      table.setData(typeof rows === 'function' ? rows(app.Ti.UI) : rows);
      await app.idle();
      return { app, table };
    }
    function section(UI, props, names) {
      const made = UI.createTableViewSection(props);
      for (const title of names) made.add(UI.createTableViewRow({ title }));
      return made;
    }

    test('rows can be swiped away, new ones too, and the footer cannot', async () => {
      const { app, collection } = await showLocal(device, id, [], {}, { editing: true });
      await expect(app.swipeDelete('Nothing here yet')).rejects.toThrow('No row matching');
      collection.add({ title: 'a' });
      collection.add({ title: 'b' });
      await app.idle();
      await app.swipeDelete('b');
      expect(collection.pluck('title')).toEqual(['a']);
    });

    test('after a swipe, edits reach the right row', async () => {
      const { app, collection } = await showLocal(device, id, records(20), {}, { editing: true });
      await app.swipeDelete('Row 1');
      collection.get(3).set('title', 'Edited');
      await app.idle();
      expect(app.rows()).toEqual(collection.pluck('title'));
    });

    test("after a swipe or a change of sections, the app's own row calls reach the right row", async () => {
      const { app, table } = await showPlain(
        (UI) => [section(UI, {}, 'a'), section(UI, {}, 'bcd'), section(UI, {}, 'e')],
        { editing: true },
      );
      const steps = [
        () => app.swipeDelete('b'),
        () => app.swipeDelete('a'),
        () => table.insertSectionBefore(0, section(app.Ti.UI, {}, 'x')),
        () => table.deleteSection(0),
      ];
      const seen = [];
      for (const [index, step] of steps.entries()) {
        await step();
        table.updateRow(1, { title: String(index) });
        await app.idle();
        seen.push(app.rows().join(''));
      }
      expect(seen).toEqual(['a0de', '01e', 'x21e', '23e']);
    });

    test('paging goes on after editing is switched on, and with a tall first row', async () => {
      const row = (model) => ({ title: model.get('title'), height: model.id % 10 === 1 ? 300 : 40 });
      const { app, widget, scroll } = await showPaged(id, 120, { row });
      await scroll(12);
      expect(app.rows()).toHaveLength(40);
      widget.editing(true);
      await app.idle();
      await scroll('end');
      expect(app.rows()).toHaveLength(80);
    });

    test('paging goes on with sections, and not before the end is near', async () => {
      const { app, scroll } = await showPaged(id, 120, { groupBy: (model) => Math.ceil(model.id / 4) });
      await scroll(2);
      // Where Android names no section, a page too early is better than none.
      if (!android || !device.otherReading) expect(app.rows()).toHaveLength(40);
      await scroll('end');
      expect(app.rows().length).toBeGreaterThanOrEqual(80);
    });

    test("the app's own rows stay readable in both modes", async () => {
      const { app, table } = await showPlain((UI) => [{ title: 'a' }, UI.createTableViewRow({ title: 'b' })]);
      // Android picks a colour that stands out by itself.
      const contrasts = () =>
        nodesOf(app, 'TableViewRow').map(
          ({ props }) =>
            !props.color ||
            Math.abs(brightness(props.color) - brightness(table.getView().backgroundColor)) > 200,
        );
      for (const dark of [true, false]) {
        app.setDark(dark);
        await app.idle();
        table.appendRow({ title: 'c' });
        expect(contrasts()).not.toContain(false);
      }
    });

    test.each([
      ['a row with an arrow', { hasChild: true }, {}],
      ['a row with a detail button', { hasDetail: true }, {}],
      ['a row with an image', { rightImage: '/a.png' }, {}],
      ['a row that can be dragged', {}, { moving: true }],
      ['a row that can be deleted', {}, { editing: true }],
    ])('%s shows that it is selected, and then looks as before', async (_which, props, args) => {
      const plain = await showPlain([{ title: 'a', ...props }], args);
      const bound = await showLocal(device, id, titled('a'), { row: () => ({ title: 'a', ...props }) }, args);
      for (const { app, table = bound.widget } of [plain, bound]) {
        const look = () => {
          const [node] = nodesOf(app, 'TableViewRow');
          const { hasCheck, backgroundColor, hasChild, hasDetail, rightImage } = node.props;
          const marks = [
            hasCheck || backgroundColor,
            hasChild,
            hasDetail,
            rightImage,
            node.row.owner.canMove(node.row.place),
          ];
          return marks.map(Boolean);
        };
        const before = look();
        table.selectAll();
        await app.idle();
        expect([before[0], look()[0]]).toEqual([false, true]);
        table.selecting(false);
        await app.idle();
        expect(look()).toEqual(before);
      }
    });

    test('renaming a row that is off the screen scrolls there and brings the keyboard', async () => {
      const { app, widget } = await showLocal(device, id, records(50));
      widget.rename(40);
      await app.idle();
      expect(nodesOf(app, 'TextField')[0].view.focused).toBe(true);
    });

    test('a rename takes a correction that comes only with Return', async () => {
      const { app, widget, collection } = await showLocal(device, id, titled('a'));
      widget.rename(0);
      await app.idle();
      await app.type('Name', 'teh');
      nodesOf(app, 'TextField')[0].view.emit('return', { value: 'the' });
      await app.idle();
      expect(collection.pluck('title')).toEqual(['the']);
    });

    test('a longpress listener does not stop a drag', async () => {
      const { app, table } = await showPlain(titles('ab'));
      const listener = jest.fn();
      table.on('longpress', listener);
      await app.longPress('a');
      table.moving(true);
      await app.drag('a', 1);
      expect([app.rows(), listener.mock.calls.length]).toEqual([['b', 'a'], 1]);
    });

    test("rowHeight counts, and appending keeps the section's footer", async () => {
      const { app, table } = await showPlain((UI) => [section(UI, { footerTitle: 'Sum' }, 'a')], {
        rowHeight: 56,
      });
      table.appendRow({ title: 'b' });
      const [{ props }] = nodesOf(app, 'TableView');
      expect([app.text(), props.rowHeight ?? props.minRowHeight]).toEqual(['a\nb\nSum', 56]);
    });

    test('a confirmation waits while the app is in the background', async () => {
      const { app, table } = await showPlain(titles('ab'), { confirmDelete: true });
      table.selectAll();
      const deleting = table.deleteSelected();
      app.pause();
      app.resume();
      await app.tap('Delete');
      await deleting;
      expect(app.rows()).toEqual([]);
    });
  });
});

test.each(WIDGETS)('%s falls back to the very texts of its strings.xml', (id) => {
  const { ENGLISH } = loadSource('lib/widget/texts.ts');
  const strings = [...textOf(`widgets/${id}/i18n/en/strings.xml`).matchAll(/name="nitinol_(\w+)">([^<]*)/g)];
  expect(strings.length).toBeGreaterThan(8);
  expect(ENGLISH).toMatchObject(Object.fromEntries(strings.map(([, name, text]) => [name, text])));
});

describe.each(DEVICES)('%s', (_, device) => {
  test("selectAll spares the app's own rows that a search hides", async () => {
    const app = await start(device);
    const table = await show(app, 'nitinol.table', { searchable: true, filterAttribute: 'title' });
    table.setData(titles(['Milk', 'Bread', 'Oat milk']));
    await app.search('milk');
    table.selectAll();
    await table.deleteSelected();
    await app.search('');
    await app.idle();
    expect(app.rows()).toEqual(['Bread']);
  });

  test.each([false, true])(
    'a drag to the last loaded place stays before the next page',
    async (integerOrder) => {
      const rows = records(4).map((record) => ({ ...record, position: record.id }));
      const options = { orderAttribute: 'position', integerOrder };
      const { app, collection, widget } = await showLocal(device, 'nitinol.table', rows, options);
      collection.hasMore = true;
      widget.moving(true);
      await app.drag('Row 2', 3);
      await app.idle();
      collection.add({ id: 5, title: 'Row 5', position: 5 });
      await app.idle();
      expect(collection.sort().pluck('id')).toEqual([1, 3, 4, 2, 5]);
    },
  );

  test.each([false, true])('added rows do not push loaded ones among the next page', async (integerOrder) => {
    const rows = records(4).map((record) => ({ ...record, position: record.id }));
    const options = { orderAttribute: 'position', integerOrder };
    const { app, collection, widget } = await showLocal(device, 'nitinol.table', rows, options);
    collection.hasMore = true;
    await widget.add({ title: 'Third' }, { at: 2 });
    await widget.add({ title: 'Last' });
    widget.moving(true);
    await app.idle();
    await app.drag('Row 2', 4);
    await app.idle();
    collection.add({ id: 5, title: 'Row 5', position: 5 });
    expect(collection.sort().pluck('title')).toEqual([
      'Row 1',
      'Third',
      'Row 3',
      'Row 4',
      'Row 2',
      'Row 5',
      'Last',
    ]);
  });

  test.each(WIDGETS)('%s: a header view takes the place of a title, and back', async (id) => {
    const { app, widget } = await showLocal(device, id, titled('a'), {}, { headerTitle: 'Old' });
    widget.applyProperties({ headerView: app.Ti.UI.createLabel({ text: 'View' }) });
    await app.idle();
    expect(app.text()).toBe('View\na');
    widget.applyProperties({ headerTitle: 'New' });
    await app.idle();
    expect(app.text()).toBe('New\na');
  });

  test('a search finds letters that have no accent to strip', async () => {
    const names = { lodz: 'Łódź', ore: 'Øre', strasse: 'Straße', IŞIK: 'Işık', oeuvre: 'Œuvre' };
    const { app, widget } = await showLocal(device, 'nitinol.list', titled(...Object.values(names)));
    for (const [query, name] of Object.entries(names)) {
      widget.search(query);
      await app.idle();
      expect(app.rows()).toEqual([name]);
    }
  });
});
