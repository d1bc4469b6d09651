import type { Listener, Model } from '../backbone/types';
import type { OfflineEngine } from '../rest';
import { clearCache, setCacheLimit, trim } from './cache';
import { atomically, db } from './database';
import { events } from './events';
import { forgetFollowers } from './live';
import type { ConflictEvent } from './merge';
import { allEntries, entryAt, putEntry, removeEntry, type Entry } from './outbox';
import { toWork, type Work } from './outcomes';
import { noteCleared } from './races';
import { readModel, readPage } from './reading';
import { addRemote, currentStores, loadModelsWithWork, Remote } from './remotes';
import { drain, start } from './scheduler';
import { refusedCredentials, reportStatus, status as currentStatus, type Status } from './status';
import { moveToCurrentStore, strandedWork, type StrandedWork } from './stranded';
import { republish } from './view';
import { write } from './writing';

export type { ConflictEvent, Status, StrandedWork, Work };
export { serverIdOf } from './ids';

interface EventMap {
  status: Status;
  sent: Work & { localId?: string };
  failed: Work;
  conflict: ConflictEvent;
}

export function on<K extends keyof EventMap>(event: K, listener: (payload: EventMap[K]) => unknown): void {
  events.on(event, listener);
}

export function off(event: keyof EventMap, listener?: Listener): void {
  events.off(event, listener);
}

export function status(): Status {
  loadModelsWithWork();
  return currentStatus();
}

function ownEntries(): Entry[] {
  loadModelsWithWork();
  return allEntries([...currentStores().keys()]);
}

/** The work that is waiting to be sent, for the accounts that are signed in. */
export const pending = async (): Promise<Work[]> =>
  ownEntries()
    .filter(({ due }) => due !== null)
    .map(toWork);

/** The work that a server has refused, with its data and the reason. */
export const failed = async (): Promise<Work[]> =>
  ownEntries()
    .filter(({ due }) => due === null)
    .map(toWork);

/** Tries everything now, whatever the backoff. It resolves when that try is over, even if work is left. */
export async function flush(): Promise<Status> {
  await drain('all');
  return currentStatus();
}

/** Ends a pause after a 401, for credentials that do not show in a request, such as cookies. */
export function resume(): Promise<Status> {
  refusedCredentials.clear();
  return flush();
}

function entryOf(work: Work | number): Entry {
  const entry = entryAt(typeof work === 'number' ? work : work?.key);
  if (!entry) throw new Error('offline: that work is not in the outbox');
  return entry;
}

function change(entries: Entry[], apply: (entry: Entry) => void): void {
  for (const entry of entries) {
    atomically(() => apply(entry));
    const remote = currentStores().get(entry.store);
    if (remote) republish(remote, entry.store, entry.id);
  }
  reportStatus();
}

/** Queues a failed entry again, or all of them, and flushes. */
export async function retry(work?: Work | number): Promise<Status> {
  const entries = work === undefined ? ownEntries() : [entryOf(work)];
  change(
    entries.filter(({ due }) => due === null),
    (entry) => putEntry({ ...entry, due: 0, hold: 0, attempts: 0, doubts: 0, error: null }),
  );
  return flush();
}

/** Gives up an entry. Its models go back to what the server last said. */
export async function discard(work: Work | number): Promise<void> {
  change([entryOf(work)], removeEntry);
  await drain('none');
}

/** The work that nothing will send now: another account's, or that for a URL which the app no longer uses. */
export async function stranded(): Promise<StrandedWork[]> {
  loadModelsWithWork();
  return strandedWork();
}

/** Moves stranded work to its model's present URL and account, and flushes. */
export async function adopt(work: Work | number): Promise<Status> {
  loadModelsWithWork();
  change([entryOf(work)], moveToCurrentStore);
  return flush();
}

/**
 * For signing out. Removes all stored replies, and the unsent work of `account` or of those signed in.
 * Resolves to the work that it removed.
 */
export async function clear({
  account,
  keepUnsent = false,
}: { account?: string | number; keepUnsent?: boolean } = {}): Promise<Work[]> {
  loadModelsWithWork();
  const named = (): string[] =>
    db()
      .query<{ store: string }>('select store from tally where account = ?', [String(account)])
      .map(({ store }) => store);
  const stores = keepUnsent ? [] : account === undefined ? [...currentStores().keys()] : named();
  const removed = allEntries(stores).map(toWork);
  atomically(() => {
    for (const table of ['outbox', 'alias']) db().run(`delete from ${table} where store in (?)`, [stores]);
    clearCache();
    db().run('delete from tally where bytes + pending + failed = 0');
  });
  noteCleared();
  for (const store of stores) {
    forgetFollowers(store);
    refusedCredentials.delete(store);
  }
  reportStatus();
  return removed;
}

/** `cacheSize` limits the stored replies, counted as characters of JSON. Default: 20 MB. */
export function configure({ cacheSize }: { cacheSize: number }): void {
  setCacheLimit(cacheSize);
  atomically(trim);
}

/** For the restapi adapter. Not for apps. */
export const engine: OfflineEngine = {
  readModel,
  readPage,
  write,
  register(Model, name, toolkit) {
    addRemote(new Remote(Model, name, toolkit));
    Object.assign(Model.prototype, {
      syncState: 'synced',
      isPending(this: Model): boolean {
        return this.syncState === 'pending';
      },
      isFailed(this: Model): boolean {
        return this.syncState === 'failed';
      },
    });
    start();
  },
};

start();
