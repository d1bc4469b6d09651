import type { Done } from './callbacks';
import type { DoesNotExist, MultipleObjectsReturned } from './errors';
import type { Field, Relation } from './fields';
import type { QuerySet } from './query-set';
import type { ToMany, ToOne } from './relations';
import type { Other, Shape } from './shape';

/* eslint-disable @typescript-eslint/no-explicit-any -- constraints that any field must fit */

export type Fields = Record<string, Field<any, any> | Relation<any, any, any>>;

type Flat<T> = { [K in keyof T]: T[K] } & {};
type Intersection<U> = (U extends unknown ? (value: U) => void : never) extends (value: infer I) => void
  ? I
  : never;
type Null<O> = O extends { null: true } ? null : never;
type ChoiceOf<C> = C extends readonly [infer V, string] ? V : C;
type ValueOf<F> =
  F extends Field<infer T, infer O>
    ? (O extends { choices: readonly (infer C)[] } ? ChoiceOf<C> : T) | Null<O>
    : never;
type Named<F, T> = { [K in keyof F]: F[K] extends T ? K : never }[keyof F] & string;
type Plain<F> = Named<F, Field<any, any>>;
type ForeignKeys<F> = Named<F, Relation<'foreignKey', any, any>>;
type Many<F> = Named<F, Relation<'manyToMany', any, any>>;
type OptionsOf<F> = F extends { types: { options: infer O } } ? O : never;
/** A model given by name has no known shape. */
export type ShapeOf<M> = M extends { shape: infer S extends Shape } ? S : Shape;
type Target<R> = R extends Relation<any, infer M, any> ? ShapeOf<M> : Shape;

type KeyName<F> = Named<F, Field<any, { primaryKey: true }>>;
type WithKey<F> = [KeyName<F>] extends [never] ? { id: Field<number, { primaryKey: true }> } & F : F;

type Values<F> = { [K in Plain<F>]: ValueOf<F[K]> } & {
  [K in ForeignKeys<F> as `${K}_id`]: Target<F[K]>['key'] | Null<OptionsOf<F[K]>>;
};

type Optional<F> = Named<
  F,
  Field<any, { null: true } | { default: unknown }> | Field<number, { primaryKey: true }>
>;

type Input<F> = { [K in Exclude<Plain<F>, Optional<F>>]: ValueOf<F[K]> } & Partial<
  Values<F> & { [K in ForeignKeys<F>]: Other<Target<F[K]>> | Null<OptionsOf<F[K]>> } & {
    [K in Many<F>]: Other<Target<F[K]>>[];
  }
>;

type LookupsFor<K extends string, T> = { [N in K | `${K}__exact`]?: T | null } & {
  [N in `${K}__${'gt' | 'gte' | 'lt' | 'lte'}`]?: NonNullable<T>;
} & {
  [N in `${K}__in`]?: readonly T[];
} & { [N in `${K}__range`]?: readonly NonNullable<T>[] } & {
  [N in `${K}__isnull`]?: boolean;
} & (NonNullable<T> extends string
    ? { [N in `${K}__${'iexact' | `${'' | 'i'}${'contains' | 'startswith' | 'endswith'}`}`]?: string }
    : unknown);

type Across<K extends string, S extends Shape> = LookupsFor<K, Other<S>> & {
  [N in keyof S['lookups'] & string as `${K}__${N}`]?: S['lookups'][N];
};

type Lookups<F, R> = Flat<
  LookupsFor<'pk', ValueOf<F[KeyName<F>]>> &
    Intersection<
      | { [K in keyof Values<F> & string]: LookupsFor<K, Values<F>[K]> }[keyof Values<F> & string]
      | { [K in ForeignKeys<F> | Many<F>]: Across<K, Target<F[K]>> }[ForeignKeys<F> | Many<F>]
      | { [K in keyof R & string]: Across<K, ShapeOf<R[K]>> }[keyof R & string]
    >
>;

export interface RecordMethods<V> {
  /** Inserts a new record, or writes all the fields of a stored one. */
  save(done?: Done<this>): Promise<this>;
  /** Deletes the stored record. */
  delete(done?: Done<void>): Promise<void>;
  /** Reads the fields again. */
  refresh(done?: Done<this>): Promise<this>;
  /** True, or the first thing that is wrong. */
  validate(): true | string;
  /** The fields, and any related records that are in memory. */
  toJSON(): V;
}

type RecordOf<F, M, R> = Values<F> &
  RecordMethods<Flat<Values<F>>> &
  M & { readonly pk: ValueOf<F[KeyName<F>]> } & {
    readonly [K in ForeignKeys<F>]: ToOne<Target<F[K]>, Null<OptionsOf<F[K]>>>;
  } & { readonly [K in Many<F>]: ToMany<Target<F[K]>> } & { readonly [K in keyof R]: ToMany<ShapeOf<R[K]>> };

interface ShapeFor<F, M, R> {
  record: RecordOf<F, M, R>;
  values: Flat<Values<F>>;
  input: Flat<Input<F>>;
  lookups: Lookups<F, R>;
  key: ValueOf<F[KeyName<F>]>;
  path:
    | 'pk'
    | (keyof Values<F> & string)
    | ForeignKeys<F>
    | { [K in ForeignKeys<F>]: `${K}__${Target<F[K]>['path']}` }[ForeignKeys<F>];
  relation: ForeignKeys<F> | Many<F> | (keyof R & string);
}

/** The class of a model's records, as `db.model` returns it. */
export interface Model<F, M = unknown, R = unknown> {
  /** Makes a record that is stored by its first `save()`. */
  new (values?: Partial<this['shape']['input']>): this['shape']['record'];
  /** Only for inferring types. */
  readonly shape: ShapeFor<WithKey<F>, M, R>;
  /** The query set of all the model's records. */
  readonly objects: QuerySet<this['shape']>;
  /** The error of a `get` that finds nothing. */
  readonly DoesNotExist: typeof DoesNotExist;
  /** The error of a `get` that finds several records. */
  readonly MultipleObjectsReturned: typeof MultipleObjectsReturned;
  /** The model's fields by name, with its key. */
  getFields(): WithKey<F>;
  /** The same model, typed with the `relatedName`s that other models give it: `Author.withRelated<{ books: typeof Book }>()`. */
  withRelated<More>(): Model<F, M, R & More>;
}

/** The third argument of `db.model`. */
export interface ModelOptions<F, M> {
  /** The table's name. Default: the model's name. */
  table?: string;
  /** Indexes over several fields. */
  indexes?: { fields: (keyof F & string)[]; unique?: boolean }[];
  /** Methods and getters for the records. */
  methods?: M & ThisType<RecordOf<WithKey<F>, M, unknown>>;
}
