const fc = require('fast-check');
const { BACKBONES, DEVICES, defineModel, start } = require('../support/app');
const { nodesOf, records, show } = require('../support/widgets');

const ACTIONS =
  'add remove edit regroup hide reset shuffle swipe drag rename create select action scroll answer answer answer pause'.split(
    ' ',
  );
const step = fc.record({
  action: fc.constantFrom(...ACTIONS),
  a: fc.nat(99),
  b: fc.nat(99),
  fails: fc.boolean(),
});
const FIRST_ROWS = 80;
const setup = fc.record({
  size: fc.nat(14),
  grouped: fc.boolean(),
  ordered: fc.boolean(),
  // The costlier kind of row: the table's are native, and the list's have swipe actions.
  richRows: fc.boolean(),
  edited: fc.constantFrom('table', 'list'),
  // A lazy widget is filled to about its first rows, so that edits cross that edge.
  lazy: fc.nat(3).map((number) => number === 2),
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

const titleOf = (row) => row.text || row.children[0].text;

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

      async function run({ size, grouped, ordered, richRows, edited, lazy }, steps) {
        const fresh = (number) => ({ title: `New ${++lastId}`, group: `G${number % 3}`, rank: number });
        const collection = new Collection(
          records(lazy ? size + FIRST_ROWS - 4 : size).map((record) => ({
            ...record,
            group: `G${record.id % 3}`,
            rank: record.id,
          })),
        );
        const shared = {
          collection,
          groupBy: grouped ? 'group' : undefined,
          filter: (model) => !model.get('hidden'),
        };
        collection.fetch = ({ success }) => success();
        const row = (model) => app.Ti.UI.createTableViewRow({ title: model.get('title') });
        const own = {
          table: richRows && { row },
          list: { swipeActions: richRows && [{ title: 'Mark' }], pruneSectionsOnEdit: size % 2 === 0 },
        };
        const watched = edited === 'table' ? 'list' : 'table';
        const watcher = await show(app, `nitinol.${watched}`, { ...shared, lazy });
        const editor = await show(app, `nitinol.${edited}`, {
          ...shared,
          ...own[edited],
          lazy,
          editing: true,
          moving: true,
          orderAttribute: ordered ? 'rank' : undefined,
        });
        const hasActions = edited === 'list' && richRows;
        if (hasActions) editor.on('editaction', ({ model }) => model.set('title', `Marked ${++lastId}`));
        // A gesture's event must name the model whose row the user touched.
        const deleted = [];
        editor.on('delete', ({ model }) => deleted.push(model.get('title')));
        waiting = [];

        for (const { action, a, b, fails } of steps) {
          const model = collection.at(a % (collection.length || 1));
          const byUser = ['swipe', 'drag', 'rename', 'select', 'action'].includes(action);
          if (byUser || action === 'pause') await app.idle();
          const rows = byUser ? nodesOf(app, edited === 'list' ? 'ListItem' : 'TableViewRow') : [];
          // From the end, where a lazy widget's edge is.
          const [index, otherIndex] = [a, b].map((number) => rows.length - 1 - (number % rows.length));
          const [touched, other] = [rows[index], rows[otherIndex]];
          deleted.length = 0;
          if (action === 'add')
            collection.add({ ...fresh(b), id: ++lastId }, { at: a % (collection.length + 1) });
          if (action === 'remove' && model) collection.remove(model);
          if (action === 'edit') model?.set('title', `Edit ${++lastId}`);
          if (action === 'regroup') model?.set('group', `G${b % 4}`);
          if (action === 'hide') model?.set('hidden', !model.get('hidden'));
          if (action === 'reset') collection.reset(collection.toJSON());
          if (action === 'shuffle')
            collection.reset(collection.sortBy((each) => (each.cid.slice(1) * (b + 1)) % 13));
          if (action === 'swipe' && touched) {
            if (hasActions && device.platform === 'ios') await app.swipeAction(touched, 'Delete');
            else await app.swipeDelete(touched);
            expect(deleted).toEqual([titleOf(touched)]);
          }
          if (action === 'drag' && touched) await app.drag(touched, otherIndex);
          if (action === 'rename' && touched) editor.rename?.(index, `Name ${++lastId}`);
          if (action === 'action' && touched && hasActions) {
            editor.moving(false);
            await app.swipeAction(touched, 'Mark');
            expect(collection.pluck('title')).not.toContain(titleOf(touched));
            editor.moving(true);
          }
          if (action === 'scroll') await app.scroll(b);
          if (action === 'create') editor.add(fresh(b));
          if (action === 'answer') waiting.splice(a % (waiting.length || 1), 1)[0]?.(fails);
          if (action === 'select' && touched) {
            const chosen = [...new Set([touched, other].map(titleOf))];
            editor.selecting(true);
            for (const title of chosen) await app.tap(title);
            editor.deleteSelected();
            editor.selecting(false);
            expect(deleted.sort()).toEqual(chosen.sort());
          }
        }
        do {
          waiting.shift()?.(waiting.length % 2 === 0);
          await app.idle();
        } while (waiting.length);

        for (const widget of [editor, watcher]) {
          if (lazy) await app.scroll('end').then(() => app.idle());
          expect(app.text()).toBe(expectedLines(collection, grouped));
          widget.cleanup();
          // Awaiting the close itself would wait for a slow one in real time.
          widget.getView().parent.close();
          await app.idle();
        }
        expect(app.logs).toEqual([]);
      }

      await fc.assert(fc.asyncProperty(setup, fc.array(step, { maxLength: 40, size: 'max' }), run), {
        seed: 4 + BACKBONES.indexOf(backbone) + (device.otherReading ? BACKBONES.length : 0),
        numRuns: Number(process.env.RUNS ?? 40),
      });
    },
  );
});
