import { failure, skip, type Check, type Native } from './check';
import type { Probe } from './probe';
import { buttons, label, PAPER, STRIP } from './views';

/** After this long, nobody is taken to be there. */
const UNATTENDED = 120_000;

/** Shows a request until `done` holds, by default in the main window. */
export type Ask = (request: string, done: () => unknown, window?: Native) => Promise<void>;

async function ask(probe: Probe, request: string, done: () => unknown, window: Native): Promise<void> {
  const { session } = probe;
  let refusal: unknown;
  const skipAll = (reason: string): unknown => (refusal = skip((session.noGestures = reason)));
  const strip = Ti.UI.createView({ ...PAPER, top: 0, height: STRIP });
  const answers = {
    Skip: () => (refusal = skip('skipped by the user')),
    'Skip all': () => skipAll('skipped by the user'),
    'It fails': () => (refusal = failure(request, 'the user says that it cannot be done, or does nothing')),
  };
  strip.add(label(request, { font: { fontSize: 17, fontWeight: 'bold' } }));
  strip.add(buttons(answers, { bottom: 0 }));
  window.add(strip);
  const timer = setTimeout(() => skipAll('nobody answered'), UNATTENDED);
  try {
    while (!done() && !refusal) await probe.pause(100);
  } finally {
    clearTimeout(timer);
    window.remove(strip);
  }
  if (refusal) throw refusal;
  // The native side may still be finishing the gesture.
  await probe.pause();
}

/** A check that needs the user's hand. */
export function gesture(check: Omit<Check, 'run'> & { run(probe: Probe, ask: Ask): Promise<void> }): Check {
  return {
    ...check,
    limit: 3 * UNATTENDED,
    run(probe) {
      const { noGestures, window: main } = probe.session;
      if (noGestures) throw skip(noGestures);
      return check.run(probe, (request, done, window = main) => ask(probe, request, done, window));
    },
  };
}
