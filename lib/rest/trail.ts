import { isEqual } from '../backbone/runtime';
import type { Attributes, Collection } from '../backbone/types';
import type { Page, Plan } from './plan';
import { deleting, shiftsOf } from './shifts';

/** The pages that a collection has read since its last refresh. */
export interface Trail {
  plans: Plan[];
  /** A key for each record that they held. */
  known: Set<string>;
  /** The keys of the last page, to notice a server that ignores paging. */
  last?: string;
  /** The count of shifts when the last page was asked for. */
  shifts?: number;
}

/** Under a stream of writes, a call returns what it has after this many pages. */
const MOST_PAGES = 10;

/**
 * Loads the page after a trail's last, and extends the trail. A write in between may have moved records back
 * onto a page that was read. It then goes back to a page that starts with a known record, and reads on from there.
 */
export async function readOn(
  collection: Collection,
  trail: Trail,
  first: Plan,
  load: (plan: Plan) => Promise<Page>,
): Promise<Page> {
  const { plans, known } = trail;
  const keyOf = (record: Attributes): string =>
    JSON.stringify(record[collection.model.prototype.idAttribute] ?? record);
  const [gathered, before]: [Attributes[], number] = [[], known.size];
  let shifted = plans.length > 0 && trail.shifts !== shiftsOf(collection);
  let plan = (shifted && plans.pop()) || first;
  for (let count = 1; ;) {
    const shifts = shiftsOf(collection);
    const { payload, records, next } = await load(plan);
    if (plans.length) await deleting;
    const keys = records?.map(keyOf) ?? [];
    const isSteady = trail.shifts === shiftsOf(collection);
    if (plans.length && !isSteady && !known.has(keys[0])) {
      [plan, shifted] = [plans.pop() as Plan, true];
      continue;
    }
    records?.forEach((record, index) => (!shifted || !known.has(keys[index])) && gathered.push(record));
    keys.forEach((key) => known.add(key));
    plans.push(plan);
    // A server may lead back to an earlier cursor, or ignore paging and give the same records again.
    const isLoop = next && plans.some(({ url, page }) => url === next.url && isEqual(page, next.page));
    const isLast = !next || isLoop || (isSteady && keys.length && trail.last === `${keys}`);
    Object.assign(trail, { last: `${keys}`, shifts });
    if (isLast || !shifted || known.size - before >= keys.length || count++ === MOST_PAGES)
      return {
        payload,
        records: records || gathered.length ? gathered : undefined,
        next: isLast ? undefined : next,
      };
    plan = next;
  }
}
