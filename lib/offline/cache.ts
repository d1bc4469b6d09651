import type { Attributes, Id } from '../backbone/types';
import { db, rows } from './database';
import { keyOf } from './ids';

/** One page of one query. */
export interface StoredPage {
  ids: Id[];
  /** How to ask for the page after, or null at the end. */
  next: { url?: string; page?: Attributes } | null;
  /** On first pages, to tell which new records belong. */
  url?: string;
  query?: Attributes;
}

/** Even at three bytes a character, Android can read this back. */
const LARGEST = 600_000;
/** A record with unsent work must stay. */
const DISPENSABLE =
  'not exists (select 1 from outbox where outbox.store = cache.store and outbox.key = cache.key)';
let limit = 20 * 1024 * 1024;

export function setCacheLimit(bytes: number): void {
  if (!(bytes >= 0)) throw new RangeError('offline: cacheSize must be a number of bytes');
  limit = bytes;
}

export const pageKey = (query: string, number: number): string =>
  `p:${query}:${String(number).padStart(6, '0')}`;

function read<T>(store: string, keys: string[]): Map<string, T> {
  const found = keys.length
    ? rows('select key, json from cache where store = ? and key in (?)', [store, keys], 2)
    : [];
  return new Map(found.map(([key, json]) => [key as string, JSON.parse(json as string) as T]));
}

function write(store: string, values: Map<string, unknown>): void {
  const now = Date.now();
  const all = [...values].map(([key, value]) => [key, JSON.stringify(value)]);
  db().run('delete from cache where store = ? and key in (?)', [store, [...values.keys()]]);
  db().insert(
    'insert into cache',
    all
      .filter(([, json]) => json.length <= LARGEST)
      .map(([key, json]) => [store, key, json, json.length, now]),
  );
}

/** By the key of each id. */
export const readRecords = (store: string, ids: Id[]): Map<string, Attributes> => read(store, ids.map(keyOf));

export const readRecord = (store: string, id: Id): Attributes | undefined =>
  readRecords(store, [id]).get(keyOf(id));

/** A list may show fewer fields than are stored, so the others stay. */
export function writeRecords(store: string, records: [Id, Attributes][]): void {
  const old = readRecords(
    store,
    records.map(([id]) => id),
  );
  write(store, new Map(records.map(([id, record]) => [keyOf(id), { ...old.get(keyOf(id)), ...record }])));
}

/** Pages skip the ids whose record is gone. */
export function removeRecord(store: string, id: Id): void {
  db().run('delete from cache where store = ? and key = ?', [store, keyOf(id)]);
}

export const readPage = (store: string, key: string): StoredPage | undefined =>
  read<StoredPage>(store, [key]).get(key);

export function writePage(store: string, key: string, page: StoredPage): void {
  write(store, new Map([[key, page]]));
}

export function removePagesAfter(store: string, query: string, number: number): void {
  db().run('delete from cache where store = ? and key > ? and key < ?', [
    store,
    pageKey(query, number),
    `p:${query};`,
  ]);
}

export function firstPages(store: string): [string, StoredPage][] {
  const found = rows(
    "select key, json from cache where store = ? and key > 'p:' and key < 'p;' and key like '%:000000'",
    [store],
    2,
  );
  return found.map(([key, json]) => [key as string, JSON.parse(json as string) as StoredPage]);
}

export function touch(store: string, key: string, ids: Id[]): void {
  db().run('update cache set used = ? where store = ? and key in (?)', [
    Date.now(),
    store,
    [key, ...ids.map(keyOf)],
  ]);
}

export function clearCache(): void {
  db().run(`delete from cache where ${DISPENSABLE}`);
}

/** Drops what was used longest ago. */
export function trim(): void {
  let excess = Number(rows('select sum(bytes) from tally', [], 1)[0][0]) - limit;
  while (excess > 0) {
    const oldest = rows(
      `select rowid, size from cache where ${DISPENSABLE} order by used limit 200`,
      [],
      2,
    ) as number[][];
    if (!oldest.length) return;
    const doomed = oldest.filter(([, size]) => excess > 0 && ((excess -= size), true));
    db().run('delete from cache where rowid in (?)', [doomed.map(([rowid]) => rowid)]);
  }
}
