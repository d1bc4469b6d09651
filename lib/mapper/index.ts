import type { Collection } from '../backbone/types';
import { has, isModel, listOf, membersOf, read, write } from './access';

/* eslint-disable @typescript-eslint/no-explicit-any -- the defaults for maps whose types are not given */

/** A name, or a function or class that makes such an object. */
export type Key<T = any> = string | (() => T) | (new () => T);

export interface MemberContext<Source> {
  /** Takes the value of another member of the source. */
  mapFrom<K extends keyof Source & string>(member: K): Source[K];
  /** Leaves this member as it is. */
  ignore(): undefined;
}

type Rule<Source, Value> = Value | ((this: MemberContext<Source>, source: Source) => Value | void);
type Setter<Target> = (target: Target, member: string, value: unknown) => void;

/** How the members of one kind of object come from another. */
export class Mapping<Source = any, Target = any> {
  /** What `forMember` has been given, by member. */
  readonly rules = new Map<string, unknown>();
  /** What `forAllMembers` has been given. */
  setter?: Setter<Target>;

  /** Names the map in errors. */
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  /** A constant, or a function that returns the value or calls `this.mapFrom` or `this.ignore`. */
  forMember<K extends keyof Target & string>(
    member: K,
    rule: Rule<Source, unknown extends Target[K] ? NonNullable<unknown> | null : Target[K]>,
  ): this {
    this.rules.set(member, rule);
    return this;
  }

  /** Sets every member through a function of your own. */
  forAllMembers(setter: Setter<Target>): this {
    this.setter = setter;
    return this;
  }
}

const mappings = new Map<Key, Map<Key, Mapping>>();
const labelOf = (key: Key): string => (typeof key === 'function' ? key.name || 'a function' : String(key));

/** Starts a map from one kind of object to another, for `map` to use. */
export function createMap<Source = any, Target = any>(
  from: Key<Source>,
  to: Key<Target>,
): Mapping<Source, Target> {
  const mapping = new Mapping(`${labelOf(from)} to ${labelOf(to)}`);
  mappings.set(from, (mappings.get(from) ?? new Map()).set(to, mapping));
  return mapping;
}

function fill({ name, rules, setter }: Mapping, source: unknown, target: object, lazy: boolean): object {
  if (typeof source !== 'object' || source === null)
    throw new TypeError(`mapper: ${name} needs an object to map, not ${String(source)}`);
  const take = (member: string, wantedFor: string): unknown => {
    if (!has(source, member))
      throw new Error(
        `mapper: ${name}: the source has no "${member}"${member === wantedFor ? '' : `, for "${wantedFor}"`}`,
      );
    return read(source, member, lazy);
  };
  const own = membersOf(target);
  // A Backbone model with no attributes yet takes those of the source.
  const members = own.length || !isModel(target) ? own : membersOf(source);
  const values: Record<string, unknown> = {};
  for (const member of new Set([...members, ...rules.keys()])) {
    const rule = rules.get(member);
    let chosen: { value: unknown } | undefined;
    let ignored = false;
    if (typeof rule === 'function') {
      const context: MemberContext<any> = {
        mapFrom: (other) => (chosen = { value: take(other, member) }).value,
        ignore: () => void (ignored = true),
      };
      const value: unknown = rule.call(context, source);
      if (value !== undefined) chosen = { value };
    } else if (rules.has(member)) chosen = { value: rule };
    else if (has(source, member) || typeof Reflect.get(target, member) !== 'function')
      chosen = { value: take(member, member) };
    if (ignored || !chosen) continue;
    if (!isModel(target) && !(member in target))
      throw new Error(`mapper: ${name}: the destination has no "${member}"`);
    values[member] = chosen.value;
  }
  // Written last, so that a mapping which does not fit changes nothing.
  if (setter) for (const member of Object.keys(values)) setter(target, member, values[member]);
  else write(target, values);
  return target;
}

function make(key: Key, mapping: Mapping): object {
  if (typeof key !== 'function')
    throw new TypeError(
      `mapper: ${mapping.name} cannot make its destination; use a factory or a class as its key`,
    );
  // `new` on a plain factory gives what the factory returns.
  return key.prototype ? new (key as new () => object)() : (key as () => object)();
}

/** Fills `target`, or a new object if `to` can make one, and returns it. Arrays and collections map item by item. */
export function map<Target>(
  from: Key,
  to: Key<Target>,
  source: readonly unknown[] | Collection,
  target?: Target[],
  lazy?: boolean,
): Target[];
export function map<Target>(
  from: Key,
  to: Key,
  source: readonly unknown[] | Collection,
  target: Collection & Target,
  lazy?: boolean,
): Target;
export function map<Target>(
  from: Key,
  to: Key<Target>,
  source: object,
  target?: Target,
  lazy?: boolean,
): Target;
export function map(from: Key, to: Key, source: object, target?: object, lazy = false): unknown {
  const mapping = mappings.get(from)?.get(to);
  if (!mapping)
    throw new Error(`mapper: there is no map from ${labelOf(from)} to ${labelOf(to)}; call createMap first`);
  const items = source && typeof source === 'object' ? listOf(source) : undefined;
  if (target && Boolean(items) !== Boolean(listOf(target)))
    throw new TypeError(`mapper: ${mapping.name} cannot map between a list and a single object`);
  if (!items) return fill(mapping, source, target ?? make(to, mapping), lazy);
  const mapped = items.map((item) => fill(mapping, item, make(to, mapping), lazy));
  if (!target) return mapped;
  if (!Array.isArray(target)) return ((target as Collection).reset(mapped), target);
  target.length = 0;
  return Object.assign(target, mapped);
}
