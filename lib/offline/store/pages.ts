import type { Attributes, Id } from '../../backbone/types';
import { readCached, scanCached, writeCached } from './cache';
import { db, readPacked } from './database';
import { keyOf } from './ids';

/** What a list asks for, without credentials. */
export interface Question {
  url: string;
  query: Attributes;
  /** The parameters that the server does not read as the kit would, as its reply has shown. */
  unlike?: string[];
  /** 1 if the server has been seen to list by rising id, and -1 by falling id. */
  direction?: number;
}

/** One page of one query: an order, and the proof that other records were not there. The first holds the question. */
export interface StoredPage extends Partial<Question> {
  ids: Id[];
  /** How to ask for the page after, or null at the end. */
  next: { url?: string; page?: Attributes } | null;
}

/** The list of all a store's records, in which a move marks one that may have been deleted. */
export const EVERYTHING = '';

export const pageKey = (list: string, number: number): string =>
  `p:${list}:${String(number).padStart(6, '0')}`;

export function readPage(store: string, list: string, number: number): StoredPage | undefined {
  const [json] = readCached(store, [pageKey(list, number)]).values();
  return json ? JSON.parse(json) : undefined;
}

/** By list. */
export const firstPages = (store: string): Map<string, StoredPage> =>
  new Map(
    [...scanCached(store, 'p', '%:000000')].map(([key, json]) => [key.split(':')[1], JSON.parse(json)]),
  );

/** What new records have pushed off a page's end is not proven gone, and moves to the page after. */
export function writePage(store: string, list: string, number: number, page: StoredPage, before: Id[]): void {
  const write = (at: number, content: StoredPage): void =>
    writeCached(store, [[pageKey(list, at), JSON.stringify(content)]]);
  write(number, page);
  if (!page.next)
    return db().run('delete from cache where store = ? and key > ? and key < ?', [
      store,
      pageKey(list, number),
      `p:${list};`,
    ]);

  const present = new Set(page.ids.map(keyOf));
  const pushedOff = before.slice(before.map((id) => present.has(keyOf(id))).lastIndexOf(true) + 1);
  if (!pushedOff.length) return;
  const following = readPage(store, list, number + 1);
  write(number + 1, {
    ids: [...new Set([...pushedOff, ...(following?.ids ?? [])])],
    next: following?.next ?? null,
  });
}

/** Whether each record that has moved since a list was stored is now in it, by key, oldest move first. */
export const readMoves = (store: string, list: string): Map<string, boolean> =>
  new Map(
    [...readPacked('key', 'present', 'moves where store = ? and list = ?', [store, list])].map(
      ([key, present]) => [key, present === '1'],
    ),
  );

export function writeMoves(store: string, moves: [list: string, key: string, present: boolean][]): void {
  db().insert(
    'insert or replace into moves',
    moves.map((move) => [store, ...move]),
  );
}

export function removeMoves(store: string, list: string, keys: string[]): void {
  if (keys.length)
    db().run('delete from moves where store = ? and list = ? and key in (?)', [store, list, keys]);
}
