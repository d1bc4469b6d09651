import { isEqual } from '../backbone/runtime';
import type { Attributes, Id } from '../backbone/types';
import { XhrError } from '../xhr';
import * as cache from './cache';
import { atomically } from './database';
import { announce } from './events';
import { addAlias, newKey } from './ids';
import { publish, publishServerId } from './live';
import { entryAt, findEntry, putEntry, removeEntry, wakeDependents, type Entry } from './outbox';
import { isListedIn } from './pages';
import { noteConfirmed } from './races';
import type { Remote } from './remotes';
import { isPassing, isUnclear, statusOf } from './verdicts';
import { republish } from './view';

/** What the app sees of an entry. */
export interface Work {
  /** For `retry` and `discard`. */
  key: number;
  model: string;
  id: Id;
  action: 'create' | 'update' | 'delete';
  /** The changed attributes. */
  data: Attributes;
  attempts: number;
  error: Entry['error'];
}

export function toWork({ seq, model, id, isNew, deleted, changes, attempts, error }: Entry): Work {
  return {
    key: seq as number,
    model,
    id,
    action: deleted ? 'delete' : isNew ? 'create' : 'update',
    data: changes,
    attempts,
    error,
  };
}

/** Each further attempt at such a create might make one more record, so the app decides. */
const MOST_DOUBTS = 3;
const [FIRST_WAIT, LONGEST_WAIT] = [1000, 300_000];

export const backoff = (attempts: number): number =>
  Math.round(Math.min(LONGEST_WAIT, FIRST_WAIT * 2 ** (attempts - 1)) * (1 + Math.random() / 2));

/** A confirmed record is no longer laid over the stored lists, so it must join them. */
function addToPages(remote: Remote, entry: Entry, id: Id, attributes: Attributes): void {
  const { store } = entry;
  for (const [key, page] of cache.firstPages(store)) {
    if (page.ids.includes(id) || !isListedIn(remote, entry, attributes, page)) continue;
    cache.writePage(store, key, {
      ...page,
      ids: remote.config.paging ? [id, ...page.ids] : [...page.ids, id],
    });
  }
}

/** The server has taken `sent`. Edits made since then stay in the outbox. */
export function confirmWrite(
  remote: Remote,
  seq: number | undefined,
  id: Id,
  record: Attributes,
  sent: Attributes,
): void {
  const before = entryAt(seq);
  if (!before) return;
  const { store } = before;
  const attributes = remote.parseCopy(record);
  const changes = Object.fromEntries(
    Object.entries(before.changes).filter(([name, value]) => !(name in sent && isEqual(sent[name], value))),
  );
  const base = Object.fromEntries(
    Object.keys(changes).flatMap((name) =>
      name in sent || before.isNew
        ? [[name, attributes[name]]]
        : name in before.base
          ? [[name, before.base[name]]]
          : [],
    ),
  );
  const entry: Entry = {
    ...before,
    id,
    isNew: false,
    changes,
    base,
    sent: null,
    due: 0,
    hold: 0,
    attempts: 0,
    error: null,
  };
  atomically(() => {
    cache.writeRecords(store, [[id, record]]);
    if (before.isNew) {
      addAlias(store, before.id as string, id);
      wakeDependents(before.id);
      addToPages(remote, before, id, { ...attributes, ...before.changes });
      // The user may have edited the same record under its server id, after a fetch brought it.
      const twin = findEntry(store, id);
      if (twin) {
        Object.assign(entry, {
          changes: { ...changes, ...twin.changes },
          base: { ...base, ...twin.base },
          sent: twin.sent,
          deleted: entry.deleted || twin.deleted,
        });
        removeEntry(twin);
      }
    }
    if (entry.deleted || Object.keys(entry.changes).length) putEntry(entry);
    else removeEntry(entry);
  });
  noteConfirmed(store, id);
  if (before.isNew) republish(remote, store, id, id, attributes);
  republish(remote, store, id, before.id, attributes);
  if (before.isNew) publishServerId(before.id as string);
  announce('sent', {
    ...toWork({ ...before, deleted: false, changes: sent }),
    id,
    localId: before.isNew ? before.id : undefined,
  });
}

/** The record is not on the server, or never got there. */
export function confirmGone(seq: number | undefined): void {
  const entry = entryAt(seq);
  if (!entry) return;
  atomically(() => {
    removeEntry(entry);
    cache.removeRecord(entry.store, entry.id);
  });
  noteConfirmed(entry.store, entry.id);
  publish(entry.store, entry.id, undefined, undefined);
  announce('sent', toWork(entry));
}

/** `tried` is the entry as it was before this attempt. */
export function noteFailure(remote: Remote, tried: Entry, error: unknown): void {
  const entry = entryAt(tried.seq);
  if (!entry) return;
  const status = statusOf(error);
  const known = error instanceof XhrError ? error : undefined;
  // After an unanswered attempt, a 409 may mean that the server is still at work on it.
  const isDoubtful =
    entry.isNew && (isUnclear(error) || (status === 409 && Boolean(tried.sent) && !isPassing(error)));
  entry.doubts = isDoubtful ? (entry.doubts ?? 0) + 1 : 0;
  const isFinal = isDoubtful ? entry.doubts >= MOST_DOUBTS : status !== 401 && !isPassing(error);
  // A create that the server has judged and refused did not happen, so the next may differ from it.
  // 401 and 403 come before that judgement, and say nothing of an earlier attempt.
  const refused =
    status >= 400 &&
    status < 500 &&
    status !== 408 &&
    !isDoubtful &&
    (!tried.sent || (isFinal && status !== 403));
  if (entry.isNew && refused)
    Object.assign(entry, { sent: null, watermark: null }, isFinal && { idempotencyKey: newKey() });
  if (entry.isNew && entry.deleted && !entry.sent) return confirmGone(entry.seq);

  entry.error = {
    message: (error as Error).message,
    status,
    data: known?.text && known.text.length < 10_000 ? known.data : null,
  };
  if (status !== 401) {
    entry.hold = known?.retryAfter === undefined ? 0 : Date.now() + known.retryAfter;
    entry.due = Math.max(entry.hold, Date.now() + backoff(++entry.attempts));
  }
  // What the user changed meanwhile has not been refused.
  const editedSince = entry.deleted !== tried.deleted || !isEqual(entry.changes, tried.changes);
  if (isFinal) entry.due = editedSince && !isDoubtful ? 0 : null;
  putEntry(entry);
  if (entry.due !== null) return;
  republish(remote, entry.store, entry.id);
  announce('failed', toWork(entry));
}
