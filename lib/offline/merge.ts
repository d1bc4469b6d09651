import { isEqual } from '../backbone/runtime';
import type { Attributes } from '../backbone/types';
import type { Conflict } from '../rest';
import { announce } from './events';
import type { Entry } from './outbox';
import type { Remote } from './remotes';

export interface ConflictEvent extends Conflict {
  model: string;
  kept: unknown;
  /** The value that gave way: the server's, or the local one if the resolver kept the server's. */
  lost: unknown;
}

export interface Current {
  record: Attributes;
  attributes: Attributes;
  etag?: string;
}

export const holds = (
  remote: Remote,
  { record, attributes }: Current,
  field: string,
  value: unknown,
): boolean => isEqual(attributes[field], value) || Boolean(remote.dialect?.holds(record, field, value));

/** Lays an entry's changes over the server's current record, field by field. What is left in `changes` must be sent. */
export function rebase(remote: Remote, entry: Entry, current: Current): void {
  for (const [field, local] of Object.entries(entry.changes)) {
    const [base, server] = [entry.base[field], current.attributes[field]];
    // The server may hold an earlier edit of ours, whose reply was lost.
    const isOurs =
      entry.sent !== null && field in entry.sent && holds(remote, current, field, entry.sent[field]);
    if (field in entry.base && !isEqual(base, server) && !isOurs && !holds(remote, current, field, local)) {
      const conflict = { id: entry.id, field, base, local, server };
      const resolved = remote.options.resolve?.(conflict);
      const kept = (entry.changes[field] = resolved === undefined ? local : resolved);
      // Told before anything is overwritten, so that a crash can repeat the report but not lose it.
      announce('conflict', {
        ...conflict,
        model: entry.model,
        kept,
        lost: isEqual(kept, server) ? local : server,
      });
    }
    entry.base[field] = server;
    if (!holds(remote, current, field, entry.changes[field])) continue;
    delete entry.changes[field];
    delete entry.base[field];
  }
  entry.sent = null;
}
