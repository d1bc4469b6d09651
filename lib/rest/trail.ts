import type { Attributes } from '../backbone/types';
import type { Page } from './offline';
import { writes, type Plan } from './send';

/** The pages that a collection has read since its last refresh. */
export interface Trail {
  plans: Plan[];
  /** A key for each record that they held. */
  known: Set<string>;
  /** The keys of the last page, to notice a server that ignores paging. */
  last?: string;
  /** How many writes had ended when the last page was asked for. */
  writes?: number;
}

/** Under a stream of writes, a call returns what it has after this many pages. */
const MOST_PAGES = 25;

/**
 * Loads the page after a trail's last, and extends the trail. A write in between may have moved records back
 * onto a page that was read. It then goes back to a page that starts with a known record, and reads on from there.
 */
export async function readOn(
  trail: Trail,
  first: Plan,
  load: (plan: Plan) => Promise<Page>,
  keyOf: (record: Attributes) => string,
): Promise<Page> {
  const { plans, known } = trail;
  const [gathered, before]: [Attributes[], number] = [[], known.size];
  let shifted = plans.length > 0 && trail.writes !== writes.ended;
  let plan = (shifted && plans.pop()) || first;
  for (let count = 1; ;) {
    const { ended } = writes;
    const { payload, records, next } = await load(plan);
    if (plans.length) await writes.deleting;
    const keys = records?.map(keyOf) ?? [];
    const isSteady = trail.writes === writes.ended;
    if (plans.length && !isSteady && !known.has(keys[0])) {
      [plan, shifted] = [plans.pop() as Plan, true];
      continue;
    }
    records?.forEach((record, index) => (!shifted || !known.has(keys[index])) && gathered.push(record));
    keys.forEach((key) => known.add(key));
    plans.push(plan);
    const isLast = !next || (isSteady && keys.length && trail.last === `${keys}`);
    Object.assign(trail, { last: `${keys}`, writes: ended });
    if (isLast || !shifted || known.size - before >= keys.length || count++ === MOST_PAGES)
      return {
        payload,
        records: records || gathered.length ? gathered : undefined,
        next: isLast ? undefined : next,
      };
    plan = next;
  }
}
