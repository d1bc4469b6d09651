const { DEVICES, restModel, start } = require('../support/app');
const { gate, reply, until } = require('../support/server');
const { serveStore } = require('../support/store');
const { WIDGETS, records, show } = require('../support/widgets');

describe.each(DEVICES.flatMap(([name, device]) => WIDGETS.map((id) => [id, name, device])))(
  '%s on %s',
  (id, _, device) => {
    async function open(count, size, options) {
      const app = await start(device);
      const store = await serveStore(records(count));
      const collection = new (restModel(app, { URL: store.url, paging: { size } }).Collection)();
      const widget = await show(app, id, { collection, pullToRefresh: true, ...options });
      const scroll = async () => (await app.scroll('end'), app.idle());
      const pages = () => store.requests.map(({ query }) => Number(query.page));
      return { app, store, collection, widget, scroll, pages };
    }

    test('it pages on nearing the end, never past it, and a refresh re-arms it', async () => {
      const { app, scroll, pages } = await open(50, 20);
      for (let times = 0; times < 4; times++) await scroll();
      expect([app.rows().length, pages()]).toEqual([50, [1, 2, 3]]);
      expect(app.text()).toMatch(/Row 50\nNo more to load$/);
      await app.pull();
      await app.idle();
      await scroll();
      expect(pages()).toEqual([1, 2, 3, 1, 2]);
    });

    test('short pages fill the screen, and a short list asks for nothing more', async () => {
      const filled = await open(100, 3);
      expect(filled.app.rows().length).toBeGreaterThanOrEqual(10);
      expect(filled.app.rows().length).toBeLessThan(20);
      const short = await open(2, 20);
      await short.scroll();
      expect(short.pages()).toEqual([1]);
    });

    test('one load at a time, and a refresh discards a late page', async () => {
      const { app, store, widget, pages } = await open(60, 20);
      const slow = gate();
      store.before = ({ query }) => (query.page === '2' ? slow : undefined);
      await app.scroll('end');
      await app.scroll('end');
      const late = widget.loadMore();
      await until(() => store.requests.length === 2);
      expect(app.text()).toMatch(/Loading…$/);
      await app.scroll('top');
      await Promise.all([widget.refresh(), widget.refresh()]);
      slow.open();
      await late;
      await app.idle();
      expect([app.rows().length, pages()]).toEqual([20, [1, 2, 1]]);
    });

    test('on failure the spinner stops and the rows stay; a tap retries what failed', async () => {
      const { app, store, widget, scroll, pages } = await open(40, 20);
      const errors = [];
      widget.on('error', ({ action, error }) => errors.push([action, error.status]));
      store.before = () => reply(500);
      await app.pull();
      expect(app.text()).toContain('(refreshing)');
      await app.idle();
      expect(app.text()).toMatch(/^Row 1\n[^]*Row 20\nCould not load/);
      await expect(widget.loadMore()).rejects.toMatchObject({ status: 500 });
      await scroll();
      store.before = () => undefined;
      await app.tap(/Tap to try again/);
      await app.idle();
      expect([app.rows().length, pages(), errors]).toEqual([
        40,
        [1, 1, 2, 2],
        [
          ['refresh', 500],
          ['loadMore', 500],
        ],
      ]);
    });

    test('the spinner stops when fetch throws', async () => {
      const { app, collection, widget } = await open(1, 20);
      collection.fetch = () => JSON.parse('{');
      await expect(widget.refresh()).rejects.toThrow('JSON');
      expect(app.text()).not.toContain('(refreshing)');
    });

    test("it follows the app's own fetches, and a pull repeats their query", async () => {
      const { app, store, collection } = await open(0, 20);
      expect(app.text()).toBe('Nothing here yet');
      store.records = records(12);
      collection.fetch({ data: { q: 'Row 1' } });
      expect(app.text()).toBe('Loading…');
      await app.idle();
      await app.pull();
      await app.idle();
      expect(app.rows()).toEqual(['Row 1', 'Row 10', 'Row 11', 'Row 12']);
    });

    test('a server search waits for a pause, and clearing it brings everything back', async () => {
      const { app, store } = await open(30, 20, { searchable: true, searchMode: 'server', searchParam: 'q' });
      for (const text of ['R', 'Row', 'Row 30']) await app.search(text);
      await app.idle();
      expect(app.rows()).toEqual(['Row 30']);
      await app.search('');
      await app.idle();
      expect([app.rows().length, store.requests.map(({ query }) => query.q)]).toEqual([
        20,
        [undefined, 'Row 30', undefined],
      ]);
    });

    test('after cleanup, nothing is pending and nothing is touched', async () => {
      const { app, store, collection, widget } = await open(5, 20, {
        searchable: true,
        searchMode: 'server',
      });
      const slow = gate();
      store.before = () => slow;
      const refreshing = widget.refresh();
      await until(() => store.requests.length === 2);
      widget.search('x');
      widget.cleanup();
      await refreshing;
      expect(app.alive()).toMatchObject({ timers: 0, requests: 0 });
      app.resetCalls();
      slow.open();
      collection.add({ id: 9 });
      await app.idle();
      expect(app.calls().total).toBe(0);
    });
  },
);
