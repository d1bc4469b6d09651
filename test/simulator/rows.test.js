const { PLATFORMS, start } = require('../support/app');

describe.each(PLATFORMS)('%s', (platform) => {
  const on = (android, ios) => (platform === 'android' ? android : ios);
  const titles = (...names) => names.map((title) => ({ title }));
  let app, UI;
  beforeEach(async () => {
    app = await start({ platform });
    UI = app.Ti.UI;
  });

  async function open(view) {
    const window = UI.createWindow({});
    window.add(view);
    window.open();
    await app.idle();
    return view;
  }

  test('editing alone lets only iOS delete', async () => {
    await open(UI.createTableView({ editing: true, data: titles('a') }));
    expect(
      await app.swipeDelete('a').then(
        () => 'deleted',
        () => 'refused',
      ),
    ).toBe(on('refused', 'deleted'));
  });

  test('changing the data from a promise job of the delete event costs iOS a second row', async () => {
    const table = await open(
      UI.createTableView({ editing: true, editable: true, data: titles('a', 'b', 'c') }),
    );
    table.addEventListener('delete', () => Promise.resolve().then(() => table.setData(titles('b', 'c'))));
    await app.swipeDelete('a');
    expect(app.rows()).toEqual(on(['b', 'c'], ['c']));
  });

  test('only iOS says where a moved row came from', async () => {
    const table = await open(UI.createTableView({ moving: true, moveable: true, data: titles('a', 'b') }));
    const listener = jest.fn();
    table.addEventListener('move', listener);
    await app.drag('a', 1);
    expect([listener.mock.calls[0][0].index, listener.mock.calls[0][0].fromIndex]).toEqual(
      on([1, undefined], [1, 0]),
    );
  });

  test('a bad index: the table throws on iOS, the list on Android; early inserts are lost', async () => {
    const table = UI.createTableView({ data: titles('a') });
    table.insertRowAfter(0, { title: 'early' });
    await open(table);
    const throws = (call) => {
      try {
        return (call(), false);
      } catch {
        return true;
      }
    };
    const section = UI.createListSection({ items: [] });
    expect([throws(() => table.updateRow(5, {})), throws(() => section.deleteItemsAt(5, 1))]).toEqual(
      on([false, true], [true, false]),
    );
    expect(app.rows()).toEqual(['a']);
  });

  test('itemId, markers and the refresh control', async () => {
    const refreshControl = UI.createRefreshControl({});
    const list = await open(
      UI.createListView({
        refreshControl,
        sections: [UI.createListSection({ items: [{ properties: { title: 'a', itemId: 1 } }] })],
      }),
    );
    const events = [];
    list.addEventListener('itemclick', ({ itemId }) => events.push(itemId));
    list.addEventListener('marker', () => events.push('marker'));
    refreshControl.addEventListener('refreshstart', () => events.push('start'));
    refreshControl.addEventListener('refreshend', () => events.push('end'));
    list.setMarker({ sectionIndex: 0, itemIndex: 0 });
    refreshControl.endRefreshing();
    refreshControl.beginRefreshing();
    await app.idle();
    await app.tap('a');
    expect(events).toEqual(on(['start', '1'], ['marker', 'end', 'start', 1]));
  });
});
