import fs from 'node:fs';
import path from 'node:path';
import type { Database as Sqlite } from 'node-sqlite3-wasm';
import type { Device } from '../../device';
import { Namespace, Native, type Props } from '../../native';
import { AndroidTransactions } from './android-transactions';
import { blobOf, File } from './blob';
import { DatabaseQueue } from './database-queue';
import { FIELD_TYPES, ResultSet } from './result-set';
import { readSql, withRealNumbers } from './sql-text';
import { openSqlite, runSql, type SqlValue, type Table } from './sqlite';

const MAX_VARIABLES = 999;
const IOS_CONSTRAINT_FAILURE = 'Error occurred calling next on a PLSqliteResultSet';
const isQueryOnAndroid = (sql: string): boolean => /^\s*(select|pragma[^=]*$)/i.test(sql);

/** Java's Double.toString, which SDKs before 14.0 used for every number that is not a 32-bit integer. */
function javaNumber(value: number): string {
  if (value === (value | 0) || !Number.isFinite(value)) return String(value);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return String(value);
  const [digits, exponent] = value.toExponential().split('e');
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`;
}

class Database extends Native {
  private readonly sqlite: Sqlite;
  private readonly transactions = new AndroidTransactions(
    (sql) => this.run(sql, []),
    (message) => this.fail(message),
  );
  private readonly queue = new DatabaseQueue(this.device);
  private readonly release = (): void => this.$close();

  constructor(
    device: Device,
    name: string,
    private readonly file: string,
  ) {
    super(device, 'Ti.Database.DB');
    this.sqlite = openSqlite(file);
    Object.assign(this.props, { name, file: new File(device, `file://${file}`, true).proxy });
    device.handles.add(this.release);
  }

  private bindOnAndroid(value: unknown, inQuery: boolean): SqlValue {
    const blob = blobOf(value);
    if (blob) return inQuery ? '[object TiBlob]' : new Uint8Array(blob.bytes);
    if (value == null)
      return inQuery && this.device.either(true, false) ? this.fail('the bind value is null') : null;
    return typeof value === 'number' ? this.device.either(javaNumber(value), String(value)) : String(value);
  }

  private bindOnIos(value: unknown): SqlValue {
    const blob = blobOf(value);
    if (blob) return new Uint8Array(blob.bytes);
    if (value == null) return null;
    if (typeof value === 'string' || typeof value === 'number') return value;
    if (typeof value === 'boolean') return BigInt(value);
    if (value instanceof this.device.realm.global.Date) return value.getTime() / 1000;
    return this.fail('SQLite error binding unknown parameter type');
  }

  private run(sql: string, values: SqlValue[]): Table {
    const { device } = this;
    try {
      if (device.diskFull && /^\s*(insert|update|delete|replace|create|alter)/i.test(sql)) {
        // SQLite undoes either the whole transaction or only the statement.
        if (this.sqlite.inTransaction && device.either(true, false)) this.sqlite.exec('rollback');
        throw new Error('database or disk is full');
      }
      return runSql(this.sqlite, sql, values);
    } catch (error) {
      const { message } = error as Error;
      if (device.android) this.fail(message);
      // The detail reaches the test's log but not the app.
      device.log('native', `SQLite: ${message}`);
      this.fail(/constraint/i.test(message) ? IOS_CONSTRAINT_FAILURE : 'invalid SQL statement');
    }
  }

  $execute(sql: string, ...args: unknown[]): Props | null {
    const { device } = this;
    this.queue.awaitTurn();
    if (!this.sqlite.isOpen) this.fail('the database is closed');
    const given = args.length === 1 && Array.isArray(args[0]) ? Array.from(args[0] as unknown[]) : args;
    const { statement, rest, variables, tooNew } = readSql(sql);
    if (tooNew) this.fail(`SQLite 3.9, which Android 7 has, does not know ${tooNew}`);
    if (variables > MAX_VARIABLES) this.fail('too many SQL variables');
    if (given.length > variables || (given.length < variables && !device.android)) {
      this.fail(`the statement has ${variables} parameters, but ${given.length} were given`);
    }
    if (device.android) {
      if (this.transactions.intercept(sql, device.either(true, false))) return null;
      const inQuery = isQueryOnAndroid(sql);
      const table = this.run(
        statement,
        given.map((value) => this.bindOnAndroid(value, inQuery)),
      );
      if (!inQuery && table.rows.length && device.either(true, false)) {
        this.fail('Queries can be performed using SQLiteDatabase query or rawQuery methods only.');
      }
      return inQuery ? new ResultSet(device, table).proxy : null;
    }
    if (rest) this.fail('Multiple SQL statements were provided for a single query.');
    const values = given.map((value) => this.bindOnIos(value));
    const table = this.run(
      device.either(true, false) ? withRealNumbers(statement, values) : statement,
      values,
    );
    return table.columns.length ? new ResultSet(device, table).proxy : null;
  }

  $executeAsync(sql: string, ...args: unknown[]): Promise<unknown> {
    const callback = typeof args.at(-1) === 'function' ? args.pop() : undefined;
    // Android takes an array for one parameter here.
    const values = !this.device.android && Array.isArray(args[0]) ? [...(args[0] as unknown[])] : args;
    return this.queue.add(() => this.inBackground(() => this.$execute(sql, values)), callback);
  }

  $executeAllAsync(statements: string[], callback?: unknown): Promise<unknown> {
    if (!Array.isArray(statements)) this.fail('executeAllAsync needs an array of statements');
    const copy = [...statements];
    return this.queue.add(() => this.inBackground(() => this.executeEach(copy)), callback);
  }

  /** iOS reports a bad statement, but nothing on its thread catches the exception of a broken constraint. */
  private inBackground(work: () => unknown): unknown {
    try {
      return work();
    } catch (error) {
      if ((error as Error).message.endsWith(IOS_CONSTRAINT_FAILURE)) this.device.crash(error);
      throw error;
    }
  }

  $executeAll(statements: string[]): unknown[] {
    try {
      return this.executeEach(statements);
    } catch (error) {
      if (!this.device.android) this.device.crash(error);
      throw error;
    }
  }

  private executeEach(statements: string[]): unknown[] {
    const results: unknown[] = this.device.realm.adopt([]);
    for (const [index, sql] of statements.entries()) {
      try {
        results.push(this.$execute(sql));
      } catch (error) {
        throw Object.assign(error as Error, { index, results });
      }
    }
    return results;
  }

  private scalar(sql: string): number {
    this.queue.awaitTurn();
    return Number(runSql(this.sqlite, sql, []).rows[0][0]);
  }

  get $rowsAffected(): number {
    return this.scalar('select changes()');
  }

  get $lastInsertRowId(): number {
    const id = this.scalar('select last_insert_rowid()');
    return this.device.android ? id | 0 : id;
  }

  $close(): void {
    if (!this.device.stopped) this.queue.awaitTurn();
    if (this.device.handles.delete(this.release)) this.sqlite.close();
  }

  $remove(): void {
    this.$close();
    fs.rmSync(this.file, { force: true });
  }
}

/** Ti.Database on real SQLite files in the data folder. */
export function createDatabase(device: Device): Namespace {
  const folder = path.join(device.settings.dataDir, 'databases');
  const fileOf = (name: string): string => path.join(folder, `${encodeURIComponent(name)}.sqlite`);
  fs.mkdirSync(folder, { recursive: true });
  return new Namespace(device, 'Ti.Database', {
    ...FIELD_TYPES,
    open: (name: string) => new Database(device, name, fileOf(name)).proxy,
    install(source: string, name: string) {
      if (!fs.existsSync(fileOf(name))) {
        const bytes = new File(device, source).bytes();
        if (!bytes) throw device.realm.error(`Ti.Database.install: cannot find ${source}`);
        fs.writeFileSync(fileOf(name), bytes);
      }
      return new Database(device, name, fileOf(name)).proxy;
    },
  });
}
