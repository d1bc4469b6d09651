import { core, type Connection } from '../db';
import type { Parts } from './statement';

const { columnOf, definitionsOf, raw, sameName } = core;

const ITEM = /^\s*(?:(\w+)\.)?(\*|[a-z_]\w*)(?:\s+as\s+(\w+))?\s*$/i;

/** A table's columns, from its definition. That takes one row to read, where a pragma takes one a column. */
function storedColumns(connection: Connection, tables: string[]): Map<string, string[]> {
  const { rows } = connection.select(
    raw(
      `select name || ' ' || sql from sqlite_master where sql like 'create table%' and lower(name) in (?)
       and lower(name) not in (select lower(name) from sqlite_temp_master)`,
      [tables],
    ),
    1,
  );
  return new Map(
    (rows as string[][]).map(([text]) => [
      text.split(' ', 1)[0].toLowerCase(),
      definitionsOf(text).definitions.flatMap((definition) => columnOf(definition) ?? []),
    ]),
  );
}

/** The names that a select will give, or undefined unless it takes only plain columns of plain tables. */
export function selectedNames(
  connection: Connection,
  { table, joins, columns }: Parts,
): string[] | undefined {
  const tables = [table, ...joins.map(([other]) => other)].map((name) => name.toLowerCase());
  const items = columns
    .replace(/^\s*distinct\s/i, '')
    .split(',')
    .map((item) => ITEM.exec(item));
  if (items.includes(null) || !tables.every((name) => /^\w+$/.test(name))) return undefined;
  const stored = storedColumns(connection, tables);
  if (!tables.every((name) => stored.has(name))) return undefined;
  const names = (items as RegExpExecArray[]).flatMap(([, owner, name, alias]) => {
    const known = (owner ? [owner.toLowerCase()] : tables).flatMap((each) => stored.get(each) ?? []);
    return name === '*' ? known : [alias ?? known.find((each) => sameName(each, name)) ?? ''];
  });
  return names.includes('') ? undefined : names;
}
