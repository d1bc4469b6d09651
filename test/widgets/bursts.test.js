const fc = require('fast-check');
const { DEVICES, start } = require('../support/app');
const { WIDGETS, costOf, nodesOf, records, show, showLocal } = require('../support/widgets');

const MOST_CALLS = 12;
const scrollPosition = (app) =>
  [...nodesOf(app, 'TableView'), ...nodesOf(app, 'ListView')][0].view.firstVisible;

describe.each(DEVICES)('%s', (_, device) => {
  describe.each(WIDGETS)('%s', (id) => {
    test('any burst takes at most 12 calls, and ends equal to the collection', async () => {
      const app = await start(device);
      const widget = await show(app, id);
      const change = fc.tuple(fc.constantFrom('edit', 'add', 'remove', 'regroup', 'rank'), fc.nat(999));
      let lastId = 1000;
      const run = async (groups, changes) => {
        const collection = new app.Alloy.Backbone.Collection(
          records(300).map((record) => ({
            ...record,
            rank: record.id,
            group: Math.ceil((record.id * groups) / 300),
          })),
        );
        widget.setCollection(collection, { groupBy: 'group', orderAttribute: 'rank' });
        await app.idle();
        const { calls } = await costOf(app, () => {
          for (const [action, number] of changes) {
            const model = collection.at(number % collection.length);
            if (action === 'edit') model.set('title', `Edit ${++lastId}`);
            if (action === 'regroup') model.set('group', ++lastId);
            if (action === 'rank') model.set('rank', number / 3);
            if (action === 'remove') collection.remove(model);
            if (action === 'add')
              collection.add(
                { ...model.toJSON(), id: ++lastId, title: `New ${lastId}` },
                { at: number % 200 },
              );
          }
        });
        expect(calls).toBeLessThanOrEqual(MOST_CALLS);
        const sections = new Map();
        for (const { title, group } of collection.toJSON())
          sections.set(group, [...(sections.get(group) ?? []), title]);
        expect(app.rows()).toEqual([...sections.values()].flat());
      };
      await fc.assert(
        fc.asyncProperty(fc.constantFrom(1, 5, 60), fc.array(change, { maxLength: 30, size: 'max' }), run),
        { seed: 12, numRuns: 30 },
      );
    });

    test('scattered edits are one replacement, which keeps the scroll position', async () => {
      const { app, collection } = await showLocal(device, id, records(1000));
      await app.scroll(400);
      const edit = () => collection.each((model, index) => index % 5 || model.set('title', 'Edited'));
      expect(await costOf(app, edit)).toEqual({ rows: 1000, calls: 1 });
      expect([app.calls().rowsVisited, scrollPosition(app)]).toEqual([1000, 400]);
    });

    test('one edit, insert or delete sends at most one row, however short the list', async () => {
      const { app, collection } = await showLocal(device, id, records(2));
      const changes = [
        () => collection.at(1).set('title', 'Edited'),
        () => collection.add({ title: 'New' }, { at: 0 }),
        () => collection.remove(collection.at(1)),
      ];
      const costs = [];
      for (const change of changes) costs.push((await costOf(app, change)).rows);
      expect(costs).toEqual([1, 1, 0]);
    });
  });

  test("a bulk delete of the app's own rows is bounded too, and keeps the sections and the scroll position", async () => {
    const app = await start(device);
    const table = await show(app, 'nitinol.table');
    table.setData(records(300).map(({ title }) => ({ title })));
    const [section] = table.getData();
    await app.idle();
    await app.scroll(100);
    table.selecting(true);
    for (let number = 201; number < 260; number += 2) await app.tap(`Row ${number}`);
    const { calls } = await costOf(app, () => table.deleteSelected());
    expect(calls).toBeLessThanOrEqual(MOST_CALLS);
    expect([app.rows().length, scrollPosition(app), table.getData()[0] === section]).toEqual([
      270,
      100,
      true,
    ]);
  });
});
