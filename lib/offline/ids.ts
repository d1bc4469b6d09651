import type { Id } from '../backbone/types';
import { mapDeep } from './codec';
import { db, rows } from './database';

const LOCAL = /local-[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g;

export const newKey = (): string => Ti.Platform.createUUID().toLowerCase();

/** A new record has a local id until the server gives it one, so that other records can refer to it. */
export const newLocalId = (): string => `local-${newKey()}`;

export const isLocal = (id: unknown): id is string =>
  typeof id === 'string' && id.length === 42 && id.search(LOCAL) === 0;

export const keyOf = (id: Id): string => `r:${id}`;

export function serverIdOf(id: Id): Id {
  const [found] = isLocal(id) ? rows('select id from alias where local = ?', [id], 1) : [];
  return found ? (JSON.parse(found[0] as string) as Id) : id;
}

export function addAlias(store: string, local: string, id: Id): void {
  db().run('insert or replace into alias values (?, ?, ?)', [local, store, JSON.stringify(id)]);
}

/** Whether a record on the server is already known to stem from a local one. */
export const isClaimed = (store: string, id: Id): boolean =>
  rows('select 1 from alias where store = ? and id = ?', [store, JSON.stringify(id)], 1).length > 0;

export const withServerIds = <T>(value: T): T =>
  mapDeep(value, (item) => (isLocal(item) ? serverIdOf(item) : item)) as T;

export const urlWithServerIds = (url: string): string =>
  url.replace(LOCAL, (id) => encodeURIComponent(serverIdOf(id)));

export const localIdsInUrl = (url: string): string[] => url.match(LOCAL) ?? [];

export function localIdsIn(value: unknown): string[] {
  const found: string[] = [];
  mapDeep(value, (item) => (isLocal(item) && found.push(item), item));
  return found;
}
