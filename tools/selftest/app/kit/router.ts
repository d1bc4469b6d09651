import { same, type Check, type Native } from '../run/check';
import type { Probe } from '../run/probe';
import { label, plainWindow, STRIP } from '../run/views';
import { mvc } from './parts';

export interface Tour {
  stack: Native;
  /** The screens that have been rendered and not cleaned up, lowest first. */
  alive(): string[];
  /** Goes to a screen, and resolves to its window once that is open. */
  go(name: string): Promise<Native>;
}

let routed = false;

/** Opens a NavigationWindow or a tab, with the router's first screen in it. */
export async function startTour(probe: Probe, inTab: boolean): Promise<Tour> {
  const router: Native = mvc();
  const screens = new Set<{ name: string; window: Native }>();
  if (!routed) router.mapRoute('Default', '{controller}.{action}', { controller: 'Tour', action: 'First' });
  routed = true;
  router.Controllers.TourController = {};
  for (const name of ['First', 'Second', 'Third']) {
    router.Controllers.TourController[name] = function (this: Native): unknown {
      return this.view('Stop', name, { title: name, backgroundColor: '#ffffff' });
    };
  }
  router.Views.Tour = {
    Stop(this: Native, name: string): Native {
      const screen = { name, window: this.window };
      screens.add(screen);
      this.onClose(() => screens.delete(screen));
      return label(`${name} screen`, { top: STRIP });
    },
  };

  const window = plainWindow('First');
  const host = inTab ? Ti.UI.createTab({ title: 'Tab', window }) : Ti.UI.createNavigationWindow({ window });
  const stack = router.stack(host);
  stack.start();
  await probe.open(inTab ? Ti.UI.createTabGroup({ tabs: [host as Native] }) : host, window);
  // On Android a tab's later windows lie over the tab group, and would outlive it.
  probe.afterwards(() => screens.size > 1 && stack.action('Tour.First'));
  return {
    stack,
    alive: () => [...screens].map(({ name }) => name),
    async go(name) {
      stack.action(`Tour.${name}`);
      const opening = [...screens].pop()?.window;
      await probe.event(opening, 'open', () => undefined);
      await probe.pause();
      return opening;
    },
  };
}

export const routerChecks: Check[] = [false, true].map((inTab) => ({
  title: `The router opens, goes back and unwinds in a ${inTab ? 'tab' : 'NavigationWindow'}`,
  members: [],
  async run(probe) {
    const { stack, alive, go } = await startTour(probe, inTab);
    const second = await go('Second');
    await probe.event(await go('Third'), 'close', () => stack.back());
    await probe.pause();
    same(alive(), ['First', 'Second']);
    await go('Third');
    await probe.event(second, 'close', () => stack.action('Tour.First'));
    await probe.becomes(alive, ['First']);
    await probe.pause();
  },
}));
