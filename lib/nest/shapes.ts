/* eslint-disable @typescript-eslint/no-explicit-any -- the columns of a row have no types */

export type Row = Record<string, any>;

/** A column's name, or a shape. */
export type Member = string | Shape;

/** Describes one part of the result. `object`, `set`, `calc` and `extension` make shapes. */
export interface Shape<T = unknown> {
  /** Only for inferring types. */
  readonly result?: T;
  /** Which function made the shape. */
  readonly kind: 'object' | 'set' | 'calc' | 'extension';
  /** For `has`. */
  readonly name?: string;
}

/** The type of what a shape gives. */
export type Result<M> = M extends Shape<infer T> ? T : any;
type Members<F> = { -readonly [K in keyof F]: Result<F[K]> };

export interface ShapeOptions<M> {
  /** The name that `has` tests for. A set's results have it as `typeName`. */
  name?: string;
  /** Methods and getters for the results. They are not enumerable. */
  methods?: M;
}

export interface ObjectMethods {
  /** Whether the member is a shape of that name. */
  has(member: string, name: string): boolean;
}

export interface SetMethods<T> {
  /** The `name` of the set's shape. */
  readonly typeName: string | undefined;
  /** Whether the items are a shape of that name. */
  has(name: string): boolean;
  /** Makes a set with these methods out of some items, so that a filtered set stays a set. */
  copyReturn(items: T[]): this;
}

/** A shape whose results are objects. */
interface Recognizable<T> extends Shape<T> {
  /** Makes `result instanceof shape` work. */
  [Symbol.hasInstance](value: unknown): value is T;
}

export interface ObjectShape<F = Record<string, Member>, M = unknown> extends Recognizable<
  Members<F> & M & ObjectMethods
> {
  /** Marks a shape of `object`. */
  readonly kind: 'object';
  /** The column or shape of each member. */
  readonly members: F;
  /** The prototype of the results, which holds their methods. */
  readonly prototype: object;
  /** The same shape with more members. */
  extend<More extends Record<string, Member>>(more: More): ObjectShape<Omit<F, keyof More> & More, M>;
}

export interface SetShape<T = unknown, M = unknown> extends Recognizable<T[] & M & SetMethods<T>> {
  /** Marks a shape of `set`. */
  readonly kind: 'set';
  /** The columns that tell the items apart. */
  readonly keys: string[];
  /** The column or shape of each item. */
  readonly item: Member;
  /** What each resulting array gains. */
  readonly methods: PropertyDescriptorMap;
}

export interface CalcShape<T = unknown> extends Shape<T> {
  /** Marks a shape of `calc`. */
  readonly kind: 'calc';
  /** The columns whose values `compute` gets. */
  readonly columns: string[];
  /** Makes the value. */
  readonly compute: (...values: any[]) => T;
}

export interface ExtensionShape<T = unknown> extends Recognizable<T> {
  /** Marks a shape of `extension`. */
  readonly kind: 'extension';
  /** The methods of the results. */
  readonly prototype: object;
}

const nameOf = (member: Member | undefined): string | undefined =>
  typeof member === 'object' ? member.name : undefined;

function check(what: string, member: Member): void {
  if (typeof member !== 'string' && !member?.kind)
    throw new TypeError(`nest: ${what} must be a column's name or a shape`);
}

/** Not enumerable, so that results compare and print as plain data. */
function hidden(...sources: object[]): PropertyDescriptorMap {
  const descriptors = sources.flatMap((source) => Object.entries(Object.getOwnPropertyDescriptors(source)));
  return Object.fromEntries(
    descriptors.map(([name, descriptor]) => [name, { ...descriptor, enumerable: false }]),
  );
}

/** A set is a real array, so its shape is kept on it. */
const SHAPE = Symbol('shape');

const inheritsFrom =
  <T>(prototype: object) =>
  (value: unknown): value is T =>
    Object.prototype.isPrototypeOf.call(prototype, value as object);

/** One object. `members` maps each of its names to a column or to a shape. */
export function object<F extends Record<string, Member>, M = unknown>(
  members: F,
  options: ShapeOptions<M & ThisType<Members<F> & M & ObjectMethods>> = {},
): ObjectShape<F, M> {
  for (const [name, member] of Object.entries(members)) check(`"${name}"`, member);
  const builtIn: ObjectMethods = { has: (member, name) => nameOf(members[member]) === name };
  const prototype = Object.defineProperties({}, hidden(builtIn, options.methods ?? {}));
  return {
    kind: 'object',
    name: options.name,
    members,
    prototype,
    [Symbol.hasInstance]: inheritsFrom<never>(prototype),
    extend(more) {
      const extended = object({ ...members, ...more }, options as never);
      Object.setPrototypeOf(extended.prototype, prototype);
      return extended as never;
    },
  };
}

/** An array with one item for each value of `key`, in the order of the rows. */
export function set<I extends Member, M = unknown>(
  key: string | string[],
  item: I,
  options: ShapeOptions<M & ThisType<Result<I>[] & M & SetMethods<Result<I>>>> = {},
): SetShape<Result<I>, M> {
  const keys = [key].flat();
  if (!keys.length || keys.some((each) => typeof each !== 'string'))
    throw new TypeError('nest: a set needs the name of its key column');
  check("a set's item", item);
  const builtIn = {
    typeName: options.name,
    has: (name: string) => nameOf(item) === name,
    copyReturn: (items: unknown[]) => Object.defineProperties([...items], methods),
  };
  const methods: PropertyDescriptorMap = hidden(builtIn, options.methods ?? {});
  const shape: SetShape<Result<I>, M> = {
    kind: 'set',
    name: options.name,
    keys,
    item,
    methods,
    [Symbol.hasInstance]: (value): value is never => (value as { [SHAPE]?: unknown })?.[SHAPE] === shape,
  };
  methods[SHAPE] = { value: shape };
  return shape;
}

/** A value computed from columns of its object's first row. */
export function calc<T>(columns: string[], compute: (...values: any[]) => T): CalcShape<T> {
  if (!Array.isArray(columns) || typeof compute !== 'function')
    throw new TypeError('nest: calc needs an array of columns and a function');
  return { kind: 'calc', columns, compute };
}

/** A member that reads no column: an object of its own with these methods. */
export function extension<T extends object>(
  methods: T,
  options: Pick<ShapeOptions<never>, 'name'> = {},
): ExtensionShape<T> {
  return {
    kind: 'extension',
    name: options.name,
    prototype: methods,
    [Symbol.hasInstance]: inheritsFrom<T>(methods),
  };
}
