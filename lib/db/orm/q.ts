import { QueryError } from './errors';

export type Filter<L = Record<string, unknown>> = L | Condition<L>;

/** Lookups joined by and, or and not. Immutable. */
export class Condition<L = Record<string, unknown>> {
  constructor(
    /** How the parts are joined. */
    readonly operator: 'and' | 'or' | 'not',
    /** Conditions, and lookups as name and value. */
    readonly parts: readonly (Condition<unknown> | readonly [string, unknown])[],
    /** Only for inferring types. */
    readonly lookups?: L,
  ) {}

  /** Matches where both match. */
  and<M>(other: Filter<M>): Condition<L | M> {
    return combine('and', [this, other]);
  }
  /** Matches where either matches. */
  or<M>(other: Filter<M>): Condition<L | M> {
    return combine('or', [this, other]);
  }
  /** Matches where this does not. */
  not(): Condition<L> {
    return combine('not', [this]);
  }
}

export function toCondition(filter: unknown): Condition<unknown> {
  if (filter instanceof Condition) return filter;
  if (Object.prototype.toString.call(filter) !== '[object Object]')
    throw new QueryError(`db: a filter must be an object of lookups or a Q, not ${String(filter)}`);
  const copy = (value: unknown): unknown => (Array.isArray(value) ? Array.from(value) : value);
  return new Condition(
    'and',
    Object.entries(filter as object).map(([name, value]) => [name, copy(value)] as const),
  );
}

export const combine = <L>(operator: Condition['operator'], filters: unknown[]): Condition<L> =>
  new Condition(operator, filters.map(toCondition));

type LookupsOf<F> = F extends Condition<infer L> ? L : F;

/** `Q({ a: 1 }).or({ b: 2 }).not()`, or `Q.or(...)`, `Q.and(...)` and `Q.not(...)`. */
export const Q = Object.assign(
  function Q<L extends object>(lookups: L): Condition<L> {
    return toCondition(lookups) as Condition<L>;
  },
  {
    /** Matches where all of the filters match. */
    and: <F extends object[]>(...filters: F): Condition<LookupsOf<F[number]>> => combine('and', filters),
    /** Matches where any of the filters matches. */
    or: <F extends object[]>(...filters: F): Condition<LookupsOf<F[number]>> => combine('or', filters),
    /** Matches where the filter does not. */
    not: <F extends object>(filter: F): Condition<LookupsOf<F>> => combine('not', [filter]),
  },
);
