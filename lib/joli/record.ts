import { core } from '../db';
import type { Query } from './query';

/* eslint-disable @typescript-eslint/no-explicit-any -- joli's columns have no types */

export type Values = { [column: string]: any };

/** What a record needs of its model. */
interface Owner {
  [method: string]: any;
  readonly table: string;
  readonly key: string;
  getColumns(): { [name: string]: string };
  query(): Query;
  onRollback(step: () => void): void;
}

/** A record's row as it is stored. Kept aside, so that a record holds only its columns. */
interface Original {
  columns: string[];
  values: unknown[];
  /** Only the app says that this row exists. */
  assumed?: boolean;
}

export const originals = new core.Slot<Record, Original>();

function originalOf(record: Record, column: string): unknown {
  const original = originals.get(record);
  return original?.values[original.columns.indexOf(column)];
}

const columnsOf = (record: Record): string[] => Object.keys(record._model.getColumns());
const changesOf = (record: Record): string[] =>
  columnsOf(record).filter((name) => {
    const original = originalOf(record, name);
    // Undefined clears a stored value, and leaves a column that was never read alone.
    return record[name] === undefined ? (original ?? null) !== null : record[name] !== original;
  });
const pick = (record: Record, names: string[]): Values =>
  Object.fromEntries(names.map((name) => [name, record[name]]));

/** Narrows a query to the record's own row. */
function own(record: Record, query: Query): Query {
  const model = record._model;
  const key = originalOf(record, model.key);
  if (key !== undefined && key !== null) return query.whereIn(model.key, [key]);
  const columns = columnsOf(record);
  const values = columns.map((name) => originalOf(record, name));
  if (values.includes(undefined))
    throw new Error(
      `joli: this ${model.table} was selected without its ${model.key}, so its row cannot be found`,
    );
  // A row without a key is known by its values. Of identical rows, any one will do.
  return query.where(
    `rowid = (select rowid from \`${model.table}\` where ${columns.map((name) => `\`${name}\` is ?`).join(' and ')})`,
    values,
  );
}

function insert(record: Record): void {
  const model = record._model;
  const { key, table } = model;
  const type = model.getColumns()[key];
  const needsKey = (record[key] ?? null) === null && /^\s*int/i.test(type ?? '');
  // SQLite numbers only an INTEGER PRIMARY KEY.
  const isAutomatic = /^\s*integer\b.*primary\s+key/i.test(type ?? '');
  const next =
    needsKey && !isAutomatic
      ? model.query().select(`coalesce(max(\`${key}\`), 0) + 1 as id`).from(table).execute('array')[0].id
      : undefined;
  const values = { ...pick(record, changesOf(record)), ...(next && { [key]: next }) };
  const rowId: number = model.query().insertInto(table).values(values).execute();
  if (needsKey) record[key] = next ?? rowId;
}

/** One row, with a property for each column. */
export class Record {
  [column: string]: any;
  /** On the prototype that each model makes for its records. */
  declare readonly _model: Owner;

  /** A column's value. */
  get(column: string): any {
    return this[column];
  }

  /** Assigns a column, which `save()` then writes. Undefined becomes null. */
  set(column: string, value: unknown): void {
    this[column] = value ?? null;
  }

  /** Whether the record has not been stored yet. */
  isNew(): boolean {
    return !originals.has(this);
  }
  /** Whether a stored record has changes to save. */
  isChanged(): boolean {
    return !this.isNew() && changesOf(this).length > 0;
  }
  /** The columns as a plain object. */
  toArray(): Values {
    return pick(this, columnsOf(this));
  }

  /** Assigns the columns that `values` has. With a key, a new record is taken to be that stored row. */
  fromArray(values: Values): this {
    const { key } = this._model;
    for (const name of columnsOf(this)) if (values[name] !== undefined) this[name] = values[name];
    if (this.isNew() && (values[key] ?? null) !== null)
      originals.set(this, { columns: [key], values: [values[key]], assumed: true });
    return this;
  }

  /** Writes the columns that differ from the stored row, however they were assigned. */
  save(): true {
    const model = this._model;
    const before = originals.get(this);
    const changes = changesOf(this);
    const written = before?.assumed ? [model.key, ...changes] : changes;
    if (!before) insert(this);
    else if (
      written.length &&
      !own(this, model.query().update(model.table).set(pick(this, written))).execute()
    ) {
      if (!before.assumed) throw new Error(`joli: this ${model.table} has been deleted`);
      model.query().insertInto(model.table).values(pick(this, written)).execute();
    }
    const columns = columnsOf(this);
    originals.set(this, { columns, values: columns.map((name) => this[name]) });
    model.onRollback(() => (before ? originals.set(this, before) : originals.delete(this)));
    return true;
  }

  /** Deletes the record's row. */
  destroy(): void {
    const model = this._model;
    if (this.isNew()) throw new Error('joli: a record that is not saved cannot be destroyed');
    own(this, model.query().destroy().from(model.table)).execute();
  }
}
