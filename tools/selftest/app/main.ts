import { allChecks } from './checks';
import { platform, type Native } from './run/check';
import { keep, kept, type Outcomes } from './run/journal';
import { log, report } from './run/report';
import { runChecks } from './run/runner';
import { reportScreen, runningScreen, startScreen } from './screens';

export { choreDefinition } from './kit/pretend-server';
export { allChecks, kitChecks } from './checks';

export function start(window: Native, settings: { address: string; version: string }): void {
  const checks = allChecks.filter(({ only = platform }) => only === platform);
  const reportOn = (outcomes: Outcomes): string[] => report(checks, outcomes, settings.version);
  let shown: Native;
  let running = false;

  function show(screen: Native): void {
    if (shown) window.remove(shown);
    window.add((shown = screen));
  }

  async function run(address: string, outcomes: Outcomes): Promise<void> {
    if (running) return;
    running = true;
    const { screen, progress, stage } = runningScreen();
    // While this listens, one Back too many on Android does not end the app.
    const stay = (): void => {};
    window.addEventListener('androidback', stay);
    show(screen);
    await runChecks(checks, outcomes, { window, stage, address }, (text) => (progress.text = text));
    window.removeEventListener('androidback', stay);
    running = false;
    const lines = reportOn(outcomes);
    log(['----- Report -----', ...lines, '----- End of report -----']);
    show(reportScreen(lines, () => offer(address, {})));
  }

  function offer(address: string, earlier: Outcomes): void {
    const afresh = (given: string): Promise<void> => (keep({}), run(given, {}));
    if (!Object.keys(earlier).length) return show(startScreen(address, { Start: afresh }));
    const actions = { Continue: (given: string) => run(given, earlier), 'Start again': afresh };
    show(startScreen(address, actions, reportOn(earlier)));
  }

  // A phone that locks itself would suspend the app in the middle of a check.
  if (platform === 'ios') Ti.App.idleTimerDisabled = true;
  offer(settings.address, kept());
  window.open();
}
