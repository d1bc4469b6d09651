import { Slot } from '../core/slot';
import type { Values } from './meta';

/** The key that each stored record has in its table. Kept aside, so that a record holds only its fields. */
export const storedKeys = new Slot<Values, unknown>();

/** Related records that are in memory: prefetched, assigned, or waiting for the first save. */
const caches = new WeakMap<Values, Map<string, Values | Values[] | null>>();

export function cacheOf(record: Values): Map<string, Values | Values[] | null> {
  if (!caches.has(record)) caches.set(record, new Map());
  return caches.get(record) as Map<string, Values | Values[] | null>;
}

export const cachedOf = (record: Values): Map<string, Values | Values[] | null> | undefined =>
  caches.get(record);
