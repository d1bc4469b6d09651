import type { Collection, Model } from '../backbone/types';

type Members = Record<string, unknown>;

/** ORM and joli records hold just their fields, so only Backbone needs its own way in and out. */
export const isModel = (value: object): value is Model => 'attributes' in value && 'cid' in value;

export const listOf = (value: object): unknown[] | undefined =>
  Array.isArray(value)
    ? value
    : 'models' in value && 'reset' in value
      ? (value as Collection).models
      : undefined;

export function has(source: object, name: string): boolean {
  return (isModel(source) && name in source.attributes) || (name in source && !(name in Object.prototype));
}

/** A function, such as one from `bind`, stands for its result, unless `lazy`. */
export function read(source: object, name: string, lazy: boolean): unknown {
  const value: unknown =
    isModel(source) && name in source.attributes ? source.get(name) : (source as Members)[name];
  if (typeof value !== 'function') return value;
  return lazy ? value.bind(source) : value.call(source);
}

export function membersOf(target: object): string[] {
  return isModel(target)
    ? Object.keys({ ...target.config?.columns, ...target.attributes })
    : Object.keys(target);
}

export function write(target: object, values: Members): void {
  if (!isModel(target)) Object.assign(target, values);
  else if (!target.set(values, { validate: true }))
    throw new Error('mapper: the model refused the mapped values');
}
