import type { Attributes, Id } from '../../backbone/types';
import { changesOf, type Chain, type Entry } from './entry';
import { Ahead } from './order';
import { allEntries, chainOf } from './queue';
import { senderOf } from './remotes';
import type { Refusal, State } from './state';
import { asShown } from './view';

/** What the app sees of a record's unsent work. */
export interface Work {
  /** For `retry`, `discard` and `link`. */
  key: number;
  /** The Alloy model's name. */
  model: string;
  /** The record's id, which is a local one until its create is sent. */
  id: Id;
  /** What the work comes to, all its calls taken together. */
  action: Entry['action'];
  /** The changed attributes. */
  data: Attributes;
  /** `blocked` waits for other work, and `unanswered` has gone out without a clear reply. */
  state: State['name'];
  /** How often it has been tried. */
  attempts: number;
  /** Why the last attempt did not work, or why it is held back. */
  error: Refusal | null;
  /** A failed create that may be on the server after all. */
  uncertain: boolean;
  /** The key of the failed work that holds this back. */
  heldBy?: number;
}

export function toWork(chain: Chain): Work {
  const [{ key, model, id, action, state }] = chain;
  return {
    key,
    model,
    id,
    action: chain[chain.length - 1].action === 'delete' ? 'delete' : action,
    data: senderOf(chain[0])?.withEdits({}, asShown(changesOf(chain))) ?? asShown(changesOf(chain)),
    state: state.name,
    attempts: state.attempts,
    error: state.error,
    uncertain: state.name === 'failed' && state.uncertain,
  };
}

/** The work in some stores, oldest first, one for each record. */
export function workIn(stores: string[]): Work[] {
  const ahead = new Ahead();
  const entries = [...allEntries()].filter(({ store }) => stores.includes(store));
  for (const entry of entries)
    ahead.add(entry, ahead.parked.size ? ahead.obstacleTo(entry, false) : undefined);
  return entries.flatMap((entry) => {
    const chain = chainOf(entry.store, entry.id);
    if (chain[0] !== entry) return [];
    const [work, heldBy] = [toWork(chain), ahead.parked.get(entry.key)];
    if (!heldBy || heldBy === entry.key) return work;
    const message =
      'offline: this is held back until the failed work that it depends on is retried or discarded';
    return { ...work, state: 'blocked', heldBy, error: { message, status: 0, data: null } };
  });
}
