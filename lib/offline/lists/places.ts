import type { Plan } from '../../rest';
import type { Remote } from '../outbox/remotes';
import { pick } from '../store/codec';
import { urlWithServerIds, withServerIds } from '../store/ids';
import type { Question, StoredPage } from '../store/pages';
import { urlWithoutSecrets, withoutSecrets } from '../store/secrets';

/** Which page of which list. It travels with the plan of each next page. */
export interface Place extends Question {
  /** A digest of the request for the first page. */
  list: string;
  number: number;
  /** Whether the request says more than `url` and `query` do. */
  isOpaque: boolean;
}

export type PlacedPlan = Plan & { place?: Place };

export function placeOf(remote: Remote, plan: PlacedPlan): Place {
  if (plan.place) return plan.place;
  const { URLPARAMS } = remote.config;
  const shared = typeof URLPARAMS === 'function' ? URLPARAMS(remote.standIn()) : URLPARAMS;
  const url = urlWithoutSecrets(urlWithServerIds(plan.url));
  const query = withoutSecrets(withServerIds({ ...plan.query, ...shared }));
  // A call's own `session_id` may well choose the rows, so it counts even though it is not stored.
  const withheld = Object.entries(
    pick(plan.query ?? {}, (name, value) => value !== undefined && !(name in query)),
  );
  return {
    list: Ti.Utils.sha256(JSON.stringify([plan.method, url, query, plan.body, ...withheld])).slice(0, 32),
    number: 0,
    url,
    query,
    isOpaque: withheld.length > 0 || plan.body !== undefined,
  };
}

export const placed = (next: Plan, place: Place): PlacedPlan => ({
  ...next,
  place: { ...place, number: place.number + 1 },
});

export const storedNext = (next: Plan | undefined): StoredPage['next'] =>
  !next ? null : next.linkFrom ? { url: urlWithoutSecrets(next.url) } : { page: next.page };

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
