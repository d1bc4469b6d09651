import { isEqual } from './runtime';
import type { Attributes, Model, Options } from './types';

/** When the app last changed each attribute of a model, by a clock that counts changes. */
const editTimes = new WeakMap<Model, Record<string, number>>();
let clock = 0;

function jsonOf(value: unknown): unknown {
  try {
    return typeof value === 'object' && !(value as Attributes).apiName && JSON.stringify(value);
  } catch {
    return false;
  }
}

/**
 * Returns a function that gives the attributes which the app has changed from now on, with their present values.
 * In `own`, the attributes of the model that made the call, a change inside an array or an object counts too.
 */
export function watchEdits(own: Attributes = {}): (model: Model) => Attributes {
  const start = clock;
  const before = Object.entries(own).map(([name, value]) => [name, value, jsonOf(value)] as const);
  return (model) => {
    const times = editTimes.get(model) ?? {};
    const names = Object.keys(times).filter((name) => times[name] > start);
    for (const [name, value, json] of before) if (json && json !== jsonOf(value)) names.push(name);
    return Object.fromEntries(names.map((name) => [name, model.attributes[name]]));
  };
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
