import type { Id } from '../../backbone/types';
import { core } from '../../db';
import { decode, encode, findDeep } from '../store/codec';
import { atomically, db, readPacked, scalar } from '../store/database';
import { isKept, removeKept, sweepFiles } from '../store/files';
import { forgetAliases, keyOf } from '../store/ids';
import { hasFailed, type Chain, type Entry } from './entry';
import { mentionsIn } from './mentions';

interface Shelf {
  chains: Map<string, Chain>;
  failed: number;
}

/** The outbox is read once and then written through, so that ordering its entries costs no native call. */
interface Memory {
  /** By key, in order. */
  entries: Map<number, Entry>;
  shelves: Map<string, Shelf>;
  lastKey: number;
}

let memory: Memory | undefined;
/** For each copy of a file, how many more or fewer entries hold it since the transaction began. */
let fileBalance: Map<string, number> | undefined;

export const filesOf = ({ changes, extras }: Pick<Entry, 'changes' | 'extras'>): string[] =>
  findDeep([changes, extras], isKept);

function load(): Memory {
  if (memory) return memory;
  const rows = [...readPacked('seq', 'json', 'outbox')].sort(([a], [b]) => Number(a) - Number(b));
  const lastKey = Number(scalar("select seq from sqlite_sequence where name = 'outbox'") ?? 0);
  const loaded = (memory = { entries: new Map<number, Entry>(), shelves: new Map(), lastKey });
  for (const [key, json] of rows) {
    const entry = { ...decode<Entry>(json), key: Number(key) };
    entry.mentions ??= mentionsIn([entry.changes, entry.base], [entry.call.listUrl]);
    loaded.entries.set(entry.key, entry);
    shelve(entry, entry);
  }
  // A kill may have come between copying a file and queuing it, or between sending and removing it.
  sweepFiles(new Set([...loaded.entries.values()].flatMap(filesOf)));
  return loaded;
}

/** Takes an entry out of its record's chain, and puts its replacement there. */
function shelve({ store, id, key }: Entry, replacement?: Entry): void {
  const { shelves } = load();
  const shelf = shelves.get(store) ?? { chains: new Map(), failed: 0 };
  const before: Chain = shelf.chains.get(keyOf(id)) ?? [];
  const chain = [...before.filter((other) => other.key !== key), ...(replacement ? [replacement] : [])];
  chain.sort((a, b) => a.key - b.key);
  shelf.failed += Number(hasFailed(chain)) - Number(hasFailed(before));
  if (chain.length) shelf.chains.set(keyOf(id), chain);
  else shelf.chains.delete(keyOf(id));
  if (shelf.chains.size) shelves.set(store, shelf);
  else shelves.delete(store);
}

export const allEntries = (): IterableIterator<Entry> => load().entries.values();
export const entryAt = (key: number): Entry | undefined => load().entries.get(key);
export const lastKey = (): number => load().lastKey;
export const storesWithWork = (): string[] => [...load().shelves.keys()];

/** By the key of each id. */
export const chainsIn = (store: string): ReadonlyMap<string, Chain> =>
  load().shelves.get(store)?.chains ?? new Map();
export const chainOf = (store: string, id: Id): Chain => chainsIn(store).get(keyOf(id)) ?? [];
export const failedIn = (store: string): number => load().shelves.get(store)?.failed ?? 0;

export const creatorOf = (localId: string): Entry | undefined =>
  storesWithWork().flatMap((store) => chainOf(store, localId))[0];

function weigh(entry: Entry, sign: number): void {
  for (const token of filesOf(entry)) fileBalance?.set(token, (fileBalance.get(token) ?? 0) + sign);
}

/** Changes the outbox all at once or not at all, and then removes the copies of files that have left it. */
export function commit(work: () => void): void {
  load();
  const balance = (fileBalance = new Map<string, number>());
  try {
    atomically(work);
  } catch (error) {
    memory = undefined;
    forgetAliases();
    throw error;
  } finally {
    fileBalance = undefined;
  }
  for (const [token, count] of balance) if (count < 0) removeKept(token);
}

/** Adds an entry at the end if its key is 0, and otherwise replaces the one with its key. */
export function putEntry(given: Entry): Entry {
  const now = load();
  const entry = { ...given, key: given.key || now.lastKey + 1 };
  const row = [entry.key, entry.store, keyOf(entry.id), encode(entry)];
  core.checkRowSize('the outbox', row);
  db().run('insert or replace into outbox values (?, ?, ?, ?)', row);
  const old = now.entries.get(entry.key);
  if (old) weigh(old, -1);
  if (old && (old.id !== entry.id || old.store !== entry.store)) shelve(old);
  now.lastKey = Math.max(now.lastKey, entry.key);
  now.entries.set(entry.key, entry);
  weigh(entry, 1);
  shelve(entry, entry);
  return entry;
}

export function removeEntry({ key }: Entry): void {
  const entry = entryAt(key);
  if (!entry) return;
  db().run('delete from outbox where seq = ?', [key]);
  load().entries.delete(key);
  weigh(entry, -1);
  shelve(entry);
}

/** The keys of the entries that are being sent, which must not change meanwhile. */
export const claimed = new Set<number>();
