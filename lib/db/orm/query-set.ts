import { sql, type Sql } from '../core/sql';
import type { Stored } from '../core/values';
import { notifying, splitDone, type Done } from './callbacks';
import { Compiler, type Query } from './compile';
import { DoesNotExist, MultipleObjectsReturned, QueryError, ValidationError } from './errors';
import { isRecordOf, keyOf } from './lookups';
import type { Values } from './meta';
import { combine, type Filter } from './q';
import { compiled, readRecords } from './read';
import { initialize, insertRecords, saveRecord } from './records';
import type { Shape } from './shape';
import { checked, deleteRows, updateRows } from './write';

type Name<S extends Shape> = S['path'];

/** A query that has not run. Each method returns a new one, or runs it and returns a promise. */
export class QuerySet<S extends Shape = Shape> {
  constructor(protected readonly query: Query) {}

  private with(changes: Partial<Query>): QuerySet<S> {
    return new QuerySet({ ...this.query, ...changes });
  }

  protected run<T>(job: () => T, done?: Done<T>): Promise<T> {
    return notifying(this.query.meta.session.schedule(job), done);
  }

  private narrowed(operator: 'and' | 'not', filters: unknown[]): QuerySet<S> {
    const { conditions, limit, offset } = this.query;
    if (limit !== undefined || offset !== undefined)
      throw new QueryError('db: filter before limit() and offset()');
    const condition = combine(operator, filters);
    // As in Django, excluding by nothing excludes nothing.
    const isEmpty = condition.parts.every(
      (part) => 'operator' in part && part.operator === 'and' && !part.parts.length,
    );
    return this.with({ conditions: isEmpty ? conditions : [...conditions, condition] });
  }

  /** Keeps the records that match all of these lookups, such as `{ year__lt: 1900 }`. */
  filter(...filters: Filter<S['lookups']>[]): QuerySet<S> {
    return this.narrowed('and', filters);
  }
  /** Leaves out the records that match all of these lookups. */
  exclude(...filters: Filter<S['lookups']>[]): QuerySet<S> {
    return this.narrowed('not', filters);
  }

  /** Sorts by these fields. A leading `-` sorts downwards. */
  orderBy(...order: (Name<S> | `-${Name<S>}`)[]): QuerySet<S> {
    return this.with({ order: order.map(String) });
  }

  /** Keeps at most this many records. */
  limit(count: number): QuerySet<S> {
    return this.with({ limit: wholeNumber('limit', count) });
  }
  /** Skips this many records. */
  offset(count: number): QuerySet<S> {
    return this.with({ offset: wholeNumber('offset', count) });
  }

  /** Loads relations along, such as `'author'` or `'author__books'`, in a fixed number of queries. */
  prefetch(...relations: (S['relation'] | `${S['relation']}__${string}`)[]): QuerySet<S> {
    return this.with({ prefetch: [...this.query.prefetch, ...relations] });
  }

  /** A new set with the same query. */
  clone(): QuerySet<S> {
    return this.with({});
  }

  /** The statement that `all()` runs. */
  toSql(): Sql {
    return new Compiler(this.query).records();
  }

  private read(most: number): S['record'][] {
    return readRecords({ ...this.query, limit: Math.min(most, this.query.limit ?? most) });
  }

  /** Reads the matching records. */
  all(done?: Done<S['record'][]>): Promise<S['record'][]> {
    return this.run(() => readRecords(this.query), done);
  }
  /** Reads the first matching record, or null. */
  first(done?: Done<S['record'] | null>): Promise<S['record'] | null> {
    return this.run(() => this.read(1)[0] ?? null, done);
  }

  /** Reads the one matching record. It rejects with `DoesNotExist` or `MultipleObjectsReturned` otherwise. */
  get(
    ...args: Filter<S['lookups']>[] | [...Filter<S['lookups']>[], Done<S['record']>]
  ): Promise<S['record']> {
    const [filters, done] = splitDone<S['record']>(args);
    return this.run(() => {
      const { name } = this.query.meta;
      const found = (filters.length ? this.narrowed('and', filters) : this).read(2);
      if (found.length > 1) throw new MultipleObjectsReturned(`db: more than one ${name} matches`);
      if (!found.length) throw new DoesNotExist(`db: no ${name} matches`);
      return found[0];
    }, done);
  }

