import { checksOf, holds, same, type Check, type Native } from '../run/check';
import { label } from '../run/views';

const check = checksOf('Ti.UI.View');

export const viewChecks: Check[] = [
  check('Ti.Proxy.apiName', 'Views say what they are', () =>
    same(
      [Ti.UI.createWindow({}), Ti.UI.createTableViewRow({}), Ti.UI.createListView({})].map(
        (view) => view.apiName,
      ),
      ['Ti.UI.Window', 'Ti.UI.TableViewRow', 'Ti.UI.ListView'],
    ),
  ),
  check('visible Ti.UI.createActivityIndicator', 'A new spinner is hidden, and a new view is not', () =>
    same(
      [Boolean(Ti.UI.createActivityIndicator({}).visible), Ti.UI.createView({}).visible ?? true],
      [false, true],
    ),
  ),
  check('Ti.UI.createView width height Ti.UI.SIZE', 'A width and a height read back as they were set', () => {
    const view = Ti.UI.createView({ width: 120, height: Ti.UI.SIZE });
    same([view.width, view.height], [120, Ti.UI.SIZE]);
  }),
  check(
    'Ti.UI.SearchBar.value Ti.UI.createSearchBar',
    "Setting a search bar's text from code tells of no change",
    async (probe) => {
      const bar = Ti.UI.createSearchBar({ top: 0, height: 56 });
      const events = probe.record(bar, 'change');
      await probe.show(bar);
      bar.value = 'set';
      await probe.pause();
      same([bar.value, events.length], ['set', 0]);
    },
  ),
  check(
    'Ti.UI.createAlertDialog Ti.UI.AlertDialog.hide',
    'A dialog that code takes away tells of no click',
    async (probe) => {
      const dialog = Ti.UI.createAlertDialog({
        title: 'This goes by itself.',
        buttonNames: ['Wait'],
        cancel: 0,
      });
      const events = probe.record(dialog, 'click');
      dialog.show();
      await probe.pause(1000);
      dialog.hide();
      await probe.pause(1000);
      same(events.length, 0);
    },
  ),
  check(
    'Ti.Proxy.applyProperties Ti.UI.createLabel Ti.UI.Label.text',
    'Properties can be set together',
    () => {
      const view = label('old');
      view.applyProperties({ text: 'new', own: 5 });
      same([view.text, view.own], ['new', 5]);
    },
  ),
  check(
    'Ti.Proxy.addEventListener Ti.Proxy.removeEventListener',
    'A removed listener hears nothing',
    async (probe) => {
      const view: Native = Ti.UI.createView({});
      let heard = 0;
      const listener = (): number => ++heard;
      view.addEventListener('probe', listener);
      view.removeEventListener('probe', listener);
      const event = await probe.event(view, 'probe', () => view.fireEvent('probe', { value: 1 }));
      same([event.type, event.value, event.source === view, heard], ['probe', 1, true, 0]);
    },
  ),
  check('size postlayout add remove', 'A view has a width only while it is on the screen', async (probe) => {
    const view: Native = Ti.UI.createTableView({});
    const width = (): number => view.size?.width ?? 0;
    same(width(), 0);
    const holder = await probe.show(view);
    holds(width() > 0, 'a width above 0', width());
    holder.remove(view);
    await probe.becomes(width, 0);
  }),
  check(
    'Ti.UI.createTextField Ti.UI.TextField.value Ti.UI.TextField.focus Ti.UI.TextField.blur',
    'A field on the screen takes the focus, and tells when it loses it',
    async (probe) => {
      const field: Native = Ti.UI.createTextField({ value: 'Text', top: 0, width: 200, height: 44 });
      await probe.show(field);
      const blurs = probe.record(field, 'blur');
      field.focus();
      await probe.pause(1000);
      field.blur();
      await probe.becomes(() => blurs[0]?.value, 'Text');
    },
  ),
];
