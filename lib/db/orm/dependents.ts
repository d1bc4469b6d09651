import type { Connection } from '../core/connection';
import { DatabaseError } from '../core/errors';
import { quote } from '../core/sql';
import { names, neighbour, sameName, tokensOf } from '../core/tokens';
import { columnsOf } from './tables';

/** A view or a trigger. SQLite checks neither until it is used. */
export interface Dependent {
  type: 'view' | 'trigger';
  name: string;
  table: string;
  sql: string;
}

/** Views first, because a trigger may be on one. */
export const dependentsOf = (connection: Connection): Dependent[] =>
  connection.query(
    "select type, name, tbl_name as `table`, sql from sqlite_master where type in ('view', 'trigger') order by type desc, rowid",
  );

export const mentions = ({ sql }: Dependent, name: string): boolean =>
  tokensOf(sql).some((token) => names(token, name));

export const refusal = ({ type, name }: Dependent, subject: string): DatabaseError =>
  new DatabaseError(`the ${type} ${name} uses ${subject}; drop it first, and create it again afterwards`);

/** Has SQLite compile it, in a statement that touches no row. */
export function compiles(connection: Connection, { type, table, sql }: Dependent): boolean {
  const target = quote(table);
  if (!connection.attempt(`select * from ${target} limit 0`)) return false;
  if (type === 'view') return true;
  const columns = columnsOf(connection, table).map(quote);
  const event = tokensOf(sql).find((token) => /^(insert|update|delete)$/i.test(token));
  const statements: Record<string, string> = {
    insert: `insert into ${target} (${columns[0]}) select null`,
    update: `update ${target} set ${columns.map((name) => `${name} = null`).join()}`,
    delete: `delete from ${target}`,
  };
  return connection.attempt(`${statements[String(event).toLowerCase()]} where 0`);
}

/** Whether it would still compile without the column, but mean something else. */
export function usesSilently(dependent: Dependent, table: string, column: string): boolean {
  if (!mentions(dependent, table)) return false;
  const tokens = tokensOf(dependent.sql);
  const find = (word: string): number => tokens.findIndex((token) => sameName(token, word));
  if (find('natural') >= 0) return true;
  // In a subquery, a bare name falls through to the outer query's column.
  const isNested = tokens.some((token, at) => token === '(' && neighbour(tokens, at, 1) === 'select');
  const isOwnTrigger = dependent.type === 'trigger' && sameName(dependent.table, table);
  return tokens.some(
    (token, at) =>
      names(token, column) &&
      !/^(\.|as)$/.test(neighbour(tokens, at, -1)) &&
      // An unknown name in double quotes becomes text, and one in UPDATE OF never fires.
      (token[0] === '"' ||
        isNested ||
        (isOwnTrigger && find('of') > 0 && at > find('of') && at < find('on'))),
  );
}

/** Renames a table where a view or trigger names it, as SQLite itself does only from 3.25. */
export function withTableRenamed(dependent: Dependent, from: string, to: string): Dependent {
  const tokens = tokensOf(dependent.sql);
  const triggerOn = dependent.type === 'trigger' ? tokens.findIndex((token) => sameName(token, 'on')) : -1;
  /** The clause that each open bracket is in. */
  const clauses = [''];
  const renamed = tokens.map((token, at) => {
    if (token === '(') clauses.unshift('');
    else if (token === ')') clauses.shift();
    else if (/^(select|from|where|set|by|values|;)$/i.test(token)) clauses[0] = token.toLowerCase();
    if (!names(token, from)) return token;
    const before = neighbour(tokens, at, -1);
    const isTable =
      neighbour(tokens, at, 1) === '.' ||
      /^(from|join|into|update|abort|fail|ignore|replace|rollback)$/.test(before) ||
      (before === ',' && clauses[0] === 'from') ||
      (before === 'on' &&
        triggerOn >= 0 &&
        !tokens
          .slice(triggerOn + 1, at)
          .join('')
          .trim());
    return isTable ? quote(to) : token;
  });
  return {
    ...dependent,
    table: sameName(dependent.table, from) ? to : dependent.table,
    sql: renamed.join(''),
  };
}

/** Changes `subject` with the views and triggers set aside, and refuses if one of them no longer works. */
export function aroundDependents(
  connection: Connection,
  subject: string,
  change: () => void,
  adapt = (dependent: Dependent): Dependent => dependent,
): void {
  const all = dependentsOf(connection).map((old) => ({ old, worked: compiles(connection, old) }));
  for (const { old } of [...all].reverse()) connection.run(`drop ${old.type} ${quote(old.name)}`);
  change();
  // One view may read a later one, so all are made before any is tried. A trigger is tried as it is made.
  for (const { old } of all) if (old.type === 'view') connection.run(adapt(old).sql);
  for (const { old, worked } of all) {
    if (old.type === 'trigger') connection.run(adapt(old).sql);
    if (worked && !compiles(connection, adapt(old))) throw refusal(old, subject);
  }
}

/** For writes that only complete old rows, which the app's triggers should not take for edits. */
export function withoutTriggers(connection: Connection, table: string, write: () => void): void {
  const triggers = dependentsOf(connection).filter(
    (each) => each.type === 'trigger' && sameName(each.table, table),
  );
  for (const { name } of triggers) connection.run(`drop trigger ${quote(name)}`);
  write();
  for (const { sql } of triggers) connection.run(sql);
}
