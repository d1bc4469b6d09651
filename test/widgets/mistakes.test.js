const { PLATFORMS, BACKBONES, makeProject, start } = require('../support/app');
const { WIDGETS, show, showLocal, titled } = require('../support/widgets');

describe.each(WIDGETS)('%s', (id) => {
  test('a wrong argument is named', async () => {
    const { app, widget, collection } = await showLocal({}, id, titled('a'));
    const create = (args) => () => app.Alloy.createWidget(id, args);
    expect(() => widget.setCollection(undefined)).toThrow('or null to unbind');
    expect(create({ collection, filter: 'myFunction' })).toThrow('filter must be a function');
    expect(create({ collection: 'posts' })).toThrow('collection="posts" must name a file in app/models');
    expect(create({ children: [app.Ti.UI.createTableView({})] })).toThrow('not a Ti.UI.TableView');
    widget.setCollection(collection, { item: () => {}, row: () => {} });
    expect(app.logs.at(-1).message).toContain('must return an object, not undefined');
  });

  test.each(BACKBONES)(
    'pulling a plain collection with no URL is no error on Backbone %s',
    async (backbone) => {
      const app = await start({ backbone });
      const collection = new app.Alloy.Backbone.Collection(titled('a'));
      const widget = await show(app, id, { collection, pullToRefresh: true });
      await app.pull();
      await app.idle();
      expect([widget.getState(), app.text()]).toEqual(['idle', 'a']);
    },
  );
});

const project = makeProject({
  'config.json': '{ "dependencies": { "nitinol": "1.0" } }',
  'models/post.js': `exports.definition = { extendCollection(Collection) {
    Collection.prototype.sync = (method, posts, options) => setTimeout(() => options.success([{ id: 1 }]), 0);
  } };`,
  'views/index.xml':
    '<Alloy><Window><Widget src="nitinol.list" id="list" collection="post"/></Window></Alloy>',
  'controllers/index.js': `$.list.setCollection(Alloy.Collections.post, { item: (post) => ({ title: 'X' + post.id }) });
    $.index.open();`,
});

test.each(PLATFORMS)("rows of the app's own do not cancel the XML's fetch on %s", async (platform) => {
  const app = await start({ project, platform });
  await app.idle();
  expect(app.rows()).toEqual(['X1']);
});
