import { param, raw, sql, type Sql } from '../core/sql';
import { QueryError } from './errors';
import type { Column, Meta, Values } from './meta';

const OPERATORS: Record<string, string> = { exact: '=', gt: '>', gte: '>=', lt: '<', lte: '<=' };

/** What goes before and after the text in a GLOB pattern. */
const PATTERNS: Record<string, [string, string]> = {
  exact: ['', ''],
  contains: ['*', '*'],
  startswith: ['', '*'],
  endswith: ['*', ''],
};

export const LOOKUPS = [
  ...Object.keys(OPERATORS),
  'in',
  'range',
  'isnull',
  'iexact',
  'contains',
  'icontains',
  'startswith',
  'istartswith',
  'endswith',
  'iendswith',
];

/** LIKE ignores case always, but only in ASCII. GLOB can list each letter's cases. */
function globOf(text: string, anyCase: boolean): string {
  return [...text]
    .map((letter) => {
      const upper = letter.toUpperCase();
      const forms = anyCase
        ? [letter, letter.toLowerCase(), upper, upper.toLowerCase(), /[σΣ]/.test(letter) ? 'ς' : letter]
        : [letter];
      const cases = [...new Set(forms)].filter((form) => [...form].length === 1);
      return cases.length > 1 || '*?['.includes(letter) ? `[${cases.join('')}]` : letter;
    })
    .join('');
}

export const isRecordOf = (meta: Meta, value: unknown): value is Values =>
  Object.prototype.isPrototypeOf.call(meta.prototype, value as object);

/** A record stands for its key. */
export const keyOf = (meta: Meta, value: unknown): unknown =>
  isRecordOf(meta, value) ? (value[meta.key.name] ?? undefined) : value;

/** One lookup on one column. */
export function compare(meta: Meta, column: Column, target: string, lookup: string, given: unknown): Sql {
  const refuse = (problem: string): never => {
    throw new QueryError(`db: ${meta.name}.${column.link?.name ?? column.name}__${lookup} ${problem}`);
  };
  const { field } = column;
  const encode = (value: unknown): unknown => {
    const plain = column.link || column === meta.key ? keyOf(column.link?.to ?? meta, value) : value;
    if (plain === undefined) refuse('was given undefined, or a record that is not saved');
    const fits =
      field.type === 'integer' ? typeof plain === 'number' && !isNaN(plain) : field.kind.accepts(plain);
    return fits && plain !== null ? field.toSql(plain) : refuse(`needs ${field.kind.expected}`);
  };

  if (given === undefined) refuse('was given undefined');
  if (lookup === 'isnull')
    return typeof given === 'boolean'
      ? raw(`${target} is ${given ? '' : 'not '}null`)
      : refuse('needs true or false');
  if (given === null && /^i?exact$/.test(lookup)) return raw(`${target} is null`);
  if (lookup in OPERATORS) return sql`${target} ${OPERATORS[lookup]} ${param(encode(given))}`;
  if (lookup === 'in') {
    const values = Array.isArray(given) ? given.filter((value) => value !== null) : refuse('needs an array');
    return sql`${target} in (${param(values.map(encode))})`;
  }
  if (lookup === 'range') {
    const [low, high] = Array.isArray(given) && given.length === 2 ? given : refuse('needs [from, to]');
    return sql`${target} between ${param(encode(low))} and ${param(encode(high))}`;
  }
  if (field.type !== 'text') refuse('works on text fields only');
  const [before, after] = PATTERNS[lookup.replace(/^i/, '')];
  return sql`${target} glob ${param(before + globOf(encode(given) as string, lookup[0] === 'i') + after)}`;
}
