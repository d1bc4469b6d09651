const { PLATFORMS, makeProject, start } = require('../support/app');

const project = makeProject(
  {
    'i18n/en/strings.xml':
      '<resources><string name="yes">Yes</string><string name="no">No</string></resources>',
    'i18n/de/strings.xml': '<resources><string name="yes">Ja</string></resources>',
  },
  false,
);

describe.each(PLATFORMS)('%s', (platform) => {
  const pick = (android, ios) => (platform === 'android' ? android : ios);

  test('constants have their real values', async () => {
    const { UI, Media } = (await start({ project, platform })).Ti;
    expect(UI.LIST_ITEM_TEMPLATE_DEFAULT).toBe(pick('listDefaultTemplate', 0));
    expect(UI.LIST_ITEM_TEMPLATE_SUBTITLE).toBe(pick(undefined, 3));
    expect(UI.TEXT_ALIGNMENT_CENTER).toBe(pick('center', 1));
    expect(UI.TEXT_ELLIPSIZE_TRUNCATE_END).toBe(pick(2, 4));
    expect(UI.RETURNKEY_DONE).toBe(pick(7, 9));
    expect(UI.SIZE).toBe(pick('size', 'SIZE'));
    expect(UI.iOS?.RowAnimationStyle.NONE).toBe(pick(undefined, 5));
    expect(Media.IMAGE_SCALING_ASPECT_FIT).toBe(pick(3, 1));
    expect(() => Media.showCamera).toThrow('Ti.Media.showCamera is not simulated');
  });

  test('a default can be read and replaced, but is not among what the app set', async () => {
    const { UI } = (await start({ project, platform })).Ti;
    const list = UI.createListView({ top: 1 });
    expect(list.defaultItemTemplate).toBe(pick('listDefaultTemplate', undefined));
    expect([list.visible, list.canScroll, 'canScroll' in list]).toEqual([true, true, true]);
    expect(Object.keys(list)).toEqual(['top']);
    list.canScroll = false;
    expect([list.canScroll, UI.createListView().canScroll]).toEqual([false, true]);
    expect(UI.createLabel().text).toBe(pick('', undefined));
    expect(UI.createActivityIndicator().visible).toBe(false);
  });

  test('an item may name the built-in template', async () => {
    const app = await start({ project, platform });
    const { UI } = app.Ti;
    const items = [{ template: UI.LIST_ITEM_TEMPLATE_DEFAULT, properties: { title: 'Plain' } }];
    const window = UI.createWindow();
    window.add(UI.createListView({ sections: [UI.createListSection({ items })] }));
    await window.open();
    expect(app.text()).toBe('Plain');
  });

  test.each([false, true])('`in` for an unknown accessor, with otherReading %s', async (otherReading) => {
    const view = (await start({ project, platform, otherReading })).Ti.UI.createView();
    expect(['getTime' in view, 'time' in view]).toEqual([pick(false, otherReading), false]);
  });

  test('only Android falls back to English within a language that the app has', async () => {
    const { L } = (await start({ project, platform, locale: 'de-DE' })).global;
    expect([L('yes'), L('no'), L('no', 'Hint')]).toEqual(pick(['Ja', 'No', 'No'], ['Ja', 'no', 'Hint']));
    expect((await start({ project, platform, locale: 'fr-FR' })).global.L('no')).toBe('No');
  });

  test('on iOS, removing one of two dark mode listeners silences the other', async () => {
    const app = await start({ project, platform });
    const { UI } = app.Ti;
    const heard = [];
    const removed = () => {};
    UI.addEventListener('userinterfacestyle', ({ value }) => heard.push(value));
    UI.addEventListener('userinterfacestyle', removed);
    app.setDark(true);
    expect(UI.userInterfaceStyle).toBe(UI.USER_INTERFACE_STYLE_DARK);
    UI.removeEventListener('userinterfacestyle', removed);
    app.setDark(false);
    expect(heard).toEqual(pick([32, 16], [2]));
  });

  test("a dialog's click says what each platform says", async () => {
    const app = await start({ project, platform });
    const dialog = app.Ti.UI.createOptionDialog({ options: ['Delete', 'Keep'], destructive: 0, cancel: 1 });
    const clicks = [];
    dialog.addEventListener('click', ({ index, cancel, destructive }) =>
      clicks.push([index, cancel, destructive]),
    );
    dialog.show();
    await app.tap('Keep');
    dialog.show();
    dialog.hide();
    expect(clicks).toEqual([pick([1, true, undefined], [1, 1, 0])]);
  });

  test.each([undefined, true])('an alert with persistent %s, when the app is paused', async (persistent) => {
    const app = await start({ project, platform });
    app.Ti.UI.createAlertDialog({ title: 'Sure?', persistent }).show();
    app.pause();
    app.resume();
    expect(app.text().includes('Sure?')).toBe(pick(true, Boolean(persistent)));
  });
});
