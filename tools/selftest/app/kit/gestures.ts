import { SWIPE } from '../assumptions/gestures';
import { listTitles, numbered, tableTitles } from '../native-rows';
import { gesture } from '../run/ask';
import { platform, same, type Check, type Native } from '../run/check';
import type { Probe } from '../run/probe';
import { collectionOf, widget } from './parts';
import { startTour } from './router';

const FRUIT = ['Apple', 'Pear', 'Plum', 'Fig'];

async function showBound(
  probe: Probe,
  bound: Native,
  titles: string[],
  options: object = {},
): Promise<Native> {
  const collection = collectionOf(titles);
  bound.setCollection(collection, options);
  await probe.show(bound.getView());
  return collection;
}

const TITLES = { list: listTitles, table: tableTitles };

const bothOf = (name: 'list' | 'table', bound: Native, collection: Native): object => ({
  rows: TITLES[name](bound.getView()).flat(),
  models: collection.pluck('title'),
});

const editing = (name: 'list' | 'table'): Check[] => [
  gesture({
    title: `The ${name} widget stays true after a swipe`,
    members: [],
    async run(probe, ask) {
      const bound = widget(probe, name, { editable: true });
      const events = probe.record(bound, 'delete');
      const collection = await showBound(probe, bound, FRUIT);
      await ask(`Delete Pear: ${SWIPE}.`, () => events.length);
      collection.get(3).set({ title: 'Damson' });
      const left = ['Apple', 'Damson', 'Fig'];
      await probe.becomes(() => bothOf(name, bound, collection), { rows: left, models: left });
    },
  }),
  gesture({
    title: `The ${name} widget stays true after a drag`,
    members: [],
    async run(probe, ask) {
      const bound = widget(probe, name);
      const events = probe.record(bound, 'move');
      const collection = await showBound(probe, bound, FRUIT, { orderAttribute: 'position' });
      bound.moving(true);
      await ask('Drag Apple by its handle to below Plum.', () => events.length);
      collection.get(1).set({ title: 'Quince' });
      const order = ['Pear', 'Plum', 'Quince', 'Fig'];
      await probe.becomes(() => bothOf(name, bound, collection), { rows: order, models: order });
    },
  }),
];

const paging = (name: 'list' | 'table'): Check =>
  gesture({
    title: `The ${name} widget loads the next page near its end`,
    members: [],
    async run(probe, ask) {
      const bound = widget(probe, name);
      const collection = await showBound(probe, bound, numbered(60));
      collection.hasMore = true;
      collection.fetchNext = async (): Promise<void> => {
        collection.hasMore = false;
        collection.add({ id: 61, title: 'The end' });
      };
      // A reset tells the widget that there is now more to load.
      collection.reset(collection.toJSON());
      await ask(`Scroll this ${name} to its end.`, () => !collection.hasMore);
      await probe.becomes(() => TITLES[name](bound.getView()).flat().slice(-2), ['Row 60', 'The end']);
    },
  });

export const kitGestures: Check[] = [
  gesture({
    title: 'The list widget shows its titles, and a tap gives the model',
    members: ['Ti.UI.ListView.templates'],
    async run(probe, ask) {
      const list = widget(probe, 'list');
      const events = probe.record(list, 'itemclick');
      await showBound(probe, list, FRUIT);
      await ask('Tap Plum.', () => events.length);
      same(events[0].model?.get('title'), 'Plum');
    },
  }),
  gesture({
    title: 'A pull refreshes the list widget once',
    members: ['Ti.UI.RefreshControl.refreshstart'],
    async run(probe, ask) {
      const list = widget(probe, 'list');
      const collection = await showBound(probe, list, FRUIT);
      let fetches = 0;
      collection.fetch = async (): Promise<void> =>
        collection.reset([{ id: 1, title: `Fetch ${++fetches}` }]);
      await ask('Pull the list down, and let go.', () => fetches);
      await probe.becomes(() => listTitles(list.getView()).flat(), ['Fetch 1']);
    },
  }),
  paging('list'),
  paging('table'),
  ...editing('list'),
  ...editing('table'),
  gesture({
    title: "The list widget's swipe action gives the model",
    members: [],
    async run(probe, ask) {
      const list = widget(probe, 'list', { swipeActions: [{ title: 'Share' }] });
      const events = probe.record(list, 'editaction');
      await showBound(probe, list, FRUIT);
      const how = platform === 'android' ? 'press and hold it' : 'swipe it to the left';
      await ask(`Choose Share for Plum: ${how}.`, () => events.length);
      same([events[0].identifier, events[0].model?.get('title')], ['Share', 'Plum']);
    },
  }),
  gesture({
    title: 'A tap checks an item of the list widget while it is edited',
    members: [],
    async run(probe, ask) {
      const list = widget(probe, 'list');
      const events = probe.record(list, 'select');
      await showBound(probe, list, FRUIT);
      list.editing(true);
      list.selecting(true);
      await ask('Tap Pear.', () => events.length);
      await list.deleteSelected();
      await probe.becomes(() => listTitles(list.getView()).flat(), ['Apple', 'Plum', 'Fig']);
    },
  }),
  gesture({
    title: 'The search bar keeps the keyboard while rows change',
    members: ['Ti.UI.createSearchBar', 'Ti.UI.SearchBar.change'],
    async run(probe, ask) {
      const table = widget(probe, 'table');
      const events = probe.record(table, 'search');
      await showBound(probe, table, FRUIT, { searchable: true });
      const typed = (): boolean => events.some(({ value }) => value.trim().toLowerCase() === 'plum');
      await ask('Tap the search bar once, and type plum. The keyboard should stay.', typed);
      await probe.becomes(() => tableTitles(table.getView()).flat(), ['Plum']);
    },
  }),
  gesture({
    title: 'A row can be renamed from the keyboard',
    members: ['Ti.UI.TextField.change', 'Ti.UI.TextField.return'],
    async run(probe, ask) {
      const table = widget(probe, 'table');
      const events = probe.record(table, 'rename');
      const collection = await showBound(probe, table, FRUIT, { renameAttribute: 'title' });
      table.rename(collection.at(1));
      await ask('The keyboard should open. Add an s to Pear, and press Done.', () => events.length);
      // What was typed stays out of the report.
      const saved = (): boolean => collection.at(1).get('title') === events[0].value;
      const shown = (): boolean => tableTitles(table.getView()).flat()[1] === events[0].value;
      await probe.becomes(() => ({ saved: saved(), shown: shown() }), { saved: true, shown: true });
    },
  }),
  gesture({
    title: 'The router follows the Back button',
    members: ['Ti.UI.Window.close'],
    async run(probe, ask) {
      const { alive, go } = await startTour(probe, false);
      const second = await go('Second');
      const closes = probe.record(second, 'close');
      await ask('Go back, as you would in any app.', () => closes.length, second);
      same(alive(), ['First']);
      await go('Second');
      same(alive(), ['First', 'Second']);
    },
  }),
];
