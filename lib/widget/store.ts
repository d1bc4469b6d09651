import type { Collection, Model, Options } from '../backbone/types';

export type Work = Promise<unknown> & { abort?(): void };

/** Alloy gives a model without an adapter a `sync` that only logs, and so never calls back. */
export const hasStore = (target: Model | Collection): boolean =>
  !/does not support persistence/.test(String((target as { sync?: unknown }).sync));

/** A promise for a Backbone call, whether its adapter answers by callback, by promise or by throwing. */
export function ask(invoke: (callbacks: Options) => unknown): Work {
  let result: Work | undefined;
  const promise = new Promise((resolve, reject) => {
    result = invoke({
      success: () => resolve(undefined),
      error: (_: unknown, error: unknown) => reject(error),
    }) as Work;
    result?.then?.(() => resolve(undefined), reject);
  });
  return Object.assign(promise, { abort: () => result?.abort?.() });
}
