import vm from 'node:vm';
import { Database, type Statement } from 'node-sqlite3-wasm';
import { withStringLiteral } from './sql-text';

export type SqlValue = string | number | bigint | Uint8Array | null;

export interface Table {
  columns: string[];
  rows: SqlValue[][];
}

/** The library's rows are objects, which lose repeated column names. Its version is pinned for this hook. */
type OpenStatement = Statement & { _getColumnNames(): string[] };

// In Jest, `Error` is the sandbox's, and Node does not use it.
const NodeError = vm.runInThisContext('Error') as ErrorConstructor;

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

function tableOf(database: Database, sql: string, values: SqlValue[]): Table {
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

export function runSql(database: Database, sql: string, values: SqlValue[]): Table {
  // For each statement the library learns that two files are missing from two errors, whose stacks are slow to make.
  const { stackTraceLimit } = NodeError;
  NodeError.stackTraceLimit = 0;
  try {
    return tableOf(database, sql, values);
  } finally {
    NodeError.stackTraceLimit = stackTraceLimit;
  }
}
