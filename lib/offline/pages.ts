import type { Attributes, Id } from '../backbone/types';
import type { Plan } from '../rest';
import { pageKey, readPage, removePagesAfter, writePage, type StoredPage } from './cache';
import { urlWithoutSecrets, withoutSecrets } from './codec';
import { keyOf, urlWithServerIds, withServerIds } from './ids';
import type { Entry } from './outbox';
import type { Remote } from './remotes';

/** Which page of which query. It travels with the plan of each next page. */
export interface Place {
  digest: string;
  number: number;
  url: string;
  query: Attributes;
}

export type PlacedPlan = Plan & { place?: Place };

export function placeOf(remote: Remote, plan: PlacedPlan): Place {
  if (plan.place) return plan.place;
  const { URLPARAMS } = remote.config;
  const shared = typeof URLPARAMS === 'function' ? URLPARAMS(remote.standIn()) : URLPARAMS;
  const url = urlWithoutSecrets(urlWithServerIds(plan.url));
  const query = withoutSecrets(withServerIds({ ...plan.query, ...shared }));
  // A call's own `session_id` may well choose the rows, so it counts even though it is not stored.
  const withheld = Object.entries(plan.query ?? {}).filter(
    ([name, value]) => value !== undefined && !(name in query),
  );
  return {
    digest: Ti.Utils.sha256(JSON.stringify([plan.method, url, query, plan.body, ...withheld])).slice(0, 32),
    number: 0,
    url,
    query,
  };
}

/** Whether a record that was made on this device belongs in a query's list. */
export const isListedIn = (
  remote: Remote,
  { url }: Entry,
  attributes: Attributes,
  list: Pick<StoredPage, 'url' | 'query'>,
): boolean =>
  (!url || Boolean(list.url?.startsWith(urlWithServerIds(url)))) &&
  remote.belongs(attributes, list.query ?? {});

export const placed = (next: Plan, place: Place): PlacedPlan => ({
  ...next,
  place: { ...place, number: place.number + 1 },
});

export function nextFromStored(
  plan: Plan,
  place: Place,
  next: StoredPage['next'] | undefined,
): PlacedPlan | undefined {
  if (!next) return undefined;
  return placed(
    next.url
      ? { method: 'GET', url: next.url, reading: true, linkFrom: plan.linkFrom ?? plan.url }
      : { ...plan, page: next.page },
    place,
  );
}

/** Stores a page. What new records have pushed off its end is not proven gone, and moves to the page after. */
export function storePage(store: string, place: Place, ids: Id[], next: Plan | undefined): void {
  const { digest, number, url, query } = place;
  const key = pageKey(digest, number);
  const before = readPage(store, key)?.ids ?? [];
  const link = next && (next.linkFrom ? { url: urlWithoutSecrets(next.url) } : { page: next.page });
  writePage(store, key, { ids, next: link ?? null, ...(!number && { url, query }) });
  if (!next) return removePagesAfter(store, digest, number);

  const present = new Set(ids.map(keyOf));
  const pushedOff = before.slice(before.map((id) => present.has(keyOf(id))).lastIndexOf(true) + 1);
  if (!pushedOff.length) return;
  const following = readPage(store, pageKey(digest, number + 1));
  writePage(store, pageKey(digest, number + 1), {
    ids: [...new Set([...pushedOff, ...(following?.ids ?? [])])],
    next: following?.next ?? null,
  });
}
