/** Called with the result, for code that does not await. A failure rejects the returned promise instead. */
export type Done<T> = (result: T) => void;

export const notifying = <T>(promise: Promise<T>, done?: Done<T>): Promise<T> =>
  typeof done === 'function' ? promise.then((result) => (done(result), result)) : promise;

/** Parts a list of arguments from the callback that may end it. */
export function splitDone<T>(args: unknown[]): [unknown[], Done<T> | undefined] {
  const last = args[args.length - 1];
  return typeof last === 'function' ? [args.slice(0, -1), last as Done<T>] : [args, undefined];
}
