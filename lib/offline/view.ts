import type { Attributes, Id } from '../backbone/types';
import { readRecord } from './cache';
import { publish } from './live';
import { findEntry, type Entry } from './outbox';
import type { Remote } from './remotes';

/** A record as the user should see it: the server's copy with the unsent edits over it. Undefined if it is gone. */
export function overlay(
  remote: Remote,
  id: Id,
  server: Attributes | undefined,
  entry: Entry | undefined,
): Attributes | undefined {
  // A delete that was refused brings the record back.
  if ((entry?.deleted && entry.due !== null) || (!server && !entry)) return undefined;
  return { [remote.idAttribute]: id, ...server, ...entry?.changes };
}

export function storedView(
  remote: Remote,
  store: string,
  id: Id,
  uncached?: Attributes,
): { attributes?: Attributes; entry?: Entry } {
  const record = readRecord(store, id);
  const entry = findEntry(store, id);
  return { attributes: overlay(remote, id, record ? remote.parse(record) : uncached, entry), entry };
}

/**
 * Brings a record's models up to date. `formerId` is the id that they know it by, and `uncached` stands in for a
 * record that is too large for the cache.
 */
export function republish(remote: Remote, store: string, id: Id, formerId = id, uncached?: Attributes): void {
  const { attributes, entry } = storedView(remote, store, id, uncached);
  publish(store, formerId, attributes, entry);
}
