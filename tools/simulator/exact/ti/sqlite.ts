import { Database, type Statement } from 'node-sqlite3-wasm';
import { withStringLiteral } from './sql-text';

export type SqlValue = string | number | bigint | Uint8Array | null;

export interface Table {
  columns: string[];
  rows: SqlValue[][];
}

/** The library's rows are objects, which lose repeated column names. Its version is pinned for this hook. */
type OpenStatement = Statement & { _getColumnNames(): string[] };

export function openSqlite(file: string): Database {
  const database = new Database(file);
  // A test can kill the app but not cut the power, so waiting for the disk would prove nothing.
  database.exec('pragma synchronous = off');
  return database;
}

function prepare(database: Database, sql: string): OpenStatement {
  try {
    return database.prepare(sql) as OpenStatement;
  } catch (error) {
    const word = /^no such column: "(.*)" - should this be a string/s.exec((error as Error).message)?.[1];
    const rewritten = word === undefined ? sql : withStringLiteral(sql, word);
    if (rewritten === sql) throw error;
    return prepare(database, rewritten);
  }
}

export function runSql(database: Database, sql: string, values: SqlValue[]): Table {
  const statement = prepare(database, sql);
  try {
    const columns = statement._getColumnNames();
    statement._getColumnNames = () => columns.map((_, index) => String(index));
    return { columns, rows: statement.all(values).map((row) => Object.values(row) as SqlValue[]) };
  } finally {
    try {
      statement.finalize();
    } catch {
      // It only repeats the statement's own error.
    }
  }
}
