const { start } = require('../support/app');

/** Windows that write their events into one list. */
async function record(options) {
  const app = await start(options);
  const events = [];
  const create = (title, props) => {
    const window = app.Ti.UI.createWindow({ title, ...props });
    for (const type of ['open', 'close', 'focus', 'blur'])
      window.addEventListener(type, (event) =>
        events.push(`${title} ${type}${event._closeFromActivityForcedToDestroy ? ' (forced)' : ''}`),
      );
    return window;
  };
  const during = async (step) => {
    await app.idle();
    events.length = 0;
    step();
    await app.idle();
    return events.join(', ');
  };
  return { app, create, during };
}

test.each([
  ['android', 'B blur, A focus, B close'],
  ['ios', 'B blur, B close, A focus'],
])('on %s a window is not `closed` until its close event', async (platform, order) => {
  const { create, during } = await record({ platform });
  const [a, b] = [create('A'), create('B')];
  await a.open();
  await b.open();
  let closedAtOnce;
  expect(await during(() => (b.close(), (closedAtOnce = b.closed)))).toBe(order);
  expect([closedAtOnce, b.closed]).toEqual([false, true]);
});

test('on Android a switch to dark closes each window, and opens it again with new views', async () => {
  const { app, create, during } = await record({ platform: 'android' });
  const [a, b, label, laidOut] = [create('A'), create('B'), app.Ti.UI.createLabel({}), jest.fn()];
  b.add(label);
  label.addEventListener('postlayout', laidOut);
  await a.open();
  await b.open();
  expect(await during(() => app.setDark(true))).toBe(
    'B blur, A close (forced), B close (forced), B open, B focus',
  );
  expect([a.closed, b.closed, laidOut.mock.calls.length]).toEqual([true, false, 2]);
  expect(await during(() => (app.setDark(true), a.close()))).toBe('');
  expect(await during(() => b.close())).toBe('B blur, A open, A focus, B close');
});

test('on iOS a switch to dark leaves the windows alone', async () => {
  const { app, create, during } = await record({ platform: 'ios' });
  await create('A').open();
  expect(await during(() => app.setDark(true))).toBe('');
});

test.each([
  ['android', 'Root'],
  ['ios', 'Pushed'],
])('on %s tab.close(pushed) closes %s', async (platform, closed) => {
  const { app, create, during } = await record({ platform });
  const [tab, pushed] = [app.Ti.UI.createTab({ window: create('Root') }), create('Pushed')];
  await app.Ti.UI.createTabGroup({ tabs: [tab] }).open();
  tab.open(pushed);
  expect((await during(() => tab.close(pushed))).match(/\w+(?= close)/g)).toEqual([closed]);
});

test('on iOS a window that keeps to the safe area has a wrapper as its only child', async () => {
  const { app, create } = await record({ platform: 'ios' });
  const window = create('A', { extendSafeArea: false });
  for (const text of ['one', 'two']) window.add(app.Ti.UI.createLabel({ text }));
  window.remove(window.children[0]);
  expect(window.children.map((child) => child.children.map(({ text }) => text))).toEqual([['one', 'two']]);
});

test.each(['android', 'ios'])('a window has a safe area on %s', async (platform) => {
  const window = (await start({ platform })).Ti.UI.createWindow();
  expect(window.safeAreaPadding).toEqual({ left: 0, top: 0, right: 0, bottom: 0 });
});

test('getViewById looks through all descendants, and a list starts with nothing selected', async () => {
  const { UI } = (await start()).Ti;
  const [window, box, list] = [UI.createWindow(), UI.createView(), UI.createListView({ id: 'list' })];
  box.add(list);
  window.add(box);
  expect(window.getViewById('list')).toBe(list);
  expect(window.getViewById('absent')).toBeNull();
  expect(list.selectedItems).toEqual([]);
});

test('a tab on iOS can be made active, open windows and return to its root', async () => {
  const app = await start({ platform: 'ios' });
  const { UI } = app.Ti;
  const tabs = ['One', 'Two'].map((title) => UI.createTab({ window: UI.createWindow({ title }) }));
  await UI.createTabGroup({ tabs }).open();
  tabs[1].active = true;
  tabs[1].openWindow(UI.createWindow({ title: 'Detail' }));
  await app.idle();
  expect([app.text(), tabs[0].active, tabs[1].active]).toEqual(['Detail', false, true]);
  tabs[1].popToRootWindow();
  await app.idle();
  expect(app.text()).toBe('Two');
});
