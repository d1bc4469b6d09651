import type { Attributes, Id } from '../../backbone/types';
import { birthplacesOf } from '../outbox/changes';
import { chainsIn } from '../outbox/queue';
import type { Remote } from '../outbox/remotes';
import { overlay } from '../outbox/view';
import { readCached } from '../store/cache';
import { keyOf } from '../store/ids';
import { EVERYTHING, firstPages, readMoves, type StoredPage } from '../store/pages';
import { allRecords } from '../store/records';
import { compare, homeOf, parametersOf } from './filters';
import type { Membership } from './membership';
import { placeAmong } from './placing';
import { storedLists } from './stored-lists';

export interface Composed {
  records: Attributes[];
  /** Whether records that belong may be missing. */
  partial: boolean;
  /** Whether a record's place in it is a guess. */
  isGuess?: boolean;
}

export interface Source {
  remote: Remote;
  store: string;
  membership: Membership;
  /** Only the first page takes in records that the server did not put there. */
  isFirst: boolean;
  /** The records that have joined or left since the page was stored. */
  moves: Map<string, boolean>;
  /** The attributes that are at hand already, by key. */
  fresh?: Map<string, Attributes>;
}

/** A page's records as the user should see them now, with the moves since and the unsent work. */
export function compose(
  { remote, store, membership, isFirst, moves, fresh = new Map() }: Source,
  page: Pick<StoredPage, 'ids' | 'next'>,
): Composed {
  const chains = chainsIn(store);
  const listed = new Set(page.ids.map(keyOf));
  const joined = [...moves].flatMap(([key, present]) => (present ? key : []));
  const others = isFirst ? [...new Set([...joined, ...chains.keys()])].filter((key) => !listed.has(key)) : [];
  const stored = readCached(
    store,
    [...listed, ...others].filter((key) => !fresh.has(key) && !key.startsWith('r:local-')),
  );
  let partial = false;

  function shown(key: string, isListed: boolean): Attributes | undefined {
    const record = stored.has(key) ? (JSON.parse(stored.get(key) as string) as Attributes | null) : undefined;
    const server = fresh.get(key) ?? (record ? remote.parse(record) : undefined);
    const chain = chains.get(key);
    const isMember = moves.get(key) ?? isListed;
    if (!chain) {
      partial ||= isMember && !server && record !== null;
      return isMember ? server : undefined;
    }
    const after = overlay(remote, chain[0].id, server, chain);
    const bornIn = birthplacesOf(chain);
    return (membership.after({ before: server, after, bornIn }) ?? isMember) ? after : undefined;
  }

  const records = [...listed].flatMap((key) => shown(key, true) ?? []);
  const rows = (): { length: number; at(index: number): Attributes } => ({
    length: records.length,
    at: (index) => records[index],
  });
  // An edit may have changed what the list is sorted by.
  if (membership.order) records.sort((one, other) => membership.compare(one, other));
  let isGuess = false;
  for (const record of others.flatMap((key) => shown(key, false) ?? [])) {
    const place = placeAmong(remote, membership, rows(), record, Boolean(page.next));
    records.splice(place.index, 0, record);
    isGuess ||= place.isGuess;
  }
  return { records, partial, isGuess };
}

/** Answers a query that the server never has, from all the stored records. */
export function composeFromRecords(source: Source, isOpaque: boolean): Composed {
  const { remote, store, membership } = source;
  const { page = 1, offset = 0 } = parametersOf(membership.question);
  const doubtful = readMoves(store, EVERYTHING);
  const all = [...allRecords(store)].flatMap(([key, record]) =>
    record && !doubtful.has(key) ? [[key, remote.parse(record)] as const] : [],
  );
  const isLater = Number(page) > 1 || Number(offset) > 0;
  const matching = isLater
    ? []
    : all.filter(([, record]) => membership.admits(record) && membership.isHomeOf(record));

  // A whole list of everything gives the server's order, and shows that nothing is missing.
  const home = homeOf(remote.listUrl() ?? '');
  const whole = [...firstPages(store)].find(
    ([list, { next, url = '' }]) =>
      !next && homeOf(url) === home && !storedLists(remote, store).get(list)?.filters.length,
  )?.[1];
  const ranks = new Map(whole?.ids.map((id, index) => [keyOf(id), index]));
  const idOf = (record: Attributes): Id => record[remote.idAttribute];
  const rankOf = (key: string): number => ranks.get(key) ?? ranks.size;
  matching.sort(
    ([a, one], [b, other]) =>
      membership.compare(one, other) || rankOf(a) - rankOf(b) || compare(idOf(one), idOf(other)),
  );

  const { records } = compose(
    { ...source, moves: new Map(), fresh: new Map(all) },
    { ids: matching.map(([, record]) => idOf(record)), next: null },
  );
  const isUnderstood =
    !isOpaque &&
    !isLater &&
    all.every(
      ([, record]) =>
        !membership.verdicts(record).includes(undefined) &&
        (membership.isHomeOf(record) || !membership.admits(record)),
    );
  const isWhole = whole !== undefined && readCached(store, [...ranks.keys()]).size === ranks.size;
  return { records, partial: !isWhole || !isUnderstood };
}
