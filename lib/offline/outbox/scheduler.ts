import { observer } from './changes';
import { chainsIn, storesWithWork } from './queue';
import { remoteNamed } from './remotes';
import { endPauses, RECHECK, type Urgency } from './rests';
import { activity, reportStatus } from './status';
import { Turn } from './turn';

let running: Promise<void> | undefined;
let timer: number | undefined;
let soon = false;

/** Work from an earlier launch must not wait for the user to open the screen that loads its model. */
export function loadModelsWithWork(): void {
  for (const store of storesWithWork()) {
    const [[{ model }]] = chainsIn(store).values();
    if (remoteNamed(model)) continue;
    try {
      require(`/alloy/models/${model[0].toUpperCase()}${model.slice(1)}`);
    } catch {
      Ti.API.warn(`offline: there is unsent work for the model "${model}", which could not be loaded`);
    }
  }
}

export function drainIn(wait: number, urgency: Urgency = 'none'): void {
  clearTimeout(timer);
  timer = setTimeout(() => drainQuietly(urgency), Math.min(Math.max(0, wait), 2 ** 31 - 1));
}

async function takeTurn(urgency: Urgency): Promise<void> {
  loadModelsWithWork();
  const turn = new Turn(urgency);
  try {
    await turn.run();
    if (turn.wakeAt < Infinity) drainIn(turn.wakeAt - Date.now());
  } finally {
    activity.sending = false;
    reportStatus();
  }
}

/** One turn runs at a time. The promise is that of one which began after this call, and of the lists that follow it. */
export function drain(urgency: Urgency): Promise<void> {
  const run = (): Promise<void> => takeTurn(urgency);
  const turn: Promise<void> = (running = (running?.then(run, run) ?? run()).finally(() => {
    if (running === turn) running = undefined;
  }));
  return turn.then(observer.drained);
}

export function drainQuietly(urgency: Urgency): void {
  drain(urgency).catch((error: Error) => {
    Ti.API.warn(`offline: the outbox will try again later: ${error.message}`);
    drainIn(RECHECK);
  });
}

/** After the current burst of saves. */
export function drainSoon(): void {
  if (soon) return;
  soon = true;
  setTimeout(() => {
    soon = false;
    endPauses();
    drainQuietly('none');
  }, 0);
}
