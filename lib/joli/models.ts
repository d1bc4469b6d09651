import { core } from '../db';
import { coreOf, sessionOf, type Context } from './connection';
import type { Model } from './model';

const { quote, raw } = core;

/** The version of the schema, in the table where joli.js keeps it. */
export class Migration {
  /** The table that holds the version. */
  readonly table = 'migration';

  constructor(private readonly context: Context) {}

  /** The stored version, or 0. */
  getVersion(): number {
    const connection = coreOf(this.context);
    connection.run('create table if not exists migration (version)');
    return Number(connection.scalar(raw('select max(version + 0) from migration')));
  }

  /** Stores the version, and changes no table. */
  setVersion(version: number): void {
    const connection = coreOf(this.context);
    if (!connection.change(raw('update migration set version = ?', [version])))
      connection.run('insert into migration values (?)', [version]);
  }
}

/** The models of one `joli`, by table. */
export class Models {
  /** The models, by table. */
  readonly models: { [table: string]: Model } = Object.create(null);
  /** Reads and writes the version that `migrate` compares with. */
  readonly migration: Migration;

  constructor(private readonly context: Context) {
    this.migration = new Migration(context);
  }

  /** All the models, by table. */
  get(): { [table: string]: Model };
  /** The model of this table. */
  get(table: string): Model;
  get(table?: string): unknown {
    return table === undefined ? this.models : this.models[table];
  }
  /** Whether this table has a model. */
  has(table: string): boolean {
    return table in this.models;
  }

  /** Registers a model. `new joli.model` does this for you. */
  set(table: string, model: Model): void {
    this.models[table] = model;
  }

  /** Creates the tables that are missing, and adds the columns that are. */
  initialize(): void {
    const connection = coreOf(this.context);
    for (const [table, model] of Object.entries(this.models)) {
      const stored = connection
        .query<{ name: string }>(`pragma table_info(${quote(table)})`)
        .map(({ name }) => name.toLowerCase());
      const missing = Object.entries(model.getColumns())
        .filter(([name]) => !stored.includes(name.toLowerCase()))
        .map(([name, type]) => `${quote(name)} ${type}`);
      if (!stored.length) connection.run(`create table ${quote(table)} (${missing.join(', ')})`);
      else for (const column of missing) connection.run(`alter table ${quote(table)} add column ${column}`);
    }
  }

  /** As joli.js documents, a higher version drops the tables of all models. If the callback throws, nothing is dropped. */
  migrate(version: number, callback?: (step: { table: string; newVersion: number }) => void): void {
    if (isNaN(parseFloat(String(version))) || isNaN(Number(version)))
      throw new TypeError('joli: migrate needs a version number');
    if (this.migration.getVersion() >= version) return;
    const session = sessionOf(this.context);
    session.atomically(() => {
      for (const table of Object.keys(this.models))
        session.connection.run(`drop table if exists ${quote(table)}`);
      callback?.({ table: this.migration.table, newVersion: version });
      this.migration.setVersion(Number(version));
    });
  }
}
