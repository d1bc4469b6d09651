import type { Stored } from '../db';
import { sessionOf, type Context } from './connection';
import type { Query } from './query';
import { originals, type Record, type Values } from './record';

export interface ModelOptions {
  table: string;
  /** Each column's SQL type. */
  columns: { [name: string]: string };
  methods?: Values & ThisType<Model>;
  objectMethods?: Values & ThisType<Record>;
}

export interface Constraints {
  where?: Values;
  whereIn?: { [column: string]: unknown[] };
  order?: string | string[];
  limit?: number;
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

  query(): Query {
    return new this.context.query();
  }
  onRollback(step: () => void): void {
    sessionOf(this.context).onRollback(step);
  }
  getColumns(): ModelOptions['columns'] {
    return this.options.columns;
  }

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

  newRecord(values: Values = {}): Record {
    const record = Object.create(this.recordPrototype) as Record;
    for (const name of Object.keys(this.getColumns())) record[name] = values?.[name] ?? null;
    return record;
  }

  all(constraints?: Constraints): Record[] {
    const { order = [], limit = 0, offset = 0 } = constraints ?? {};
    return constrain(this.query().select().from(this.table), constraints ?? {})
      .order(order)
      .limit(limit)
      .offset(offset)
      .execute();
  }

  count(constraints?: Constraints): number {
    return constrain(this.query().count().from(this.table), constraints ?? {}).execute();
  }

  private where(column: string, value: unknown): Query {
    return this.query()
      .select()
      .from(this.table)
      .where(`${column} ${value === null ? 'is' : '='} ?`, [value]);
  }

  findBy(column: string, value: unknown): Record[] {
    return this.where(column, value).execute();
  }
  findOneBy(column: string, value: unknown): Record | false {
    return this.where(column, value).limit(1).execute()[0] ?? false;
  }
  findById(id: unknown): Record[] {
    return this.findBy('id', id);
  }
  findOneById(id: unknown): Record | false {
    return this.findOneBy('id', id);
  }
  exists(id: unknown): boolean {
    return this.where('id', id).count().execute() > 0;
  }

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

  truncate(): void {
    this.query().destroy().from(this.table).execute();
  }
}
