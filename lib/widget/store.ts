import { Backbone, isCollection } from '../backbone/runtime';
import type { Attributes, Collection, Model, Options } from '../backbone/types';

export type Work = Promise<unknown> & { abort?(): void };

/** A plain Backbone object with no URL, whose `fetch` and `save` could only throw. */
function isBare(target: Model | Collection): boolean {
  const { prototype } = (isCollection(target) ? Backbone.Collection : Backbone.Model) as {
    prototype: Attributes;
  };
  const own = target as Attributes;
  const inherits = ['sync', 'fetch', 'save', 'url'].every((name) => own[name] === prototype[name]);
  return inherits && !own.urlRoot && !own.collection?.url;
}

/** Alloy gives a model without an adapter a `sync` that only logs, and so never calls back. */
export const hasStore = (target: Model | Collection): boolean =>
  !isBare(target) && !/does not support persistence/.test(String((target as { sync?: unknown }).sync));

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
