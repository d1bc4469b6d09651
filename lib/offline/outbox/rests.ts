import { HttpError } from '../../xhr';
import { Paused } from './channel';
import { isOutage } from './failures';
import { backoff } from './state';
import { refusedCredentials } from './status';

/** After this many failures in a row, the server is taken to be down, and the rest wait. */
const GIVE_UP_AFTER = 5;
/** How often a pause looks for new credentials, and a store that could not be written is tried again. */
export const RECHECK = 30_000;

/** `backoff` ends the waits that failures have caused; `all` also ends those that Retry-After asked for. */
export type Urgency = 'none' | 'backoff' | 'all';

interface Rest {
  /** The store is left alone until then. */
  until: number;
  /** Whether the server has asked for that. */
  asked: boolean;
  count: number;
  failuresInARow: number;
}

const rests = new Map<string, Rest>();

function restOf(store: string): Rest {
  if (!rests.has(store)) rests.set(store, { until: 0, asked: false, count: 0, failuresInARow: 0 });
  return rests.get(store) as Rest;
}

function rest(store: string, wait?: number, asked = false): void {
  const count = restOf(store).count + 1;
  rests.set(store, {
    until: Date.now() + (wait ?? backoff(count, Math.random())),
    asked,
    count,
    failuresInARow: 0,
  });
}

export const restsUntil = (store: string): number => restOf(store).until;

export function endRests(urgency: Urgency, now: number): void {
  for (const each of rests.values()) {
    each.failuresInARow = 0;
    if (each.until <= now || urgency === 'all' || (urgency === 'backoff' && !each.asked)) each.until = 0;
  }
}

/** New work is also the moment to look for new credentials. */
export function endPauses(): void {
  for (const store of refusedCredentials.keys()) restOf(store).until = 0;
}

/** `mayBeStuck` entries have failed before while others are untried, so they must not keep those from a turn. */
export function noteFailures(store: string, failures: unknown[], mayBeStuck: boolean): void {
  const now = restOf(store);
  const limited = failures.find((error) => error instanceof HttpError && error.status === 429) as
    HttpError | undefined;
  if (!failures.length) now.count = 0;
  now.failuresInARow = failures.some(isOutage) ? now.failuresInARow + failures.length : 0;
  if (limited) rest(store, limited.retryAfter, limited.retryAfter !== undefined);
  else if (refusedCredentials.has(store)) rest(store, RECHECK);
  else if (now.failuresInARow >= GIVE_UP_AFTER * (mayBeStuck ? 4 : 1)) rest(store);
}

export function noteStop(store: string, error: unknown): void {
  if (!(error instanceof Paused))
    Ti.API.warn(`offline: the outbox will try again later: ${(error as Error).message}`);
  rest(store, RECHECK);
}
