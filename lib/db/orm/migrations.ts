import type { Connection } from '../core/connection';
import { DatabaseError, messageOf, VersionError } from '../core/errors';
import type { Session } from '../core/session';
import { OPAQUE, quote, raw } from '../core/sql';
import type { Stored } from '../core/values';
import { ON_DELETE, type Field } from './fields';
import { columnsOf, foreignKeysOf, tablesOf } from './schema';

/** What a migration works with. Tables are made on first use, so each helper skips a table or column that is not there. */
export interface Migrator {
  execute(sql: string, params?: unknown[]): void;
  query(sql: string, params?: unknown[]): Record<string, Stored>[];
  hasTable(table: string): boolean;
  hasColumn(table: string, column: string): boolean;
  renameTable(from: string, to: string): void;
  dropTable(table: string): void;
  addColumn(table: string, column: string, type: Pick<Field, 'kind'>): void;
  renameColumn(table: string, from: string, to: string): void;
  /** Changes the column's type. SQLite converts the values that it can. */
  changeColumn(table: string, column: string, type: Pick<Field, 'kind'>): void;
  /** Changes what deleting the record that a foreign key's column points to does. */
  changeOnDelete(table: string, column: string, onDelete: keyof typeof ON_DELETE): void;
  dropColumn(table: string, column: string): void;
}

/** By number, from 1. An array counts its first as 1. */
export type Migrations = Record<number, (migrator: Migrator) => void> | ((migrator: Migrator) => void)[];

const TOKENS = new RegExp(`${OPAQUE}|[\\p{L}\\d_]+|\\s+|.`, 'gsu');
const ACTION = /\s+on\s+delete\s+(cascade|restrict|no\s+action|set\s+\w+)/i;
const REFERENCE = new RegExp(`\\breferences\\s*(${OPAQUE}|\\w+)(\\s*\\([^)]*\\))?(${ACTION.source})?`, 'i');
const tokensOf = (text: string): string[] => text.match(TOKENS) ?? [];
const names = (token: string, name: string): boolean =>
  token.replace(/^["`[]|["`\]]$/g, '').toLowerCase() === name.toLowerCase();

/** The column and constraint definitions of a CREATE TABLE, as tokens, and the text after them. */
function definitionsOf(create: string): { definitions: string[][]; ending: string } {
  const tokens = tokensOf(create);
  const definitions: string[][] = [[]];
  let index = tokens.indexOf('(') + 1;
  for (let depth = 1; index < tokens.length; index++) {
    const token = tokens[index];
    const last = definitions[definitions.length - 1];
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    if (!depth) break;
    if (token === ',' && depth === 1) definitions.push([]);
    else if (!/^(--|\/\*)/.test(token) && (last.length || token.trim())) last.push(token);
  }
  return { definitions, ending: tokens.slice(index + 1).join('') };
}

/** Renames a column where it is used, which is inside brackets other than those after REFERENCES. */
function renameUses(tokens: string[], from: string, to: string): string {
  let depth = 0;
  let foreign = false;
  return tokens
    .map((token) => {
      depth += token === '(' ? 1 : token === ')' ? -1 : 0;
      foreign = /^references$/i.test(token) || (foreign && token !== ')');
      return depth > 0 && !foreign && names(token, from) ? quote(to) : token;
    })
    .join('');
}

/** SQLite 3.9 cannot alter a column, so the table is copied. `change` is undefined to drop the column. */
function rebuild(
  connection: Connection,
  table: string,
  column: string,
  change?: { name: string; type?: string; onDelete?: string },
): void {
  const columns = columnsOf(connection, table);
  if (!columns.length) return;
  // A user who skipped a release lacks the columns that it would have added.
  if (!columns.some((name) => names(name, column)))
    return Ti.API.warn(`db: a migration skipped ${table}.${column}, which is not there`);
  const objects = connection.query<{ type: string; sql: string }>(
    'select type, sql from sqlite_master where tbl_name = ? collate nocase and sql is not null',
    [table],
  );
  const create = objects.find(({ type }) => type === 'table')?.sql ?? '';
  const { definitions, ending } = definitionsOf(create);
  const renamed = (tokens: string[]): string => renameUses(tokens, column, change?.name ?? column);
  const rewritten = definitions.flatMap(([first, ...rest]) => {
    if (!names(first, column)) return first + renamed(rest);
    const tail = change?.onDelete
      ? renamed(rest).replace(
          REFERENCE,
          (reference) => `${reference.replace(ACTION, '')} on delete ${change.onDelete}`,
        )
      : renamed(rest);
    return change
      ? quote(change.name) + (change.type ? tail.replace(/^\s*\w*/, ` ${change.type}`) : tail)
      : [];
  });
  const kept = columns.filter((name) => change || !names(name, column));
  const lastId =
    /autoincrement/i.test(create) &&
    connection.scalar(raw('select seq from sqlite_sequence where name = ? collate nocase', [table]));

  connection.run(`create table nitinol_copy (${rewritten.join(', ')})${ending}`);
  connection.run(`insert into nitinol_copy select ${kept.map(quote).join()} from ${quote(table)}`);
  connection.run(`drop table ${quote(table)}`);
  connection.run(`alter table nitinol_copy rename to ${quote(table)}`);
  if (lastId) {
    // Otherwise the ids of deleted rows would be given out again.
    connection.run('delete from sqlite_sequence where name = ?', [table]);
    connection.run('insert into sqlite_sequence values (?, ?)', [table, lastId]);
  }
  for (const { type, sql } of objects) {
    const tokens = tokensOf(sql);
    const usesColumn = tokens.slice(tokens.indexOf('(')).some((token) => names(token, column));
    if (type === 'trigger' && usesColumn && change?.name !== column)
      throw new DatabaseError(`a trigger uses ${table}.${column}; drop it first`);
    if (type !== 'table' && (change || !usesColumn)) connection.run(renamed(tokens));
  }
}

function migratorFor(connection: Connection): Migrator {
  const hasTable = (table: string): boolean => columnsOf(connection, table).length > 0;
  const hasColumn = (table: string, column: string): boolean =>
    columnsOf(connection, table).some((name) => names(name, column));
  return {
    hasTable,
    hasColumn,
    execute: (sql, params) => connection.run(sql, params),
    query: (sql, params) => connection.query(sql, params),
    dropTable: (table) => connection.run(`drop table if exists ${quote(table)}`),
    renameTable(from, to) {
      if (!hasTable(from)) return;
      const referrers = tablesOf(connection).filter((name) =>
        foreignKeysOf(connection, name).some(({ table }) => names(table, from)),
      );
      // Before SQLite 3.26, their references would keep the old name.
      if (referrers.length)
        throw new DatabaseError(
          `${referrers[0]} refers to ${from}; keep the table, and name it in the model's "table" option`,
        );
      connection.run(`alter table ${quote(from)} rename to ${quote(to)}`);
    },
    addColumn(table, column, { kind }) {
      if (hasTable(table) && !hasColumn(table, column))
        connection.run(`alter table ${quote(table)} add column ${quote(column)} ${kind.column}`);
    },
    renameColumn: (table, from, name) => rebuild(connection, table, from, { name }),
    changeColumn: (table, name, { kind }) => rebuild(connection, table, name, { name, type: kind.column }),
    changeOnDelete(table, name, onDelete) {
      if (!ON_DELETE[onDelete])
        throw new TypeError(`onDelete must be one of ${Object.keys(ON_DELETE).join(', ')}`);
      rebuild(connection, table, name, { name, onDelete: ON_DELETE[onDelete] });
    },
    dropColumn: (table, column) => rebuild(connection, table, column),
  };
}

