import type { Stored } from '../db';
import { sessionOf, type Context } from './connection';
import type { Query } from './query';
import { originals, type Record, type Values } from './record';

export interface ModelOptions {
  /** The table's name. */
  table: string;
  /** Each column's SQL type. */
  columns: { [name: string]: string };
  /** Methods for the model. */
  methods?: Values & ThisType<Model>;
  /** Methods for its records. */
  objectMethods?: Values & ThisType<Record>;
}

export interface Constraints {
  /** Conditions with their values, such as `{ 'age > ?': 18 }`. */
  where?: Values;
  /** For each column, the values that it may have. */
  whereIn?: { [column: string]: unknown[] };
  /** What to sort by, such as `'name desc'`. */
  order?: string | string[];
  /** The most records to return. */
  limit?: number;
  /** How many records to skip. */
  offset?: number;
}

export interface ModelContext extends Context {
  models: { has(table: string): boolean; set(table: string, model: Model): void };
  query: new () => Query;
  record: { prototype: Record };
}

function constrain(query: Query, { where = {}, whereIn = {} }: Constraints): Query {
  for (const [expression, value] of Object.entries(where)) query.where(expression, value);
  for (const [expression, list] of Object.entries(whereIn)) query.whereIn(expression, list);
  return query;
}

/** A table, and the ways to find and make its records. */
export class Model {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the app's own methods
  [method: string]: any;
  readonly table: string;
  /** The column that tells rows apart. */
  readonly key: string;
  readonly recordPrototype: Record;

  constructor(
    private readonly context: ModelContext,
    readonly options: ModelOptions,
  ) {
    const { table, columns, methods, objectMethods = {} } = options;
    if (!table || !Object.keys(columns ?? {}).length)
      throw new TypeError('joli: a model needs a table and columns');
    this.table = table;
    this.key = Object.keys(columns).find((name) => /primary\s+key/i.test(columns[name])) ?? 'id';
    const hidden = Object.entries({ ...objectMethods, _model: this }).map(([name, value]) => [
      name,
      { value, writable: true },
    ]);
    this.recordPrototype = Object.create(context.record.prototype, Object.fromEntries(hidden));
    Object.assign(this, methods);
    if (!context.models.has(table)) context.models.set(table, this);
  }

  /** Starts a query on this model's database. */
  query(): Query {
    return new this.context.query();
  }
  /** Runs `step` if the open transaction is rolled back. */
  onRollback(step: () => void): void {
    sessionOf(this.context).onRollback(step);
  }
  /** Each column's SQL type, by name. */
  getColumns(): ModelOptions['columns'] {
    return this.options.columns;
  }

  /** Turns the rows of a query into records. */
  hydrate(names: string[], rows: Stored[][], lastWins: boolean): Record[] {
    // A repeated name is blanked, so that each column has one place.
    const columns = names.map((name, index) =>
      (lastWins ? names.lastIndexOf(name) : names.indexOf(name)) === index ? name : '',
    );
    return rows.map((values) => {
      const record = Object.create(this.recordPrototype) as Record;
      for (let index = 0; index < columns.length; index++)
        if (columns[index]) record[columns[index]] = values[index];
      originals.set(record, { columns, values });
      return record;
    });
  }

  /** Makes a record that is stored by its first `save()`. */
  newRecord(values: Values = {}): Record {
    const record = Object.create(this.recordPrototype) as Record;
    for (const name of Object.keys(this.getColumns())) record[name] = values?.[name] ?? null;
    return record;
  }

  /** The records that meet the constraints. */
  all(constraints?: Constraints): Record[] {
    const { order = [], limit = 0, offset = 0 } = constraints ?? {};
    return constrain(this.query().select().from(this.table), constraints ?? {})
      .order(order)
      .limit(limit)
      .offset(offset)
      .execute();
  }

  /** How many records meet the constraints. */
  count(constraints?: Constraints): number {
    return constrain(this.query().count().from(this.table), constraints ?? {}).execute();
  }

  private where(column: string, value: unknown): Query {
    return this.query()
      .select()
      .from(this.table)
      .where(`${column} ${value === null ? 'is' : '='} ?`, [value]);
  }

  /** The records whose column has this value. */
  findBy(column: string, value: unknown): Record[] {
    return this.where(column, value).execute();
  }
  /** The first record whose column has this value, or false. */
  findOneBy(column: string, value: unknown): Record | false {
    return this.where(column, value).limit(1).execute()[0] ?? false;
  }
  /** The records with this id, as an array. */
  findById(id: unknown): Record[] {
    return this.findBy('id', id);
  }
  /** The record with this id, or false. */
  findOneById(id: unknown): Record | false {
    return this.findOneBy('id', id);
  }
  /** Whether a record has this id. */
  exists(id: unknown): boolean {
    return this.where('id', id).count().execute() > 0;
  }

  /** Deletes the records with these ids, and returns their number. */
  deleteRecords(ids: number | string | (number | string)[]): number {
    const list = Array.isArray(ids) ? ids : [ids];
    if (!list.every((id) => typeof id === 'string' || (typeof id === 'number' && !isNaN(id)))) {
      throw new TypeError('joli: deleteRecords needs an id or an array of ids; truncate() empties the table');
    }
    return this.query()
      .destroy()
      .from(this.table)
      .whereIn('id' in this.getColumns() ? 'id' : this.key, list)
      .execute();
  }

  /** Inserts `data` and returns the row's id. With `originalData`, it updates the row that has that key instead. */
  save({ data, originalData }: { data: Values; originalData?: Values | null }): number | undefined {
    if (!data) throw new TypeError('joli: model.save takes { data, originalData }');
    if (!Object.keys(data).length) return undefined;
    if (!originalData) return this.query().insertInto(this.table).values(data).execute();
    return this.query()
      .update(this.table)
      .set(data)
      .where(`${this.key} = ?`, [originalData[this.key]])
      .execute();
  }

  /** Deletes every record. */
  truncate(): void {
    this.query().destroy().from(this.table).execute();
  }
}
