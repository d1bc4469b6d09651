import { isEqual } from './runtime';
import type { Attributes, Model, Options } from './types';

/** When the app last changed each attribute of a model, by a clock that counts changes. */
const editTimes = new WeakMap<Model, Record<string, number>>();
let clock = 0;

/** Returns a function that gives the attributes which the app has changed from now on, with their present values. */
export function watchEdits(): (model: Model) => Attributes {
  const start = clock;
  return (model) =>
    Object.fromEntries(
      Object.entries(editTimes.get(model) ?? {}).flatMap(([name, time]) =>
        time > start ? [[name, model.attributes[name]]] : [],
      ),
    );
}

/** Comparing values would miss an edit that was taken back, and take another call's reply for an edit. */
export function noteEdits(prototype: Model): void {
  const set = prototype.set as (...args: unknown[]) => Model | false;
  prototype.set = function (this: Model, key: string | Attributes, value?: unknown, more?: Options) {
    const [changes, options] = typeof key === 'string' ? [{ [key]: value }, more] : [key, value as Options];
    // Every Backbone version has made `_previousAttributes` by the end of the constructor.
    const isEdit =
      (this as Attributes)._previousAttributes && !(options?.call && (options.call.replied || options.wait));
    const names = isEdit
      ? Object.keys(changes ?? {}).filter(
          (name) => options?.unset || !isEqual(changes[name], this.attributes[name]),
        )
      : [];
    const result = set.call(this, key, value, more);
    if (result !== false)
      for (const name of names) editTimes.set(this, { ...editTimes.get(this), [name]: ++clock });
    return result;
  };
}