/** Brings a database to the app's version, one atomic step at a time. */
export function migrate(session: Session, migrations: Migrations = {}, version = 0): void {
  const connection = session.claim();
  const steps = Object.entries(migrations).map(([key, step]) => ({
    number: Number(key) + Number(Array.isArray(migrations)),
    step,
  }));
  if (
    steps.some(({ number, step }) => !Number.isInteger(number) || number < 1 || typeof step !== 'function') ||
    !Number.isInteger(version)
  ) {
    throw new TypeError('db: migrations are functions, numbered from 1');
  }
  const latest = Math.max(version, ...steps.map(({ number }) => number));
  const stored = connection.scalar(raw('pragma user_version')) as number;
  if (stored > latest) {
    throw new VersionError(
      `db: "${connection.name}" is at version ${stored}, but this app knows only version ${latest}. A newer app wrote it, and it was left untouched.`,
    );
  }
  const brokenReferences = (): number => connection.select(raw('pragma foreign_key_check'), 1).rows.length;
  const due = steps.filter(({ number }) => number > stored);
  // With foreign keys on, copying a table would cascade through those that refer to it.
  if (due.length) connection.run('pragma foreign_keys = off');
  try {
    for (const { number, step } of due) {
      try {
        session.atomically(() => {
          const broken = brokenReferences();
          const result = step(migratorFor(connection)) as Promise<unknown> | undefined;
          if (result?.then) throw new TypeError('a migration must be synchronous');
          if (brokenReferences() > broken)
            throw new DatabaseError('it left rows that refer to missing records');
          connection.run(`pragma user_version = ${number}`);
        });
      } catch (error) {
        throw new DatabaseError(
          `db: migration ${number} of "${connection.name}" failed and was undone: ${messageOf(error)}`,
        );
      }
    }
    if (latest > Math.max(stored, ...due.map(({ number }) => number)))
      connection.run(`pragma user_version = ${latest}`);
  } finally {
    session.prepared.clear();
    connection.run('pragma foreign_keys = on');
  }
}
