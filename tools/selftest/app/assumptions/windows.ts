import { checksOf, same, type Check, type Native } from '../run/check';
import type { Probe } from '../run/probe';
import { label, plainWindow } from '../run/views';

const check = checksOf('Ti.UI.Window');

/** Opens a second window over the first one of a container, and closes it as the router does. */
async function openAndClose(probe: Probe, first: Native, open: (second: Native) => void): Promise<void> {
  const second = plainWindow('Second');
  const closes = probe.record(first, 'close');
  await probe.event(second, 'open', () => open(second));
  await probe.pause();
  await probe.event(second, 'close', () => second.close({ animated: true }));
  await probe.pause();
  same({ firstClosed: closes.length > 0 }, { firstClosed: false });
}

export const windowChecks: Check[] = [
  check(
    'apiName Ti.UI.NavigationWindow.apiName Ti.UI.Tab.apiName',
    'Windows and their containers say what they are',
    () => {
      const made = [Ti.UI.createWindow({}), Ti.UI.createNavigationWindow({}), Ti.UI.createTab({})];
      same(
        made.map(({ apiName }) => apiName),
        ['Ti.UI.Window', 'Ti.UI.NavigationWindow', 'Ti.UI.Tab'],
      );
    },
  ),
  check(
    'Ti.UI.createWindow exitOnClose backgroundColor leftNavButton title layout',
    'A new window has only the properties that it was given',
    () => {
      const window: Native = Ti.UI.createWindow({ title: 'Given', layout: 'vertical' });
      same(
        ['exitOnClose', 'backgroundColor', 'leftNavButton'].filter((name) => window[name] != null),
        [],
      );
      same([window.title, window.layout], ['Given', 'vertical']);
    },
  ),
  check('add remove children', 'A window lists its views in order', () => {
    const window: Native = Ti.UI.createWindow({});
    const labels = ['a', 'b', 'c'].map((text) => label(text));
    for (const child of labels) window.add(child);
    window.remove(labels[1]);
    same(
      Array.from(window.children, (child: Native) => child.text),
      ['a', 'c'],
    );
  }),
  check(
    'open close focus blur',
    'A window tells that it has opened, come to the front, left it and closed',
    async (probe) => {
      const window = plainWindow('A window');
      const events = probe.record(window, 'open', 'focus', 'blur', 'close');
      const heard = (...types: string[]): string[] =>
        events.flatMap(({ type, source }) => (source === window && types.includes(type) ? [type] : []));
      await probe.open(window);
      await probe.until(() => heard('focus').length, 'the event "focus"');
      await probe.event(window, 'close', () => window.close());
      await probe.pause();
      same(
        [heard('open', 'close'), heard('blur', 'close').slice(-2)],
        [
          ['open', 'close'],
          ['blur', 'close'],
        ],
      );
    },
  ),
  check(
    'close Ti.UI.NavigationWindow.openWindow Ti.UI.NavigationWindow.window',
    'A window in a NavigationWindow closes alone',
    async (probe) => {
      const first = plainWindow('First');
      const host: Native = Ti.UI.createNavigationWindow({});
      host.window = first;
      await probe.open(host, first);
      await openAndClose(probe, first, (second) => host.openWindow(second, { animated: true }));
    },
  ),
  check('close Ti.UI.Tab.open Ti.UI.Tab.window', 'A window in a tab closes alone', async (probe) => {
    const first = plainWindow('First');
    const tab: Native = Ti.UI.createTab({ title: 'Tab' });
    tab.window = first;
    await probe.open(Ti.UI.createTabGroup({ tabs: [tab] }), first);
    await openAndClose(probe, first, (second) => tab.open(second, { animated: true }));
  }),
];
