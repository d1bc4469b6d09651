const { DEVICES, makeProject, start } = require('../support/app');
const { show, showLocal, titled } = require('../support/widgets');

const declared = makeProject({
  'views/index.xml': `<Alloy><Window><Widget src="nitinol.list" id="list" top="5">
    <ListView defaultItemTemplate="mine"><Templates><ItemTemplate name="mine"><Label bindId="name"/></ItemTemplate></Templates></ListView>
  </Widget></Window></Alloy>`,
  'controllers/index.js': `Alloy.Globals.list = $.list; $.index.open();
    $.list.setCollection(new Backbone.Collection([{ id: 1 }]), { item: (model) => ({ name: { text: 'No. ' + model.id } }) });`,
});

const items = (count, first = 1) =>
  Array.from({ length: count }, (_, index) => ({ properties: { title: `Item ${first + index}` } }));

describe.each(DEVICES)('%s', (_, device) => {
  test('short items choose a ready template, and native items pass as they are', async () => {
    const shapes = [
      { title: 'a' },
      { title: 'b', subtitle: 'sub' },
      { title: 'c', excerpt: 'more', thumbnail: '/c.png' },
      { template: 'title', title: { text: 'd' } },
      { properties: { title: 'e', itemId: 5 } },
    ];
    const { app, widget } = await showLocal(device, 'nitinol.list', titled(...'abcde'), {
      item: (model) => shapes[model.id - 1],
    });
    expect(app.rows()).toEqual(['a', 'b | sub', 'c | more', 'd', 'e']);
    expect(widget.getView().sections[0].items[2]).toMatchObject({
      thumbnail: { image: '/c.png' },
      properties: { accessibilityLabel: 'c, more' },
    });
    const listener = jest.fn();
    widget.on('itemclick', listener);
    await app.tap('e');
    expect(listener.mock.calls[0][0]).toMatchObject({ itemId: 5, itemIndex: 4, model: { id: 5 } });
  });

  test('own templates, from XML', async () => {
    const app = await start({ ...device, project: declared });
    expect([app.rows(), app.Alloy.Globals.list.getView().top]).toEqual([['No. 1'], 5]);
  });

  test('own templates, as an option that stays unchanged', async () => {
    const templates = { mine: { childTemplates: [{ type: 'Ti.UI.Label', bindId: 'name' }] } };
    const { app } = await showLocal(
      device,
      'nitinol.list',
      titled('a'),
      { item: () => ({ template: 'mine', name: { text: 'own' } }) },
      { templates },
    );
    expect([app.rows(), templates]).toEqual([
      ['own'],
      { mine: { childTemplates: [{ type: 'Ti.UI.Label', bindId: 'name' }] } },
    ]);
  });

  test('release: the spinner runs until e.hide is called, unbound', async () => {
    const app = await start(device);
    const widget = await show(app, 'nitinol.list');
    const hides = [];
    widget.on('release', ({ hide }) => hides.push(hide));
    for (const begin of [() => app.pull(), () => void widget.refresh()]) {
      await begin();
      await app.idle();
      expect([app.text(), hides.length]).toEqual(['(refreshing)', 1]);
      hides.pop()({ a: 'model' });
      await app.idle();
      expect(app.text()).toBe('');
    }
  });

  test('end: success, error and done, unbound and with any argument', async () => {
    const app = await start(device);
    const widget = await show(app, 'nitinol.list');
    const events = [];
    widget.on('end', (event) => events.push(event));
    widget.setItems(items(20));
    const answer = async (name, argument) => {
      const callback = events.at(-1)[name];
      callback(argument);
      await app.idle();
    };
    await app.scroll('end');
    await app.scroll('end');
    expect(events).toHaveLength(1);
    widget.appendItems(items(20, 21));
    await answer('success');
    await app.scroll('end');
    await answer('error', { a: 'model' });
    await app.tap(/try again/);
    await answer('done', 'That is all');
    await app.scroll('end');
    expect([events.length, app.text()]).toEqual([3, expect.stringMatching(/Item 40\nThat is all$/)]);
  });

  test('end: a success that adds nothing does not loop', async () => {
    const app = await start(device);
    const widget = await show(app, 'nitinol.list');
    const listener = jest.fn(({ success }) => success());
    widget.on('end', listener);
    widget.setItems(items(2));
    await app.idle();
    expect(listener).toHaveBeenCalledTimes(1);
  });
});
