import type { Connection } from '../core/connection';
import { DatabaseError, messageOf } from '../core/errors';
import { quote, raw } from '../core/sql';
import { columnOf, definitionsOf, sameName } from '../core/tokens';
import { soleKey, sourceOf, storedIndexes, tableInfo } from './tables';

export interface Changes {
  /** What to name in an error. */
  subject: string;
  /** A column's or constraint's new definition, or undefined to drop it. */
  definition(tokens: string[]): string | undefined;
  /** An index's new statement, or undefined to drop it. */
  index?(sql: string): string | undefined;
  /** The column whose values come from an expression on the old table, which is called `source`. */
  computed?: { column: string; expression: string };
}

/** SQLite 3.9 cannot alter a column, so the table is copied. The caller sets views and triggers aside. */
export function rebuild(connection: Connection, table: string, changes: Changes): void {
  const { subject, computed, index = (sql) => sql } = changes;
  const create = sourceOf(connection, table);
  if (!/^create table/i.test(create))
    throw new DatabaseError(`${subject} cannot be changed, because ${table} is not an ordinary table`);
  const { definitions, ending } = definitionsOf(create);
  const rewritten = definitions.flatMap((tokens) => changes.definition(tokens) ?? []);
  if (!rewritten.length) throw new DatabaseError(`${subject} is the only column; use dropTable`);
  const indexes = storedIndexes(connection, table);
  const lastId =
    /autoincrement/i.test(create) &&
    connection.scalar(raw('select seq from sqlite_sequence where name = ? collate nocase', [table]));
  const values = definitions.flatMap((tokens) => {
    const name = columnOf(tokens);
    if (name === undefined || changes.definition(tokens) === undefined) return [];
    return computed && sameName(name, computed.column) ? computed.expression : quote(name);
  });

  try {
    connection.run(`create table nitinol_copy (${rewritten.join(', ')})${ending}`);
    const columns = tableInfo(connection, 'nitinol_copy');
    const targets = columns.map(({ name }) => quote(name));
    const key = soleKey(columns);
    let order = '';
    // Rows that SQLite has to number come last, so that they take no other row's id.
    if (key && sameName(key.type, 'integer')) order = ` order by (${values[columns.indexOf(key)]}) is null`;
    else if (!/rowid/i.test(ending)) for (const list of [targets, values]) list.push('_rowid_');
    // "Abort" overrides a constraint's ON CONFLICT, which could drop rows.
    connection.run(
      `insert or abort into nitinol_copy (${targets.join()}) select ${values.join()} from ${quote(table)} source${order}`,
    );
    connection.run(`drop table ${quote(table)}`);
    connection.run(`alter table nitinol_copy rename to ${quote(table)}`);
    for (const sql of indexes.flatMap((each) => index(each.sql) ?? [])) connection.run(sql);
  } catch (error) {
    throw new DatabaseError(
      `the rows or constraints of ${subject} do not allow this change: ${messageOf(error)}`,
    );
  }
  if (lastId) {
    // Otherwise the ids of deleted rows would be given out again.
    connection.run('delete from sqlite_sequence where name = ?', [table]);
    connection.run('insert into sqlite_sequence values (?, ?)', [table, lastId]);
  }
}
