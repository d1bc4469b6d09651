const { MATRIX, restModel, start } = require('../support/app');
const { serveStore } = require('../support/store');
const { WIDGETS, costOf, records, show } = require('../support/widgets');

describe.each(MATRIX)('%s', (_, device) => {
  test.each(WIDGETS)('%s of 1,000 rows sends only what changed', async (id) => {
    const app = await start(device);
    const store = await serveStore(records(1000));
    const collection = new (restModel(app, { URL: store.url }).Collection)();
    const widget = await show(app, id);
    widget.setCollection(collection);
    const cost = async (change) => {
      const measured = await costOf(app, change);
      expect(app.rows()).toEqual(collection.pluck('title'));
      return measured;
    };

    expect(await cost(() => widget.refresh())).toEqual({ rows: 1000, calls: 1 });
    expect(await cost(() => collection.fetch())).toEqual({ rows: 0, calls: 0 });
    expect(await cost(() => collection.fetch({ reset: true }))).toEqual({ rows: 0, calls: 0 });
    expect(await cost(() => collection.at(500).set('title', 'Edited'))).toEqual({ rows: 1, calls: 1 });
    expect(await cost(() => collection.at(500).set('unseen', 1))).toEqual({ rows: 0, calls: 0 });
    expect(await cost(() => collection.add({ title: 'New' }, { at: 300 }))).toEqual({ rows: 1, calls: 1 });
    expect(await cost(() => collection.at(300).save())).toEqual({ rows: 0, calls: 0 });
    expect(await cost(() => collection.remove(collection.at(7)))).toEqual({ rows: 0, calls: 1 });
    const move = () => collection.reset([...collection.toJSON().slice(1), collection.at(0).toJSON()]);
    expect(await cost(move)).toEqual({ rows: 1, calls: 2 });
    expect(await cost(() => records(20, 2000).forEach((record) => collection.add(record)))).toEqual({
      rows: 20,
      calls: 1,
    });
    collection.comparator = (model) => (model.id * 7919) % 1021;
    expect(await cost(() => collection.sort())).toEqual({ rows: 1020, calls: 1 });
  });

  test.each(WIDGETS)('%s appends a fetched page of 20 in one call', async (id) => {
    const app = await start(device);
    const store = await serveStore(records(1020));
    const collection = new (restModel(app, { URL: store.url, paging: { size: 1000 } }).Collection)();
    const widget = await show(app, id, { collection });
    expect(await costOf(app, () => widget.loadMore())).toEqual({ rows: 20, calls: 1 });
  });
});
