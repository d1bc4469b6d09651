import type { Connection } from '../core/connection';
import { quote, raw } from '../core/sql';
import { sameName } from '../core/tokens';

// What SQLite says about the stored schema.

export interface StoredColumn {
  name: string;
  type: string;
  /** The column's place in the primary key, or 0. */
  pk: number;
}

export const tableInfo = (connection: Connection, table: string): StoredColumn[] =>
  connection.query(`pragma table_info(${quote(table)})`);

export const columnsOf = (connection: Connection, table: string): string[] =>
  connection.select(raw(`pragma table_info(${quote(table)})`), 2).rows.map(([, name]) => String(name));

export const tablesOf = (connection: Connection): string[] =>
  connection
    .query<{ name: string }>("select name from sqlite_master where type = 'table'")
    .map(({ name }) => name);

/** The CREATE TABLE statement, which is empty for a view or a missing table. */
export const sourceOf = (connection: Connection, table: string): string =>
  String(
    connection.scalar(
      raw("select sql from sqlite_master where type = 'table' and name = ? collate nocase", [table]),
    ) ?? '',
  );

export const foreignKeysOf = (
  connection: Connection,
  table: string,
): (Record<'table' | 'from' | 'on_delete', string> & { to: string | null })[] =>
  connection.query(`pragma foreign_key_list(${quote(table)})`);

/** The indexes that were made by CREATE INDEX. */
export const storedIndexes = (connection: Connection, table: string): { name: string; sql: string }[] =>
  connection.query(
    "select name, sql from sqlite_master where type = 'index' and tbl_name = ? collate nocase and sql is not null",
    [table],
  );

export const indexedColumns = (connection: Connection, index: string): string[] =>
  connection.query(`pragma index_info(${quote(index)})`).map(({ name }) => String(name));

export const sameColumns = (some: string[], others: string[]): boolean =>
  some.length === others.length && some.every((name) => others.some((other) => sameName(name, other)));

/** The column that is the whole primary key, if there is one. */
export function soleKey(columns: StoredColumn[]): StoredColumn | undefined {
  const keys = columns.filter(({ pk }) => pk);
  return keys.length === 1 ? keys[0] : undefined;
}
