import { configOf, type Target } from './config';

/** How many writes have ended, for each URL. A delete counts for all, as it may take other models' records with it. */
const counts = new Map<unknown, number>();

/** Settles when the deletes that are under way have ended. */
export let deleting: Promise<unknown> = Promise.resolve();

/** A number that changes whenever a write may have moved records between a collection's pages. */
export const shiftsOf = (target: Target): number =>
  (counts.get(0) ?? 0) + (counts.get(configOf(target).URL) ?? 0);

export function noteShift(target: Target, method: string, request: Promise<unknown>): void {
  const key = method === 'DELETE' ? 0 : configOf(target).URL;
  const end = (): void => void counts.set(key, (counts.get(key) ?? 0) + 1);
  const ending = request.then(end, end);
  if (key === 0) deleting = deleting.then(() => ending);
}
