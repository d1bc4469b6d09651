const fc = require('fast-check');
const { BACKBONES, DEVICES, defineModel, start } = require('../support/app');
const { records, show } = require('../support/widgets');

const ACTIONS =
  'add remove edit regroup hide reset shuffle swipe drag rename create select answer answer answer pause'.split(
    ' ',
  );
const step = fc.record({
  action: fc.constantFrom(...ACTIONS),
  a: fc.nat(99),
  b: fc.nat(99),
  fails: fc.boolean(),
});
const setup = fc.record({
  size: fc.nat(14),
  grouped: fc.boolean(),
  ordered: fc.boolean(),
  nativeRows: fc.boolean(),
});

/** The lines that a widget must show: each group in the order of its first model. */
function expectedLines(collection, grouped) {
  const groups = new Map();
  for (const model of collection.models.filter((each) => !each.get('hidden'))) {
    const key = grouped ? model.get('group') : '';
    groups.set(key, [...(groups.get(key) ?? []), model.get('title')]);
  }
  return (
    [...groups].flatMap(([key, titles]) => (key ? [key, ...titles] : titles)).join('\n') || 'Nothing here yet'
  );
}

describe.each(DEVICES)('%s', (_, device) => {
  test.each(BACKBONES)(
    'on Backbone %s, both widgets end equal to the collection after any mix of changes, gestures and failed saves',
    async (backbone) => {
      const app = await start({ ...device, backbone });
      let lastId = 1000;
      let waiting = [];
      // A store that answers when the test says so, in any order.
      const sync = (method, model, options) =>
        void waiting.push((fails) =>
          fails
            ? options.error(new Error('refused'))
            : options.success(method === 'create' ? { id: ++lastId } : {}),
        );
      const { Collection } = defineModel(app, { extendModel: (Model) => void (Model.prototype.sync = sync) });

      async function run({ size, grouped, ordered, nativeRows }, steps) {
        const fresh = (number) => ({ title: `New ${++lastId}`, group: `G${number % 3}`, rank: number });
        const collection = new Collection(
          records(size).map((record) => ({ ...record, group: `G${record.id % 3}`, rank: record.id })),
        );
        const shared = {
          collection,
          groupBy: grouped ? 'group' : undefined,
          filter: (model) => !model.get('hidden'),
        };
        collection.fetch = ({ success }) => success();
        const list = await show(app, 'nitinol.list', shared);
        const row = nativeRows
          ? (model) => app.Ti.UI.createTableViewRow({ title: model.get('title') })
          : undefined;
        const table = await show(app, 'nitinol.table', {
          ...shared,
          row,
          editing: true,
          moving: true,
          orderAttribute: ordered ? 'rank' : undefined,
        });
        waiting = [];

        for (const { action, a, b, fails } of steps) {
          const model = collection.at(a % (collection.length || 1));
          const byUser = ['swipe', 'drag', 'rename', 'select'].includes(action);
          if (byUser || action === 'pause') await app.idle();
          const rows = byUser ? app.rows() : [];
          const title = rows[a % rows.length];
          if (action === 'add')
            collection.add({ ...fresh(b), id: ++lastId }, { at: a % (collection.length + 1) });
          if (action === 'remove' && model) collection.remove(model);
          if (action === 'edit') model?.set('title', `Edit ${++lastId}`);
          if (action === 'regroup') model?.set('group', `G${b % 4}`);
          if (action === 'hide') model?.set('hidden', !model.get('hidden'));
          if (action === 'reset') collection.reset(collection.toJSON());
          if (action === 'shuffle')
            collection.reset(collection.sortBy((each) => (each.cid.slice(1) * (b + 1)) % 13));
          if (action === 'swipe' && title) await app.swipeDelete(title);
          if (action === 'drag' && title) await app.drag(title, b % rows.length);
          if (action === 'rename' && title) table.rename(a % rows.length, `Name ${++lastId}`);
          if (action === 'create') table.add(fresh(b));
          if (action === 'answer') waiting.splice(a % (waiting.length || 1), 1)[0]?.(fails);
          if (action === 'select' && title) {
            table.selecting(true);
            for (const each of new Set([title, rows[b % rows.length]])) await app.tap(each);
            table.deleteSelected();
            table.selecting(false);
          }
        }
        do {
          waiting.shift()?.(waiting.length % 2 === 0);
          await app.idle();
        } while (waiting.length);

        for (const widget of [table, list]) {
          expect(app.text()).toBe(expectedLines(collection, grouped));
          widget.cleanup();
          await widget.getView().parent.close();
        }
        expect(app.logs).toEqual([]);
      }

      await fc.assert(fc.asyncProperty(setup, fc.array(step, { maxLength: 40, size: 'max' }), run), {
        seed: 4 + BACKBONES.indexOf(backbone),
        numRuns: Number(process.env.RUNS ?? 25),
      });
    },
  );
});
