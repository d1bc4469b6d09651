import { param, quote, sql, type Sql } from '../core/sql';
import { Compiler, type Query } from './compile';
import { QueryError } from './errors';
import type { Link, Meta, Values } from './meta';
import { prepare } from './schema';
import { cacheOf, storedKeys } from './state';

export const queryOf = (meta: Meta): Query => ({ meta, conditions: [], order: [], prefetch: [] });

/** Compiles a statement, and makes sure of the tables that it needs. */
export function compiled(query: Query, build: (compiler: Compiler) => Sql): Sql {
  const compiler = new Compiler(query);
  const statement = build(compiler);
  for (const meta of compiler.used) prepare(meta);
  return statement;
}

export function linkOf(meta: Meta, name: string): Link {
  const link = meta.link(name);
  if (!link) throw new QueryError(`db: ${meta.name} has no relation "${name}"`);
  return link;
}

export function readRecords(query: Query): Values[] {
  const { meta } = query;
  const { columns, prototype } = meta;
  const { connection } = meta.session;
  const statement = compiled(query, (compiler) => compiler.records());
  const hasBlobs = columns.some(({ field }) => field.type === 'blob');
  const rows =
    connection.selectPacked(statement, columns.length, meta.table, hasBlobs) ??
    connection.select(statement, columns.length).rows;
  const keyIndex = columns.indexOf(meta.key);
  const records = rows.map((row) => {
    const record = Object.create(prototype) as Values;
    for (let index = 0; index < columns.length; index++)
      record[columns[index].name] = columns[index].field.toJs(row[index]);
    storedKeys.set(record, row[keyIndex]);
    return record;
  });
  const paths = query.prefetch.map((path) => path.split('__'));
  for (const name of new Set(paths.map(([first]) => first))) {
    const deeper = paths
      .filter((path) => path[0] === name && path.length > 1)
      .map((path) => path.slice(1).join('__'));
    prefetch(records, linkOf(meta, name), deeper);
  }
  return records;
}

/** Loads one relation for all the records: one query, or two through a join table. */
function prefetch(records: Values[], link: Link, deeper: string[]): void {
  const { through, to } = link;
  const keys = [...new Set(records.map((record) => record[link.near]))].filter((key) => key !== null);
  const related = readRecords({ ...queryOf(to), related: { link, keys }, prefetch: deeper });
  const groups = new Map<unknown, Values[]>();
  const add = (key: unknown, record: Values): unknown =>
    groups.get(key)?.push(record) ?? groups.set(key, [record]);
  if (through) {
    const byKey = new Map(related.map((record) => [record[link.far], record]));
    const pairs = sql`select ${through.near}, ${through.far} from ${quote(through.table)} where ${through.near} in (${param(keys)}) order by 2`;
    for (const [near, far] of to.session.connection.select(pairs, 2).rows)
      add(near, byKey.get(far) as Values);
  } else for (const record of related) add(record[link.far], record);
  for (const record of records) {
    const group = groups.get(record[link.near]) ?? [];
    cacheOf(record).set(link.name, link.many ? group : (group[0] ?? null));
  }
}
