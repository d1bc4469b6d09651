const { PLATFORMS, collectGarbage, makeProject, start } = require('../support/app');

const project = makeProject({
  'models/post.js': 'exports.definition = {};',
  'alloy.js': "Alloy.Collections.instance('post').reset([{ id: 1, title: 'a' }, { id: 2, title: 'b' }]);",
  'views/both.xml': `<Alloy><Window onClose="release">
    <Widget src="nitinol.table" id="table" collection="post" orderAttribute="id" searchable="true" pullToRefresh="true" moving="true" onLongpress="release"/>
    <Widget src="nitinol.list" id="list" collection="post" searchable="true" onItemclick="release"/>
  </Window></Alloy>`,
  'controllers/both.js':
    'function release() { if (!$.args.leak) { $.table.cleanup(); $.list.cleanup(); } $.removeListener(); }',
});

async function openAndClose(app, args) {
  const controller = app.Alloy.createController('both', args);
  controller.getView().open();
  await app.idle();
  expect(app.rows('#list')).toEqual(['a', 'b']);
  await controller.getView().close();
  return [controller.table, controller.list, controller.table.getView(), controller.list.getView()].map(
    (object) => new WeakRef(object),
  );
}

test.each(PLATFORMS)('200 windows with both widgets leave nothing alive on %s', async (platform) => {
  const app = await start({ project, platform });
  // On iOS the first widgets add listeners for dark mode that stay, and hold no widget.
  const references = platform === 'ios' ? await openAndClose(app) : [];
  const before = app.alive();
  for (let round = 0; round < 200; round++) references.push(...(await openAndClose(app)));
  await collectGarbage();
  expect([references.filter((reference) => reference.deref()).length, app.alive()]).toEqual([0, before]);

  // Without cleanup(), the same measures do see a leak.
  const leaked = await openAndClose(app, { leak: true });
  await collectGarbage();
  expect(leaked.every((reference) => reference.deref())).toBe(true);
  expect(app.alive().listeners).toBeGreaterThan(before.listeners);
});
