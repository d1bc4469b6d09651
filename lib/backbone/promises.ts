import { guarded } from '../shared/guarded';
import { noteEdits, watchEdits } from './edits';
import { invalid } from './invalid';
import { handled, LEGACY } from './runtime';
import type { Attributes, Call, Class, Collection, Model, Options } from './types';

function withAbort(promise: Promise<unknown>, work: Call['work']): Promise<unknown> {
  return Object.assign(handled(promise), { abort: work?.abort ?? (() => {}) });
}

/** Runs Backbone's method with callbacks that behave as in its newest version, and returns a promise. */
function track(
  target: Model | Collection,
  given: Options | undefined,
  invoke: (options: Options) => unknown,
  removing = false,
): unknown {
  const call: Call = {};
  const { success, error, context } = given ?? {};
  const options: Options = { ...given, call };
  const model = target as Model;
  let refuse: (reason: unknown) => void = () => {};
  const promise = new Promise((resolve, reject) => {
    refuse = reject;
    options.success = (_: unknown, response: unknown) => {
      const used = call.options ?? options;
      resolve(target);
      call.beforeSuccess?.();
      guarded(() => success?.call(context, target, response, used));
      if (LEGACY && call.work) target.trigger('sync', target, response, used);
    };
    options.error = (_: unknown, reason: unknown) => {
      const used = call.options ?? options;
      if (!call.failed) {
        // 0.9.2 reports a failed validation as an error.
        model.validationError = reason;
        return target.trigger('invalid', target, reason, used);
      }
      reject(reason);
      guarded(() => error?.call(context, target, reason, used));
      if (LEGACY) target.trigger('error', target, reason, used);
    };
  });
  const result = invoke(options);
  call.editsOf = watchEdits(model.attributes);
  if (result === false && !removing) refuse(invalid(model));
  else if (result === false && LEGACY) options.success?.();
  // An override that chains on the adapter's promise keeps its own.
  return result !== call.work && (result as Promise<unknown> | undefined)?.then
    ? result
    : withAbort(promise, call.work);
}

function promiseFetch(prototype: Model | Collection): void {
  const { fetch } = prototype;
  prototype.fetch = function (this: Model | Collection, options) {
    return track(this, options, (tracked) => fetch.call(this, tracked));
  };
}

/** Makes `fetch`, `save` and `destroy` return promises and act alike on every Backbone version. */
export function promiseModel({ prototype }: Class<Model>): void {
  const { destroy } = prototype;
  const save = prototype.save as (attributes: Attributes | null | undefined, options: Options) => unknown;
  noteEdits(prototype);
  promiseFetch(prototype);
  prototype.save = function (this: Model, key?: Attributes | string | null, value?: unknown, more?: Options) {
    const [attributes, options] =
      typeof key === 'string' ? [{ [key]: value }, more] : [key, value as Options | undefined];
    // 0.9.2 has no `patch`, and validates only what is passed in.
    const patch = options?.patch && !options.attrs ? { attrs: attributes && { ...attributes } } : {};
    return track(this, { ...options, ...patch, named: Object.keys(attributes ?? {}) }, (tracked) =>
      save.call(this, attributes ?? (LEGACY ? {} : attributes), tracked),
    );
  };
  prototype.destroy = function (this: Model, options) {
    return track(this, options, (tracked) => destroy.call(this, tracked), true);
  };
}

export function promiseCollection({ prototype }: Class<Collection>): void {
  const { create } = prototype;
  promiseFetch(prototype);
  if (!LEGACY) return;
  // Without a success callback, 0.9.2 would fire `sync` a second time.
  prototype.create = function (this: Collection, attributes, options) {
    const success = (model: Model, response: unknown): unknown =>
      options?.success?.call(options.context, model, response, options);
    return create.call(this, attributes, { ...options, success });
  };
}
