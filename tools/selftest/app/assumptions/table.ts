import { tableTitles } from '../native-rows';
import { checksOf, same, type Check, type Native } from '../run/check';

const check = checksOf('Ti.UI.TableView');

const row = (title: string): Native => Ti.UI.createTableViewRow({ title });

/** What a table or a list has only if the app gives it. */
export const EXTRAS = 'headerView footerView headerTitle footerTitle refreshControl';

export const setOn = (view: Native, names: string): string[] => names.split(' ').filter((name) => view[name]);

export function tableSection(...titles: string[]): Native {
  const section = Ti.UI.createTableViewSection({ headerTitle: 'Section' });
  for (const title of titles) section.add(row(title));
  return section;
}

/** What an operation makes of a table that shows a and b, and c and d in a second section. */
function operation(names: string, title: string, change: (table: Native) => void, expected: string[]): Check {
  return check(names, title, async (probe) => {
    const table = Ti.UI.createTableView({ data: [tableSection('a', 'b'), tableSection('c', 'd')] });
    await probe.show(table);
    change(table);
    await probe.becomes(() => tableTitles(table).map((titles) => titles.join('')), expected);
  });
}

export const tableChecks: Check[] = [
  check(
    'Ti.UI.createTableView editing moving editable moveable',
    'A new table is empty, and allows no edits',
    () => {
      const table: Native = Ti.UI.createTableView({});
      same(tableTitles(table).flat(), []);
      same(setOn(table, 'editing moving editable moveable'), []);
    },
  ),
  check(EXTRAS, 'A new table has no header, footer or refresh control', () =>
    same(setOn(Ti.UI.createTableView({}), EXTRAS), []),
  ),
  check(
    'Ti.UI.TableViewRow.title Ti.UI.TableViewRow.editable Ti.UI.TableViewRow.moveable',
    'A new row neither allows nor forbids a gesture',
    () => {
      const { title, editable, moveable } = row('a');
      same([title, editable ?? null, moveable ?? null], ['a', null, null]);
    },
  ),
  check(
    'Ti.UI.TableViewSection.rows Ti.UI.TableViewSection.remove Ti.UI.TableViewSection.rowCount',
    'A row that leaves one section can join another',
    () => {
      const [from, to] = [tableSection('a', 'b'), tableSection('c')];
      const [moved] = from.rows;
      from.remove(moved);
      to.add(moved);
      same([from.rowCount, to.rowCount, to.rows[1] === moved], [1, 2, true]);
    },
  ),
  check(
    'setData data Ti.UI.TableViewSection.rows',
    'A table takes rows before it is on the screen',
    async (probe) => {
      const table: Native = Ti.UI.createTableView({});
      table.setData([{ title: 'a', own: 1 }, row('b')]);
      await probe.show(table);
      await probe.becomes(() => tableTitles(table), [['a', 'b']]);
      same(table.data[0].rows[0].own, 1);
    },
  ),
  operation(
    'setData Ti.UI.createTableViewSection Ti.UI.createTableViewRow Ti.UI.TableViewSection.add',
    'setData replaces every section',
    (table) => table.setData([tableSection('x'), tableSection('y'), tableSection('z')]),
    ['x', 'y', 'z'],
  ),
  operation(
    'appendRow',
    'appendRow adds to the last section',
    (table) => table.appendRow([row('x'), row('y')]),
    ['ab', 'cdxy'],
  ),
  operation(
    'insertRowBefore',
    'insertRowBefore counts across sections',
    (table) => table.insertRowBefore(2, row('x')),
    ['ab', 'xcd'],
  ),
  operation(
    'insertRowAfter',
    "insertRowAfter stays in its row's section",
    (table) => table.insertRowAfter(1, row('x')),
    ['abx', 'cd'],
  ),
  operation('updateRow', 'updateRow replaces one row', (table) => table.updateRow(3, row('x')), ['ab', 'cx']),
  operation('deleteRow', 'deleteRow removes one row', (table) => table.deleteRow(2), ['ab', 'd']),
  operation(
    'deleteRow insertRowAfter updateRow',
    'Row calls in one turn each see the one before',
    (table) => {
      table.deleteRow(0);
      table.insertRowAfter(1, row('x'));
      table.updateRow(3, row('y'));
    },
    ['b', 'cxy'],
  ),
  operation(
    'appendSection',
    "appendSection keeps the order of a table's new sections",
    (table) => table.appendSection([tableSection('x'), tableSection('y')]),
    ['ab', 'cd', 'x', 'y'],
  ),
  operation(
    'insertSectionBefore',
    'insertSectionBefore inserts one section',
    (table) => table.insertSectionBefore(1, tableSection('x')),
    ['ab', 'x', 'cd'],
  ),
  operation(
    'insertSectionAfter',
    'insertSectionAfter inserts one section',
    (table) => table.insertSectionAfter(0, tableSection('x')),
    ['ab', 'x', 'cd'],
  ),
  operation(
    'updateSection',
    'updateSection replaces one section',
    (table) => table.updateSection(0, tableSection('x')),
    ['x', 'cd'],
  ),
  operation(
    'deleteSection setData',
    'Setting the same sections again lets row calls follow deleteSection',
    (table) => {
      table.deleteSection(0);
      table.setData(table.data);
      table.insertRowBefore(1, row('x'));
    },
    ['cxd'],
  ),
];
