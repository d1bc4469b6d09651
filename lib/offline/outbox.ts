import type { Attributes, Id } from '../backbone/types';
import { core } from '../db';
import { decode, encode } from './codec';
import { db, rows } from './database';
import { keyOf, localIdsIn, withServerIds } from './ids';

export interface Refusal {
  message: string;
  status: number;
  data: unknown;
}

/** All the unsent work on one record. Edits merge into it, which keeps them in order. */
export interface Entry {
  seq?: number;
  store: string;
  model: string;
  id: Id;
  isNew: boolean;
  deleted: boolean;
  changes: Attributes;
  /** For each changed field, what the user saw before editing it. */
  base: Attributes;
  /** What went out without an answer, and so may be on the server. A create is repeated exactly so. */
  sent: Attributes | null;
  idempotencyKey: string;
  watermark: number | null;
  patch: boolean;
  /** Each action's `requestMethod`, if its call gave one. */
  methods?: Partial<Record<'create' | 'update' | 'delete', string>>;
  /** Only if the model cannot be trusted to tell its URL later. */
  url: string | null;
  query: Attributes;
  /** When to try next. Null once it has failed. */
  due: number | null;
  /** The time that Retry-After asked for, which a reconnect does not cut short. */
  hold: number;
  attempts: number;
  /** Answers in a row that leave open whether a create has happened. */
  doubts?: number;
  /** The local id of a record that must be created first. */
  waitsFor: string | null;
  error: Refusal | null;
}

export const NEVER = Number.MAX_SAFE_INTEGER;

function select(where: string, params: unknown[]): Entry[] {
  return rows(`select seq, due, hold, attempts, waits_for, json from outbox where ${where}`, params, 6).map(
    ([seq, due, hold, attempts, waitsFor, json]) => {
      const entry = { ...decode<Entry>(json as string), seq, due, hold, attempts, waitsFor } as Entry;
      // References take their server ids as they are read, so that no stored entry needs rewriting.
      const parts = { changes: entry.changes, base: entry.base, query: entry.query };
      return (json as string).includes('"local-') && localIdsIn(parts).length
        ? { ...entry, ...withServerIds(parts) }
        : entry;
    },
  );
}

export const findEntry = (store: string, id: Id): Entry | undefined =>
  select('store = ? and key = ?', [store, keyOf(id)])[0];
export const entryAt = (seq: number | undefined): Entry | undefined => select('seq = ?', [seq ?? 0])[0];
export const newEntries = (store: string): Entry[] =>
  select('store = ? and is_new = 1 order by seq', [store]);
export const allEntries = (stores: string[]): Entry[] => select('store in (?) order by seq', [stores]);
export const dueEntries = (store: string, now: number, limit: number): Entry[] =>
  select('store = ? and due <= ? order by due, seq limit ?', [store, now, limit]);

/** By the key of each id. */
export function entriesOf(store: string, ids: Id[]): Map<string, Entry> {
  return new Map(
    select('store = ? and key in (?)', [store, ids.map(keyOf)]).map((entry) => [keyOf(entry.id), entry]),
  );
}

export const creatorOf = (localId: string): Entry | undefined =>
  select('store in (select store from tally) and key = ?', [keyOf(localId)])[0];

export function nextDue(store: string): number {
  return (rows('select min(due) from outbox where store = ?', [store], 1)[0][0] as number | null) ?? NEVER;
}

export function putEntry(entry: Entry): void {
  const { seq, due, hold, attempts, waitsFor, ...rest } = entry;
  const values = [keyOf(entry.id), entry.isNew, due, hold, attempts, waitsFor, encode(rest)];
  core.checkRowSize('the outbox', values);
  if (seq)
    db().run(
      'update outbox set key = ?, is_new = ?, due = ?, hold = ?, attempts = ?, waits_for = ?, json = ? where seq = ?',
      [...values, seq],
    );
  else
    db().run(
      'insert into outbox (key, is_new, due, hold, attempts, waits_for, json, store) values (?, ?, ?, ?, ?, ?, ?, ?)',
      [...values, entry.store],
    );
}

/** Lets the entries that refer to a new record have another look. */
export function wakeDependents(id: Id): void {
  db().run('update outbox set due = 0, waits_for = null where waits_for = ? and due is not null', [
    String(id),
  ]);
}

export function removeEntry(entry: Entry): void {
  db().run('delete from outbox where seq = ?', [entry.seq ?? 0]);
  if (entry.isNew) wakeDependents(entry.id);
}

/** Ends the backoff. Those tried least come first, so that stuck records cannot keep others from a turn. */
export function hurry(store: string, evenRetryAfter: boolean): void {
  const due = evenRetryAfter ? 'attempts' : 'max(attempts, hold)';
  db().run(`update outbox set due = ${due} where store = ? and due > ? and due < ?`, [
    store,
    Date.now(),
    NEVER,
  ]);
}
