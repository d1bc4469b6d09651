import { Session, type Transaction } from '../core/session';
import type { Stored } from '../core/values';
import { Meta, type Registry } from './meta';
import { migrate, type Migrations } from './migrations';
import { createModel, defineRelation } from './model';
import { prepare } from './schema';
import type { Fields, Model, ModelOptions } from './types';

/** The options of `open`. */
export interface OpenOptions {
  /** The numbered steps that bring a stored database up to date. Those that are due run at once. */
  migrations?: Migrations;
  /** The app's version of this database, if it is above the last migration's number. */
  version?: number;
  /** A SQLite file among the app's assets, copied on the first launch only. */
  bundled?: string;
}

const databases = new WeakMap<Session, Database>();

/** An open database, which defines models and runs transactions and SQL. */
export class Database {
  private readonly registry: Registry = new Map();

  constructor(private readonly session: Session) {}

  /** Defines a model. Its table is created, or gains new columns, on first use. */
  model<F extends Fields, M = unknown>(
    name: string,
    fields: F,
    options: ModelOptions<F, M> = {},
  ): Model<F, M> {
    const { table = name, indexes = [], methods = {} } = options;
    if (typeof name !== 'string' || !/^[^=]+$/.test(table))
      throw new TypeError('db: a model needs a name, without "="');
    const meta = new Meta(this.session, this.registry, name, table, fields, indexes);
    const model = createModel(meta, methods as object);
    this.registry.set(name, meta);
    this.tieWaysBack();
    return model as Model<F, M>;
  }

  private tieWaysBack(): void {
    for (const meta of this.registry.values()) {
      for (const [, relation] of meta.relations) {
        const { relatedName } = relation.options;
        const target = relatedName && meta.targetOf(relation);
        if (!target) continue;
        if (Object.keys(target.fields).includes(relatedName))
          throw new TypeError(`db: the relatedName "${relatedName}" is already a field of ${target.name}`);
        defineRelation(target, relatedName);
      }
    }
  }

  /**
   * Commits when the callback ends, and rolls back if it throws. Calls from elsewhere wait for it.
   * Database calls that the callback awaits in turn belong to it; after awaiting anything else, use `tx.run`.
   */
  transaction<T>(callback: (tx: Transaction) => T | Promise<T>): Promise<T> {
    return this.session.transaction(callback);
  }

  private withTables<T>(job: () => T): Promise<T> {
    return this.session.schedule(() => {
      for (const meta of this.registry.values()) prepare(meta);
      return job();
    });
  }

  /** The rows of a SELECT, as stored. */
  query<T = Record<string, Stored>>(sql: string, params?: unknown[]): Promise<T[]> {
    return this.withTables(() => this.session.connection.query<T>(sql, params));
  }

  /** Runs one statement, and resolves to the number of rows that it changed. */
  execute(sql: string, params: unknown[] = []): Promise<number> {
    return this.withTables(() => this.session.connection.change({ sql, params }));
  }

  /** Closes the database once the calls before it have ended. */
  close(): Promise<void> {
    return this.session.schedule(() => this.session.close());
  }
}

/** Opens a database, and runs the migrations that are due. Each name gives one and the same object. */
export function open(name: string, options: OpenOptions = {}): Database {
  const session = Session.of(name, options.bundled);
  if (!databases.has(session) || options.migrations || options.version)
    migrate(session, options.migrations, options.version);
  if (!databases.has(session)) databases.set(session, new Database(session));
  return databases.get(session) as Database;
}
