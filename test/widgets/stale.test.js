const { DEVICES, makeProject, restModel, start } = require('../support/app');
const { gate, reply, until } = require('../support/server');
const { serveStore } = require('../support/store');
const { WIDGETS, nodesOf, records, show } = require('../support/widgets');

const STALE = 'Offline, showing saved data';
const RETRY = 'Could not load. Tap to try again.';
const project = makeProject({ 'styles/app.tss': '".nitinolStaleText": { color: "red" }' });

describe.each(DEVICES.flatMap(([name, device]) => WIDGETS.map((id) => [id, name, device])))(
  '%s on %s',
  (id, _, device) => {
    /** A widget whose second fetch has found the server down. */
    async function open({ count = 2, config, args = () => ({}) } = {}) {
      const app = await start({ ...device, project });
      const store = await serveStore(records(count));
      const collection = new (restModel(app, { URL: store.url, offline: true, ...config }).Collection)();
      const widget = await show(app, id, { collection, ...args(app) });
      expect(app.text()).not.toContain(STALE);
      store.before = () => reply(503);
      widget.refresh();
      await app.idle();
      const announce = (flags) => (Object.assign(collection, flags).trigger('sync', collection), app.idle());
      return { app, store, collection, widget, announce };
    }

    test('saved rows stay under a note that can be restyled, and a tap tries again', async () => {
      const { app, store, widget, announce } = await open();
      expect([app.text(), widget.getState()]).toEqual([`Row 1\nRow 2\n${STALE}`, 'idle']);
      expect(nodesOf(app, 'Label').find(({ props }) => props.text === STALE).props.color).toBe('red');
      await announce({ partial: true });
      expect(app.text()).toMatch(/saved data. Some may be missing.$/);
      await announce({ partial: false });
      store.before = () => undefined;
      await app.tap(STALE);
      await app.idle();
      expect(app.text()).toBe('Row 1\nRow 2');
    });

    test('a refetch from elsewhere hides the note, which returns only if that fails too', async () => {
      const { app, store, collection } = await open();
      for (const [answer, after] of [
        [reply(503), `\n${STALE}`],
        [undefined, ''],
      ]) {
        const [slow, asked] = [gate(), store.requests.length];
        store.before = async () => (await slow, answer);
        collection.fetch(collection.fetchOptions);
        await until(() => store.requests.length > asked);
        expect(app.text()).toBe('Row 1\nRow 2');
        slow.open();
        await app.idle();
        expect(app.text()).toBe(`Row 1\nRow 2${after}`);
      }
    });

    test('the text and the view can be replaced', async () => {
      const worded = await open({ args: () => ({ staleText: 'Old', partialText: 'Some' }) });
      expect([worded.app.text(), worded.widget.getView().staleText]).toEqual([
        'Row 1\nRow 2\nOld',
        undefined,
      ]);
      await worded.announce({ partial: true });
      expect(worded.app.text()).toMatch(/2\nSome$/);
      const { app, announce } = await open({
        args: ({ Ti }) => ({ staleView: Ti.UI.createLabel({ text: 'Mine', height: 30 }) }),
      });
      expect(app.text()).toBe('Row 1\nRow 2\nMine');
      await announce({ stale: false });
      expect(app.text()).toBe('Row 1\nRow 2');
    });

    test('with no rows to show, it offers the retry and does not claim that there are none', async () => {
      const empty = await open({ count: 0 });
      expect([empty.app.text(), empty.widget.getState()]).toEqual([RETRY, 'error']);
      const { app, widget } = await open({ args: () => ({ filter: () => false }) });
      expect([app.text().split('\n').sort(), widget.getState()]).toEqual([[RETRY, STALE], 'empty']);
    });

    test('the note leaves room for the next page and its retry', async () => {
      const { app, widget } = await open({ count: 60, config: { paging: { size: 30 } } });
      expect(app.text()).toContain(STALE);
      expect(app.text()).toContain('Load more');
      widget.loadMore();
      await app.idle();
      expect(app.text()).toContain(STALE);
      expect(app.text()).toContain(RETRY);
    });
  },
);
