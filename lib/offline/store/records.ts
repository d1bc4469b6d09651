import { isRecord } from '../../backbone/runtime';
import type { Attributes, Id } from '../../backbone/types';
import { readCached, scanCached, writeCached } from './cache';
import { keyOf } from './ids';

/** A record as the server sent it. Null if it is known to be deleted, and undefined if it is not stored. */
export type Stored = Attributes | null | undefined;

const parseAll = (rows: Map<string, string>): Map<string, Stored> =>
  new Map([...rows].map(([key, json]) => [key, JSON.parse(json)]));

/** By the key of each id. */
export const readRecords = (store: string, ids: Id[]): Map<string, Stored> =>
  parseAll(readCached(store, ids.map(keyOf)));

export const readRecord = (store: string, id: Id): Stored => readRecords(store, [id]).get(keyOf(id));

export const allRecords = (store: string): Map<string, Stored> => parseAll(scanCached(store, 'r'));

export function writeRecords(store: string, records: [Id, Attributes | null][]): void {
  writeCached(
    store,
    records.map(([id, record]) => [keyOf(id), JSON.stringify(record)]),
  );
}

/** A list may show fewer fields than are stored, so the others stay. One reply may wrap what another gives bare. */
export function mergeRecords(old: Stored, fresh: Attributes, idAttribute: string): Attributes {
  if (!old || idAttribute in old === idAttribute in fresh) return { ...old, ...fresh };
  const id = old[idAttribute] ?? fresh[idAttribute];
  const bare = (record: Attributes): Attributes | undefined =>
    [record, ...Object.values(record)].find((part) => isRecord(part) && part[idAttribute] === id);
  return bare(fresh) ? { ...bare(old), ...bare(fresh) } : fresh;
}
