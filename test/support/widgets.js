const { defineModel, start } = require('./app');

const WIDGETS = ['nitinol.table', 'nitinol.list'];

const records = (count, first = 1) =>
  Array.from({ length: count }, (_, index) => ({ id: first + index, title: `Row ${first + index}` }));
const titled = (...titles) => titles.map((title, index) => ({ id: index + 1, title }));

/** Shows a new widget in a window of its own. */
async function show(app, id, args = {}) {
  const widget = app.Alloy.createWidget(id, args);
  const window = app.Ti.UI.createWindow({});
  window.add(widget.getView());
  window.open();
  await app.idle();
  return widget;
}

/** A bound widget on a collection that has no store. */
async function showLocal(device, id, models, options, args) {
  const app = await start(device);
  const collection = new (defineModel(app, {}).Collection)(models);
  const widget = await show(app, id, args);
  widget.setCollection(collection, options);
  await app.idle();
  return { app, collection, widget };
}

/** What one change costs: the rows sent, and the calls that change rows or sections. */
async function costOf(app, change) {
  app.resetCalls();
  await change();
  await app.idle();
  const { rowsSent, byName } = app.calls();
  const changing = Object.entries(byName).filter(([name]) =>
    /\.(append|insert|update|replace|delete|set(Data|Items)|sections=|data=)/.test(name),
  );
  return { rows: rowsSent, calls: changing.reduce((sum, [, count]) => sum + count, 0) };
}

/** The nodes of one type on the screen. */
function nodesOf(app, type) {
  const flatten = (node) => [node, ...node.children.flatMap(flatten)];
  return app
    .screen()
    .flatMap(flatten)
    .filter((node) => node.type === type);
}

module.exports = { WIDGETS, costOf, nodesOf, records, show, showLocal, titled };