  private scalar(
    expression: string,
    value: (compiler: Compiler) => string = () => '1',
    query = this.query,
  ): Stored {
    const statement = compiled(
      query,
      (compiler) => sql`select ${expression} from (${compiler.select(`${value(compiler)} as value`, false)})`,
    );
    return query.meta.session.connection.scalar(statement) as Stored;
  }

  /** Counts the matching records. */
  count(done?: Done<number>): Promise<number> {
    return this.run(() => this.scalar('count(*)') as number, done);
  }

  /** Whether any record matches. */
  exists(done?: Done<boolean>): Promise<boolean> {
    return this.run(
      () =>
        this.scalar('count(*)', undefined, { ...this.query, limit: Math.min(1, this.query.limit ?? 1) }) ===
        1,
      done,
    );
  }

  private aggregate<T>(kind: string, path: string, done?: Done<T>): Promise<T> {
    return this.run(() => {
      const { field } = new Compiler(this.query).value(path).column;
      const isArithmetic = kind === 'sum' || kind === 'avg';
      if (isArithmetic && !/^(integer|float|boolean)$/.test(field.type))
        throw new QueryError(`db: ${kind} needs a number field, and ${path} is ${field.type}`);
      const result = this.scalar(`${kind}(value)`, (compiler) => compiler.value(path).sql);
      return (isArithmetic ? result : field.toJs(result)) as T;
    }, done);
  }

  /** The total of a number field, or null if there is no value. */
  sum(field: Name<S>, done?: Done<number | null>): Promise<number | null> {
    return this.aggregate('sum', field, done);
  }
  /** The mean of a number field, or null if there is no value. */
  avg(field: Name<S>, done?: Done<number | null>): Promise<number | null> {
    return this.aggregate('avg', field, done);
  }
  /** The lowest value of a field, or null if there is none. */
  min<K extends keyof S['values'] & string>(
    field: K,
    done?: Done<S['values'][K] | null>,
  ): Promise<S['values'][K] | null> {
    return this.aggregate('min', field, done);
  }
  /** The highest value of a field, or null if there is none. */
  max<K extends keyof S['values'] & string>(
    field: K,
    done?: Done<S['values'][K] | null>,
  ): Promise<S['values'][K] | null> {
    return this.aggregate('max', field, done);
  }

  /** Runs inside the job of `create` and `bulkCreate`. */
  protected insert(list: unknown[]): Values[] {
    const { meta } = this.query;
    const records = list.map((values) =>
      isRecordOf(meta, values)
        ? values
        : initialize(meta, Object.create(meta.prototype) as Values, values as Values),
    );
    if (records.length) insertRecords(meta, records);
    return records;
  }

  /** Stores a new record, and resolves to it. */
  create(values: S['input'], done?: Done<S['record']>): Promise<S['record']> {
    return this.run(() => this.insert([values])[0], done);
  }

  /** Stores many new records at once: all of them or none. */
  bulkCreate(list: (S['input'] | S['record'])[], done?: Done<S['record'][]>): Promise<S['record'][]> {
    return this.run(() => this.insert(list), done);
  }

  /** Does what `record.save()` does. */
  save(record: S['record'], done?: Done<S['record']>): Promise<S['record']> {
    return this.run(() => (saveRecord(this.query.meta, record as Values), record), done);
  }

  /** Sets these values in every matching record, and resolves to their number. */
  update(values: Partial<S['input']>, done?: Done<number>): Promise<number> {
    return this.run(() => {
      const { meta } = this.query;
      const columns = Object.keys(values).map((name) => {
        const column = meta.column(name);
        if (!column) throw new ValidationError(meta.name, name, 'is not a field that update() can set');
        return column;
      });
      const row = Object.values(values).map((value, index) =>
        checked(meta, columns[index], keyOf(columns[index].link?.to ?? meta, value)),
      );
      return columns.length ? updateRows(this.query, columns, row) : 0;
    }, done);
  }

  /** Deletes the matching records, and resolves to their number. */
  delete(done?: Done<number>): Promise<number> {
    return this.run(() => deleteRows(this.query), done);
  }
}

function wholeNumber(name: string, count: number): number {
  if (!Number.isSafeInteger(count) || count < 0)
    throw new QueryError(`db: ${name} must be a whole number from 0, not ${String(count)}`);
  return count;
}
