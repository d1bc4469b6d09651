import { listTitles, numbered } from '../native-rows';
import { checksOf, holds, same, type Check, type Native } from '../run/check';
import { EXTRAS, setOn } from './table';

const check = checksOf('Ti.UI.ListView');

const items = (...titles: string[]): Native[] =>
  titles.map((title) => ({ properties: { title, itemId: title, height: 52 } }));

export const listSection = (...titles: string[]): Native =>
  Ti.UI.createListSection({ items: items(...titles) });

/** What an operation makes of a section that shows a, b and c. */
function operation(name: string, change: (section: Native) => void, expected: string): Check {
  return check(`Ti.UI.ListSection.${name}`, `${name} changes just the items that it names`, async (probe) => {
    const section = listSection('a', 'b', 'c');
    const list = Ti.UI.createListView({ sections: [section] });
    await probe.show(list);
    change(section);
    await probe.becomes(() => listTitles(list).flat().join(''), expected);
  });
}

/** What an operation makes of a list whose two sections show a and b. */
function sectionOperation(name: string, change: (list: Native) => void, expected: string[]): Check {
  return check(name, `${name} changes just the sections of a list that it names`, async (probe) => {
    const list = Ti.UI.createListView({ sections: [listSection('a'), listSection('b')] });
    await probe.show(list);
    change(list);
    await probe.becomes(() => listTitles(list).map((titles) => titles.join('')), expected);
  });
}

export const listChecks: Check[] = [
  check(EXTRAS, 'A new list has no header, footer or refresh control', () =>
    same(setOn(Ti.UI.createListView({}), EXTRAS), []),
  ),
  check(
    'Ti.UI.ListSection.items Ti.UI.ListSection.getItemAt',
    'A section takes items before it is on the screen, and gives them back',
    () => {
      const section = listSection('a');
      section.appendItems(items('b'));
      same([section.items.length, section.getItemAt(1).properties.itemId], [2, 'b']);
    },
  ),
  check(
    'Ti.UI.ListSection.items',
    'An item gives back a dictionary that is bound to no view',
    async (probe) => {
      const note = { key: 1, added: { canEdit: true } };
      const section = listSection();
      section.appendItems([{ ...items('a')[0], note }]);
      await probe.show(Ti.UI.createListView({ sections: [section] }));
      const { key, added } = section.items[0].note;
      same([key, added.canEdit], [1, true]);
    },
  ),
  sectionOperation('appendSection', (list) => list.appendSection([listSection('x'), listSection('y')]), [
    'a',
    'b',
    'x',
    'y',
  ]),
  sectionOperation('insertSectionAt', (list) => list.insertSectionAt(1, listSection('x')), ['a', 'x', 'b']),
  sectionOperation('deleteSectionAt', (list) => list.deleteSectionAt(0), ['b']),
  check(
    'defaultItemTemplate Ti.UI.LIST_ITEM_TEMPLATE_DEFAULT',
    "A new list's default template is the built-in one",
    () => {
      const builtIn = Ti.UI.LIST_ITEM_TEMPLATE_DEFAULT;
      same(Ti.UI.createListView({}).defaultItemTemplate ?? builtIn, builtIn);
    },
  ),
  check(
    'Ti.UI.createListView Ti.UI.createListSection sections',
    'Setting sections replaces them all, in order',
    async (probe) => {
      const list = Ti.UI.createListView({ sections: [listSection('a')] });
      await probe.show(list);
      list.sections = [listSection('x'), listSection('y', 'z')];
      await probe.becomes(() => listTitles(list), [['x'], ['y', 'z']]);
    },
  ),
  operation('appendItems', (section) => section.appendItems(items('x', 'y')), 'abcxy'),
  operation('insertItemsAt', (section) => section.insertItemsAt(1, items('x', 'y')), 'axybc'),
  operation('updateItemAt', (section) => section.updateItemAt(1, items('x')[0]), 'axc'),
  operation('replaceItemsAt', (section) => section.replaceItemsAt(0, 2, items('x')), 'xc'),
  operation('deleteItemsAt', (section) => section.deleteItemsAt(1, 2), 'a'),
  check(
    'setMarker addMarker marker scrollToItem',
    'A marker fires once, when its item comes into view',
    async (probe) => {
      const list: Native = Ti.UI.createListView({ sections: [listSection(...numbered(200))] });
      const events = probe.record(list, 'marker');
      const reached = (): unknown => events.map(({ sectionIndex, itemIndex }) => [sectionIndex, itemIndex]);
      await probe.show(list);
      list.setMarker({ sectionIndex: 0, itemIndex: 80 });
      list.addMarker({ sectionIndex: 0, itemIndex: 140 });
      await probe.pause();
      same(reached(), []);
      for (const index of [80, 0, 80, 140]) {
        list.scrollToItem(0, index, { animated: false });
        await probe.pause();
      }
      await probe.becomes(reached, [
        [0, 80],
        [0, 140],
      ]);
    },
  ),
  check(
    'refreshControl Ti.UI.createRefreshControl Ti.UI.RefreshControl.beginRefreshing Ti.UI.RefreshControl.endRefreshing',
    'A refresh from code tells of its start at most once, and can be ended twice',
    async (probe) => {
      const control = Ti.UI.createRefreshControl({});
      const events = probe.record(control, 'refreshstart');
      await probe.show(Ti.UI.createListView({ refreshControl: control, sections: [listSection('a')] }));
      control.beginRefreshing();
      await probe.pause(1000);
      control.endRefreshing();
      control.endRefreshing();
      await probe.pause();
      holds(events.length <= 1, 'one start or none', events.length);
    },
  ),
];
