import { HttpError, XhrError } from '../xhr';
import { Line, Paused } from './line';
import { dueEntries, hurry, NEVER, nextDue, type Entry } from './outbox';
import { backoff } from './outcomes';
import { push } from './push';
import { currentStores, loadModelsWithWork, remoteNamed, type Remote } from './remotes';
import { activity, refusedCredentials, reportStatus } from './status';

/** Records go one after another, but one that takes this long no longer holds up the next. */
const PATIENCE = 1000;
const MOST_AT_ONCE = 4;
/** After this many failures in a row, the server is taken to be down, and the rest wait. */
const GIVE_UP_AFTER = 5;
/** How often a pause looks for new credentials, and a store that could not be written is tried again. */
const RECHECK = 30_000;

/** `backoff` ends the waits that failures have caused; `all` also ends those that Retry-After asked for. */
type Urgency = 'none' | 'backoff' | 'all';

/** By store: the time before which it is left alone. */
const rests = new Map<string, { until: number; outages: number; asked: boolean }>();
let running: Promise<void> | undefined;
let timer: number | undefined;
let started = false;

const isOutage = (error: unknown): boolean =>
  error instanceof XhrError && (!(error instanceof HttpError) || error.status > 501);

function atMost(work: Promise<unknown>, milliseconds: number): Promise<void> {
  return new Promise((resolve) => {
    const limit = setTimeout(resolve, milliseconds);
    void work.then(() => (clearTimeout(limit), resolve()));
  });
}

async function drainStore(store: string, fallback: Remote): Promise<void> {
  // Fixed, so that a backoff which ends during this turn cannot make it endless.
  const now = Date.now();
  const outages = rests.get(store)?.outages ?? 0;
  const flights = new Map<Promise<void>, Entry[]>();
  let failuresInARow = 0;
  rests.delete(store);
  const rest = (wait: number, asked = false): unknown =>
    rests.set(store, { until: Date.now() + wait, outages: outages + 1, asked });

  const onDone = (failures: unknown[]): void => {
    const limited = failures.find((error) => error instanceof HttpError && error.status === 429) as
      HttpError | undefined;
    failuresInARow = failures.some(isOutage) ? failuresInARow + failures.length : 0;
    if (limited) rest(limited.retryAfter ?? backoff(outages + 1), limited.retryAfter !== undefined);
    else if (refusedCredentials.has(store)) rest(RECHECK);
    else if (failuresInARow >= GIVE_UP_AFTER) rest(backoff(outages + 1));
    reportStatus();
  };
  const onStop = (error: unknown): void => {
    if (!(error instanceof Paused))
      Ti.API.warn(`offline: the outbox will try again later: ${(error as Error).message}`);
    rest(RECHECK);
  };

  while (!rests.has(store) && Ti.Network.online) {
    const flying = new Set([...flights.values()].flat().map(({ seq }) => seq));
    const size = fallback.dialect?.batchSize ?? 1;
    const due =
      flights.size < MOST_AT_ONCE
        ? dueEntries(store, now, size + flying.size).filter(({ seq }) => !flying.has(seq))
        : [];
    if (!due.length && !flights.size) break;
    if (!due.length) {
      await atMost(Promise.race(flights.keys()), PATIENCE);
      continue;
    }
    const group = due.filter(({ model }) => model === due[0].model).slice(0, size);
    const flight: Promise<void> = push(new Line(remoteNamed(due[0].model, store) ?? fallback, store), group)
      .then(onDone)
      .catch(onStop)
      .then(() => void flights.delete(flight));
    flights.set(flight, group);
    // Batches never overlap, so that a search for a lost create cannot take another's record.
    await (fallback.dialect ? flight : atMost(flight, PATIENCE));
  }
  await Promise.all(flights.keys());
}

function wakeAt(store: string): number {
  const due = nextDue(store);
  return due === NEVER ? NEVER : Math.max(due, rests.get(store)?.until ?? 0);
}

function setTimer(wait: number, urgency: Urgency = 'none'): void {
  clearTimeout(timer);
  timer = setTimeout(() => drainQuietly(urgency), Math.min(Math.max(0, wait), 2 ** 31 - 1));
}

async function drainAll(urgency: Urgency): Promise<void> {
  loadModelsWithWork();
  try {
    if (!Ti.Network.online) return;
    const stores = [...currentStores()];
    for (const [store] of urgency === 'none' ? [] : stores) {
      const rest = rests.get(store);
      if (rest && (urgency === 'all' || !rest.asked)) rest.until = 0;
      hurry(store, urgency === 'all');
    }
    const ready = stores.filter(([store]) => wakeAt(store) <= Date.now());
    activity.sending = ready.length > 0;
    reportStatus();
    await Promise.all(ready.map(([store, remote]) => drainStore(store, remote)));
    // A record in one store may have waited for one in another.
    const next = Math.min(NEVER, ...[...currentStores().keys()].map(wakeAt));
    if (
      next <= Date.now() &&
      [...currentStores().keys()].some((store) => nextDue(store) === 0 && !rests.has(store))
    )
      return await drainAll('none');
    if (next < NEVER) setTimer(next - Date.now());
  } finally {
    activity.sending = false;
    reportStatus();
  }
}

/** One drain runs at a time. The promise is that of one which began after this call. */
export function drain(urgency: Urgency): Promise<void> {
  const run = (): Promise<void> => drainAll(urgency);
  const turn: Promise<void> = (running = (running?.then(run, run) ?? run()).finally(() => {
    if (running === turn) running = undefined;
  }));
  return turn;
}

function drainQuietly(urgency: Urgency): void {
  drain(urgency).catch((error: Error) => {
    Ti.API.warn(`offline: the outbox will try again later: ${error.message}`);
    setTimer(RECHECK);
  });
}

let soon = false;

/** After the current burst of saves. New work is also the moment to look for new credentials. */
export function drainSoon(): void {
  if (soon) return;
  soon = true;
  setTimeout(() => {
    soon = false;
    for (const store of refusedCredentials.keys()) rests.delete(store);
    drainQuietly('none');
  }, 0);
}

/** Drains on start, resume and reconnect, and when a model is loaded. */
export function start(): void {
  setTimer(0, 'backoff');
  if (started) return;
  started = true;
  // Android may not report a change of network while the app is paused.
  for (const [source, event] of [
    [Ti.Network, 'change'],
    [Ti.App, 'resumed'],
  ] as [Titanium.Proxy, string][]) {
    source.addEventListener(event, () => drainQuietly('backoff'));
  }
}
