import type { Connection } from '../core/connection';
import { DatabaseError } from '../core/errors';
import { quote } from '../core/sql';
import { sameName } from '../core/tokens';
import type { Stored } from '../core/values';
import * as alter from './alter';
import { holdsMisfit, type Convert } from './convert';
import { compiles, dependentsOf, mentions, refusal } from './dependents';
import { Field, ON_DELETE } from './fields';
import { fillDefault } from './schema';
import { columnsOf } from './tables';

type AnyField = Pick<Field, 'kind'>;

/** What a migration works with. Tables are made on first use, so each helper skips a table or column that is not there. */
export interface Migrator {
  /** Runs one statement, with a `?` for each value. */
  execute(sql: string, params?: unknown[]): void;
  /** Returns the rows of a SELECT, as stored. */
  query(sql: string, params?: unknown[]): Record<string, Stored>[];
  /** Whether the table is stored. On a new install, none is. */
  hasTable(table: string): boolean;
  /** Whether the table is stored and has this column. */
  hasColumn(table: string, column: string): boolean;
  /** Renames a table, also in views and triggers. It refuses a table that a foreign key refers to. */
  renameTable(from: string, to: string): void;
  /** Deletes a table with its rows. */
  dropTable(table: string): void;
  /** Adds a column, and gives the stored rows the field's default. */
  addColumn(table: string, column: string, type: AnyField): void;
  /** Renames a column, also in indexes, constraints and references. */
  renameColumn(table: string, from: string, to: string): void;
  /** Changes the column's type and converts its values, through `convert` if you give one. */
  changeColumn(table: string, column: string, type: AnyField, convert?: Convert): void;
  /** Changes what deleting the record that a foreign key's column points to does. */
  changeOnDelete(table: string, column: string, onDelete: keyof typeof ON_DELETE): void;
  /** Deletes a column, with the indexes and table constraints that use it. */
  dropColumn(table: string, column: string): void;
  /** Lets a column, or a combination of columns, hold duplicates. */
  dropUnique(table: string, columns: string | string[]): void;
}

function asField(type: AnyField, subject: string): Field {
  if (type instanceof Field) return type as Field;
  throw new TypeError(`${subject} needs a field, such as field.text()`);
}

/** `finish` checks what the migration was still free to mend with SQL of its own. */
export function migratorFor(
  connection: Connection,
  isNewInstall: boolean,
): { migrator: Migrator; finish(): void } {
  const changed: { table: string; column: string; field: Field }[] = [];
  const dropped: string[] = [];
  const hasTable = (table: string): boolean => columnsOf(connection, table).length > 0;
  const hasColumn = (table: string, column: string): boolean =>
    columnsOf(connection, table).some((name) => sameName(name, column));
  // A user who skipped a release, or never opened a screen, lacks what that would have made. It may also be a typo.
  const isThere = (table: string, column?: string): boolean => {
    const columns = columnsOf(connection, table);
    const isTable = columns.length > 0;
    if (columns.some((name) => column === undefined || sameName(name, column))) return true;
    if (isTable || !isNewInstall)
      Ti.API.warn(
        `db: a migration skipped ${isTable ? `${table}.${column}` : `the table ${table}`}, which is not there`,
      );
    return false;
  };
  const changeOf = (table: string, column: string): (typeof changed)[0] | undefined =>
    changed.find((each) => sameName(each.table, table) && sameName(each.column, column));
  const forget = (table: string, column: string): void => {
    const change = changeOf(table, column);
    if (change) changed.splice(changed.indexOf(change), 1);
  };

  const migrator: Migrator = {
    hasTable,
    hasColumn,
    execute: (sql, params) => connection.run(sql, params),
    query: (sql, params) => connection.query(sql, params),
    dropTable(table) {
      if (isThere(table)) dropped.push(table);
      connection.run(`drop table if exists ${quote(table)}`);
    },
    renameTable(from, to) {
      if (!isThere(from)) return;
      if (hasTable(to)) throw new DatabaseError(`${from} cannot be renamed, because ${to} exists`);
      alter.renameTable(connection, from, to);
      for (const change of changed) if (sameName(change.table, from)) change.table = to;
    },
    addColumn(table, column, type) {
      const field = asField(type, `${table}.${column}`);
      if (!isThere(table) || hasColumn(table, column)) return;
      connection.run(`alter table ${quote(table)} add column ${quote(column)} ${field.kind.column}`);
      fillDefault(connection, table, column, field);
    },
    renameColumn(table, from, to) {
      if (!isThere(table, from)) return;
      alter.renameColumn(connection, table, from, to);
      const change = changeOf(table, from);
      if (change) change.column = to;
    },
    changeColumn(table, column, type, convert) {
      const field = asField(type, `${table}.${column}`);
      if (!isThere(table, column)) return;
      alter.changeColumn(connection, table, column, field, convert);
      forget(table, column);
      changed.push({ table, column, field });
    },
    changeOnDelete(table, column, onDelete) {
      if (!ON_DELETE[onDelete])
        throw new TypeError(`onDelete must be one of ${Object.keys(ON_DELETE).join(', ')}`);
      if (isThere(table, column)) alter.changeOnDelete(connection, table, column, ON_DELETE[onDelete]);
    },
    dropColumn(table, column) {
      if (isThere(table, column)) alter.dropColumn(connection, table, column);
      forget(table, column);
    },
    dropUnique(table, given) {
      const columns = [given].flat();
      if (columns.every((column) => isThere(table, column))) alter.dropUnique(connection, table, columns);
    },
  };

  function finish(): void {
    for (const { table, column, field } of changed) {
      if (hasColumn(table, column) && holdsMisfit(connection, table, column, field))
        throw new DatabaseError(
          `${table}.${column} holds a value that cannot become ${field.kind.expected}; give changeColumn a function that converts it`,
        );
    }
    for (const table of dropped) {
      const user = dependentsOf(connection).find(
        (each) => mentions(each, table) && !compiles(connection, each),
      );
      if (user) throw refusal(user, table);
    }
  }
  return { migrator, finish };
}
