const { DEVICES, defineModel, makeProject, start } = require('../support/app');
const { costOf, records, show, titled } = require('../support/widgets');

const declared = makeProject({
  'views/index.xml': `<Alloy><Window><Widget src="nitinol.list" id="list" editable="true">
    <ListView defaultItemTemplate="mine"><Templates><ItemTemplate name="mine"><Label bindId="name"/></ItemTemplate></Templates></ListView>
    <ListItem name:text="{:title}" canEdit="{:isOwn}"/>
  </Widget></Window></Alloy>`,
  'controllers/index.js': 'Alloy.Globals.list = $.list; $.index.open();',
});

const ranked = (models) => models.map((model, index) => ({ ...model, rank: index + 1 }));
const SHARE = [{ title: 'Share', identifier: 'share' }];

function record(widget, name) {
  const events = [];
  widget.on(name, (event) => events.push(event));
  return events;
}

describe.each(DEVICES)('%s', (_, device) => {
  const android = device.platform === 'android';

  /** A list on a store that notes each call, and refuses while `store.refuses` is set. */
  async function bound(models, args = {}) {
    const app = await start(device);
    const store = { calls: [], refuses: false };
    const sync = (method, model, options) => {
      store.calls.push(`${method} ${model.get('title')}`);
      if (store.refuses) options.error(new Error('refused'));
      else options.success(method === 'create' ? { id: 999 } : {});
    };
    const { Collection } = defineModel(app, { extendModel: (Model) => void (Model.prototype.sync = sync) });
    const collection = new Collection(models);
    return { app, store, collection, list: await show(app, 'nitinol.list', { collection, ...args }) };
  }

  async function unbound(items, args) {
    const app = await start(device);
    const list = await show(app, 'nitinol.list', args);
    list.setItems(items);
    await app.idle();
    return { app, list };
  }

  describe('with a collection', () => {
    test('each mode allows its gesture only, and an item can opt out', async () => {
      const item = (model) => ({
        title: model.get('title'),
        editable: model.id !== 1,
        moveable: model.id !== 2,
      });
      const { app, list, store } = await bound(titled(...'abc'), { item });
      const refused = (gesture) => expect(gesture).rejects.toThrow(/cannot be/);
      await refused(app.swipeDelete('c'));
      expect([list.editing(true), list.moving()]).toEqual([true, false]);
      await refused(app.drag('c', 0));
      await refused(app.swipeDelete('a'));
      list.editing(false);
      list.moving(true);
      await refused(app.drag('b', 0));
      await refused(app.swipeDelete('c'));
      await app.drag('c', 0);
      list.applyProperties({ moving: false, editing: true, moveable: true });
      await app.drag('a', 0);
      await app.swipeDelete('b');
      expect([app.rows(), store.calls]).toEqual([['a', 'c'], ['delete b']]);
    });

    test.each(['false', '0'])('an item opts out with the text %j', async (no) => {
      const item = (model) => ({ title: model.get('title'), editable: model.id === 1 ? no : 'true' });
      const { app } = await bound(titled(...'ab'), { item, editable: true });
      await expect(app.swipeDelete('a')).rejects.toThrow(/cannot be/);
      await app.swipeDelete('b');
      expect(app.rows()).toEqual(['a']);
    });

    test('a swipe destroys the model, and a refusal puts the row back', async () => {
      const { app, list, store } = await bound(titled(...'abc'), { editable: true });
      const [deletes, errors] = [record(list, 'delete'), record(list, 'error')];
      await app.swipeDelete('b');
      expect(deletes).toMatchObject([{ index: 1, sectionIndex: 0, itemIndex: 1, model: { id: 2 } }]);
      store.refuses = true;
      await app.swipeDelete('a');
      await app.idle();
      expect([app.rows(), errors]).toMatchObject([['a', 'c'], [{ action: 'delete', model: { id: 1 } }]]);
    });

    test('confirmDelete keeps the row until the user agrees', async () => {
      const { app, store } = await bound(titled(...'ab'), { editing: true, confirmDelete: 'Sure?' });
      await app.swipeDelete('a');
      expect([app.rows(), app.text()]).toEqual([['a', 'b'], expect.stringContaining('Sure?')]);
      await app.tap('Cancel');
      expect(store.calls).toEqual([]);
      await app.swipeDelete('a');
      await app.tap('Delete');
      expect([app.rows(), store.calls]).toEqual([['b'], ['delete a']]);
    });

    test.each([false, true])('a drag saves order and group, or goes back (pruning: %s)', async (prunes) => {
      const models = ranked(titled(...'abc')).map((model) => ({ ...model, group: model.id > 1 ? 'Y' : 'X' }));
      const args = { moving: true, groupBy: 'group', orderAttribute: 'rank', pruneSectionsOnEdit: prunes };
      const { app, list, store, collection } = await bound(models, args);
      const moves = record(list, 'move');
      store.refuses = true;
      await app.drag('a', 1);
      await app.idle();
      expect(app.text()).toBe('X\na\nY\nb\nc');
      store.refuses = false;
      await app.drag('a', 1);
      collection.get(3).set('title', 'C');
      await app.idle();
      expect([app.text(), collection.get(1).toJSON()]).toMatchObject([
        'Y\nb\na\nC',
        { group: 'Y', rank: 2.5 },
      ]);
      expect(moves[1]).toMatchObject({ fromIndex: 0, toIndex: 1, model: { id: 1 } });
    });

    test('a change in the middle of a drag hits the right row', async () => {
      const { app, list, collection } = await bound(titled(...'abc'), { moving: true });
      list.on(android ? 'movestart' : 'move', () => collection.get(1).set('title', 'A'));
      await app.drag('a', 2);
      await app.idle();
      expect([app.rows(), collection.pluck('title')]).toEqual([[...'bcA'], [...'bcA']]);
    });

    if (android) {
      test('a drag that a refresh interrupts goes back, and the rows stay true', async () => {
        const { app, list, collection } = await bound(titled(...'abc'), { moving: true });
        list.once('movestart', () => {
          collection.get(1).set('title', 'A');
          list.refresh();
        });
        await app.drag('a', 2);
        await app.idle();
        expect([app.rows(), collection.pluck('title')]).toEqual([[...'Abc'], [...'Abc']]);
      });
    }

    test('taps select instead of clicking, also while editing, and selectAll follows a search', async () => {
      const { app, list, store } = await bound(titled('ant', 'bee', 'bat'));
      const [clicks, selects] = [record(list, 'itemclick'), record(list, 'select')];
      list.editing(true);
      list.selecting(true);
      await app.tap('ant');
      const { accessoryType } = list.getView().sections[0].items[0].properties;
      expect([clicks, selects]).toMatchObject([[], [{ selection: [{ id: 1 }] }]]);
      expect(accessoryType).toBe(app.Ti.UI.LIST_ACCESSORY_TYPE_CHECKMARK);
      list.selecting(false);
      list.search('b');
      list.selectAll();
      await list.deleteSelected();
      list.search('');
      await list.add({ title: 'cod' }, { at: 0 });
      await app.idle();
      expect(app.rows()).toEqual(['cod', 'ant']);
      expect(store.calls).toEqual(['delete bee', 'delete bat', 'create cod']);
    });

    test('a lazy list deletes a whole selection without drawing it, and spares what opts out', async () => {
      const item = (model) => ({ title: model.get('title'), editable: model.id !== 250 });
      const { app, list } = await bound(records(300), { lazy: true, item });
      const deletes = record(list, 'delete');
      const { rows } = await costOf(app, () => (list.selectAll(), list.deleteSelected()));
      expect([app.rows(), deletes.length, deletes[0]]).toMatchObject([['Row 250'], 299, { itemIndex: 299 }]);
      expect(rows).toBeLessThanOrEqual(100);
    });

    test('a drag in a lazy, grouped list leaves the undrawn rows in their order', async () => {
      const groupBy = (model) => `G${model.id % 2}`;
      const { app } = await bound(records(100), { lazy: true, moving: true, groupBy });
      await app.drag('Row 1', 1);
      await app.scroll('end');
      await app.idle();
      expect(app.rows().slice(0, 2)).toEqual(['Row 3', 'Row 1']);
      expect(app.rows().slice(50)).toEqual(records(50).map(({ id }) => `Row ${id * 2}`));
    });

    test('swipe actions fire one event, beside a Delete that still asks', async () => {
      const swipeActions = (model) => (model.id === 3 ? [] : SHARE);
      const { app, list, store } = await bound(titled(...'abc'), { swipeActions, confirmDelete: true });
      const actions = record(list, 'editaction');
      await app.swipeAction('b', 'Share');
      await expect(app.swipeAction('c', 'Share')).rejects.toThrow(/Share/);
      await expect(app.swipeDelete('a')).rejects.toThrow(/cannot be deleted/);
      list.applyProperties({ editable: true });
      await app.idle();
      await app.swipeAction('a', 'Delete');
      expect(store.calls).toEqual([]);
      await app.tap('Delete');
      expect(app.rows()).toEqual(['b', 'c']);
      expect(actions).toMatchObject([
        { identifier: 'share', action: 'Share', itemIndex: 1, model: { id: 2 } },
      ]);
      expect(() => list.setCollection(null, { swipeActions: ['Share'] })).toThrow(/objects with a title/);
    });

    test('a declared item with an own template edits, and opts out by a placeholder', async () => {
      const app = await start({ ...device, project: declared });
      const collection = new (defineModel(app, {}).Collection)([
        { title: 'a', isOwn: true },
        { title: 'b', isOwn: false },
      ]);
      app.Alloy.Globals.list.setCollection(collection);
      await expect(app.swipeDelete('b')).rejects.toThrow(/cannot be deleted/);
      await app.swipeDelete('a');
      expect([app.rows(), collection.length]).toEqual([['b'], 1]);
    });
  });

  describe('without a collection', () => {
    const items = (...titles) => titles.map((title) => ({ title, properties: { itemId: title } }));

    test('swipes, drags and confirmations name their item', async () => {
      const args = { editing: true, moveable: true, confirmDelete: true, pruneSectionsOnEdit: true };
      const { app, list } = await unbound(items(...'abc'), args);
      list.getView().appendSection(app.Ti.UI.createListSection({ items: [{ properties: { title: 'd' } }] }));
      list.mark();
      const [deletes, moves] = [record(list, 'delete'), record(list, 'move')];
      await app.drag('a', 2);
      await app.swipeDelete('d');
      await app.tap('Cancel');
      await app.swipeDelete('c');
      await app.tap('Delete');
      expect(app.rows()).toEqual([...'bad']);
      expect([moves, deletes]).toMatchObject([
        [{ itemId: 'a', fromIndex: 0, toIndex: 2 }],
        [{ itemId: 'c', index: 1 }],
      ]);
    });

    test('a delete listener may replace the items', async () => {
      const { app, list } = await unbound(items(...'abc'), { editable: true });
      list.on('delete', ({ item, index }) => list.setItems(items(`${item.title.text}${index}`)));
      await app.swipeDelete('b');
      expect(app.rows()).toEqual(['b1']);
    });

    test("selecting gives back the app's own look, and selectAll spares what a search hides", async () => {
      const many = records(30).map(({ title }) => ({ title, properties: { accessoryType: 0 } }));
      const { app, list } = await unbound(many);
      const before = list.getView().sections[0].items[1].properties;
      list.selecting(true);
      await app.tap('Row 2');
      expect(list.getSelection().map(({ properties }) => properties)).toEqual([before]);
      list.selecting(false);
      expect(list.getView().sections[0].items[1].properties).toEqual(before);
      list.search('2');
      list.selectAll();
      await list.deleteSelected();
      list.search('');
      expect(app.rows()).toEqual(many.map(({ title }) => title).filter((title) => !title.includes('2')));
      list.selectAll();
      expect(await costOf(app, () => list.deleteSelected())).toEqual({ rows: 0, calls: 1 });
      expect(app.rows()).toEqual([]);
    });

    test('swipe actions get the item, and each item is sent once', async () => {
      const { app, list } = await unbound([], {
        swipeActions: (item) => [{ title: `Call ${item.title.text}` }],
      });
      expect((await costOf(app, () => list.setItems(items(...'ab')))).rows).toBe(2);
      const actions = record(list, 'editaction');
      await app.swipeAction('b', 'Call b');
      expect(actions).toMatchObject([{ identifier: 'Call b', itemId: 'b', itemIndex: 1 }]);
    });
  });

  describe("the ListView's own editing", () => {
    const item = (model) => ({
      title: model.get('title'),
      properties: model.id > 1 ? { canEdit: true, canMove: true } : {},
    });

    test('reaches only the items that ask for it, and leaves the collection to the app', async () => {
      const { app, list, store, collection } = await bound(titled(...'abcd'), { editing: true, item });
      const [deletes, moves] = [record(list, 'delete'), record(list, 'move')];
      await expect(app.swipeDelete('a')).rejects.toThrow(/cannot be deleted/);
      await app.swipeDelete('b');
      await app.drag('d', 1);
      expect([app.rows(), collection.pluck('title'), store.calls]).toEqual([[...'adc'], [...'abcd'], []]);
      expect([deletes, moves]).toMatchObject([
        [{ model: { id: 2 } }],
        [{ model: { id: 4 }, targetItemIndex: 1 }],
      ]);
      list.applyProperties({ editing: false });
      expect([list.getView().editing, list.editing()]).toEqual([false, false]);
    });

    test('lets a delete listener destroy the model', async () => {
      const { app, list, store } = await bound(titled(...'abc'), { editing: true, item });
      list.on('delete', ({ model }) => model.destroy());
      await app.swipeDelete('b');
      await app.idle();
      expect([app.rows(), store.calls]).toEqual([['a', 'c'], ['delete b']]);
    });

    test('leaves items as they were given', async () => {
      const given = [...'ab'].map((title) => ({ properties: { title, itemId: title, canEdit: true } }));
      const { app, list } = await unbound(given, { editing: true });
      const deletes = record(list, 'delete');
      await app.swipeDelete('a');
      expect([list.getView().sections[0].items, deletes[0].itemId]).toEqual([given.slice(1), 'a']);
    });
  });
});
