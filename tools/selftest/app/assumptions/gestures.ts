import { numbered, tableTitles } from '../native-rows';
import { gesture } from '../run/ask';
import { holds, membersOf, platform, same, type Check, type Native } from '../run/check';
import { listSection } from './list';
import { tableSection } from './table';

export const SWIPE = platform === 'android' ? 'swipe it sideways' : 'swipe it to the left, and confirm';

const shoppingTable = (props: object = {}): Native =>
  Ti.UI.createTableView({ data: [tableSection('Milk', 'Eggs'), tableSection('Rice', 'Bread')], ...props });

/** Android takes the permission from each row, as the kit gives it there. */
function permit(table: Native, name: 'editable' | 'moveable'): void {
  const holders = platform === 'ios' ? [table] : table.data.flatMap(({ rows }: Native) => Array.from(rows));
  for (const holder of holders) holder[name] = true;
}

/** Only an eye can tell where a table or a list stands. */
const keepsPlace = (kind: 'table' | 'list'): Check =>
  gesture({
    title: `A ${kind} keeps its place when all its rows are replaced`,
    members: kind === 'table' ? ofTable('setData scrollToIndex') : ['Ti.UI.ListView.sections'],
    async run(probe, ask) {
      const view: Native = kind === 'table' ? Ti.UI.createTableView({}) : Ti.UI.createListView({});
      const fill = (titles: string[]): unknown =>
        kind === 'table'
          ? view.setData([tableSection(...titles)])
          : (view.sections = [listSection(...titles)]);
      const taps = probe.record(view, kind === 'table' ? 'click' : 'itemclick');
      fill(numbered(120));
      await probe.show(view);
      if (kind === 'table') view.scrollToIndex(60, { animated: false });
      else view.scrollToItem(0, 60, { animated: false });
      await probe.pause();
      fill(numbered(120).map((title, index) => (Math.abs(index - 60) < 3 ? 'Here' : title)));
      await ask('Without scrolling, tap a row that says Here.', () => taps.length);
      const index = taps[0].itemIndex ?? taps[0].index;
      holds(Math.abs(index - 60) < 3, 'a tap on one of the rows 58 to 62', index);
    },
  });

const ofTable = (names: string): string[] => membersOf('Ti.UI.TableView', names);

/** The payloads and the order of the events that only a hand can bring about. */
export const nativeGestures: Check[] = [
  gesture({
    title: "A table's click names its row, counting across sections",
    members: ofTable('click'),
    async run(probe, ask) {
      const table = shoppingTable();
      const events = probe.record(table, 'click');
      await probe.show(table);
      await ask('Tap Bread.', () => events.length);
      const [{ index, row, section }] = events;
      same(
        { index, row: row?.title, section: section === table.data[1] },
        { index: 3, row: 'Bread', section: true },
      );
    },
  }),
  gesture({
    title: "A list's itemclick names its section and item",
    members: ['Ti.UI.ListView.itemclick'],
    async run(probe, ask) {
      const list = Ti.UI.createListView({
        sections: [listSection('Milk'), listSection('Eggs', 'Tea', 'Rice')],
      });
      const events = probe.record(list, 'itemclick');
      await probe.show(list);
      await ask('Tap Rice.', () => events.length);
      const [{ sectionIndex, itemIndex, itemId }] = events;
      same({ sectionIndex, itemIndex, itemId }, { sectionIndex: 1, itemIndex: 2, itemId: 'Rice' });
    },
  }),
  gesture({
    title: "A table's delete names its row, which has gone by the next timer",
    members: ofTable('delete editable editing Ti.UI.TableViewRow.editable'),
    async run(probe, ask) {
      const table = shoppingTable({ editing: platform === 'android' });
      permit(table, 'editable');
      let found: Native;
      probe.listen(table, 'delete', ({ index, row }) => {
        const title = row?.title;
        setTimeout(() => (found ??= { index, title, later: tableTitles(table).flat() }), 0);
      });
      await probe.show(table);
      await ask(`Delete Rice: ${SWIPE}.`, () => found);
      same(found, { index: 2, title: 'Rice', later: ['Milk', 'Eggs', 'Bread'] });
    },
  }),
  gesture({
    title: "A table's move comes after the rows have moved",
    members: ofTable('move moving moveable Ti.UI.TableViewRow.moveable'),
    async run(probe, ask) {
      const data = [tableSection('Milk', 'Eggs', 'Rice')];
      const table: Native = Ti.UI.createTableView({ data });
      permit(table, 'moveable');
      let found: Native;
      probe.listen(table, 'move', ({ index, row }) => {
        found ??= { index, title: row?.title, rows: tableTitles(table).flat() };
      });
      await probe.show(table);
      table.moving = true;
      await ask('Drag Milk by its handle to below Rice.', () => found);
      same(found, { index: 2, title: 'Milk', rows: ['Eggs', 'Rice', 'Milk'] });
    },
  }),
  gesture({
    title: "A table's scroll tells where it is",
    members: ofTable('scroll'),
    async run(probe, ask) {
      const table = Ti.UI.createTableView({ data: [tableSection(...numbered(80))] });
      await probe.show(table);
      const events = probe.record(table, 'scroll');
      await ask('Scroll down a screen or more.', () =>
        events.some((event) => (event.contentOffset?.y ?? Infinity) > 200),
      );
      const last = events[events.length - 1];
      const { firstVisibleItem, visibleItemCount, totalItemCount, size, contentSize, contentOffset } = last;
      const found =
        platform === 'android'
          ? [firstVisibleItem, visibleItemCount, totalItemCount]
          : [contentOffset?.y, size?.height, contentSize?.height];
      holds(
        found.every(Number.isFinite) && found[1] > 0 && found[2] > found[1],
        'a place, the part that shows, and the larger whole',
        found,
      );
    },
  }),
  gesture({
    title: "A table's longpress names its row",
    members: ofTable('longpress'),
    async run(probe, ask) {
      const table = shoppingTable();
      const events = probe.record(table, 'longpress');
      await probe.show(table);
      await ask('Press and hold Rice.', () => events.length);
      same({ index: events[0].index, row: events[0].row?.title }, { index: 2, row: 'Rice' });
    },
  }),
  keepsPlace('table'),
  keepsPlace('list'),
  ...(['Alert', 'Option'] as const).map((kind) =>
    gesture({
      title: `An ${kind}Dialog tells which choice was made`,
      members: membersOf(
        `Ti.UI.${kind}Dialog`,
        `Ti.UI.create${kind}Dialog show click ${kind === 'Alert' ? 'buttonNames' : 'options'}`,
      ),
      async run(probe, ask) {
        const [choices, props] = [['Yes', 'No'], { title: 'Press Yes in the dialog.', cancel: 1 }];
        const dialog =
          kind === 'Alert'
            ? Ti.UI.createAlertDialog({ ...props, buttonNames: choices })
            : Ti.UI.createOptionDialog({ ...props, options: choices });
        const events = probe.record(dialog, 'click');
        const opener = Ti.UI.createButton({ title: 'Open' });
        probe.listen(opener, 'click', () => dialog.show());
        probe.afterwards(() => events.length || dialog.hide());
        await probe.show(opener);
        await ask('Press Open, and then Yes.', () => events.length);
        same(
          events.map(({ index }) => index),
          [0],
        );
      },
    }),
  ),
];
