/** A Titanium object. The published types stop at SDK 9, and a check must take nothing about it for granted. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Native = any;

export type Outcome =
  | { state: 'passed' }
  | { state: 'skipped'; reason: string }
  | { state: 'failed'; expected: string; found: string };

/** Thrown to end a check early. */
export class Verdict {
  constructor(readonly outcome: Outcome) {}
}

export const failure = (expected: string, found: string): Verdict =>
  new Verdict({ state: 'failed', expected, found });

export const skip = (reason: string): Verdict => new Verdict({ state: 'skipped', reason });

/** A value as the report shows it. Two values count as the same if this text is. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || !value) return String(value);
  if (Array.isArray(value)) return `[${value.map(describe).join(', ')}]`;
  const { apiName } = value as Native;
  if (apiName) return `a ${apiName}`;
  const pairs = Object.entries(value).map(([name, item]) => `${name}: ${describe(item)}`);
  return `{ ${pairs.sort().join(', ')} }`;
}

export function same(found: unknown, expected: unknown): void {
  if (describe(found) !== describe(expected)) throw failure(describe(expected), describe(found));
}

export function holds(condition: unknown, expected: string, found: unknown): void {
  if (!condition) throw failure(expected, describe(found));
}

export function throws(action: () => unknown): void {
  try {
    action();
  } catch {
    return;
  }
  throw failure('an error that JavaScript can catch', 'no error');
}

/** What a promise rejects with. */
export const rejection = (promise: PromiseLike<unknown>): PromiseLike<Native> =>
  promise.then(
    () => Promise.reject(failure('a rejection', 'success')),
    (error: unknown) => error,
  );
