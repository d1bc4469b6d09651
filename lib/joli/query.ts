import { core, type Sql, type Stored } from '../db';
import { selectedNames } from './columns';
import { coreOf, type Context } from './connection';
import { READABLE, RUNNING, statementOf, type Clause, type Parts } from './statement';
import { refuseCalls } from './unsupported';

/* eslint-disable @typescript-eslint/no-explicit-any -- joli's columns have no types */

type Mode = 'object' | 'array' | null;

/** What a query needs of the models: the one that turns a table's rows into records. */
interface QueryContext extends Context {
  models: {
    get(
      table: string,
    ): { hydrate(names: string[], rows: Stored[][], lastWins: boolean): object[] } | undefined;
  };
}

const asList = (value: string | string[]): string[] => (Array.isArray(value) ? [...value] : [value]);

function clauseOf(expression: string, value: unknown): Clause {
  if (typeof expression !== 'string' || !expression.trim())
    throw new TypeError('joli: a condition must be SQL text');
  const values: unknown[] = [];
  // One value fills every placeholder.
  core.replacePlaceholders(
    expression,
    (index) => (values.push(Array.isArray(value) ? value[index] : value), '?'),
  );
  if (values.includes(undefined))
    throw new TypeError(
      `joli: a value is missing for "${expression}", which has ${values.length} placeholders`,
    );
  return { expression, values };
}

function countOf(name: string, value: number | string): number {
  if (!/^\s*-?\d+\s*$/.test(String(value ?? 0))) throw new TypeError(`joli: ${name} must be a whole number`);
  return Number(value ?? 0);
}

/** Builds one statement. Each step changes this query and returns it. */
export class Query {
  private readonly parts: Parts = {
    table: '',
    columns: '*',
    joins: [],
    assignments: [],
    where: [],
    having: [],
    groupBy: [],
    order: [],
  };
  private model?: string;

  constructor(private readonly context: QueryContext) {}

  private with(changes: Partial<Parts>): this {
    Object.assign(this.parts, changes);
    return this;
  }

  /** Reads these columns, or all of them. */
  select(columns?: string): this {
    return this.with({ operation: 'select', columns: String(columns || this.parts.columns) });
  }
  /** Counts the rows. */
  count(): this {
    return this.with({ operation: 'count' });
  }
  /** Deletes the rows of the table in `from`. */
  destroy(): this {
    return this.with({ operation: 'delete' });
  }
  /** Changes rows of this table to the values in `set`. */
  update(table: string): this {
    return this.with({ operation: 'update', table });
  }
  /** Inserts the row in `values`. */
  insertInto(table: string): this {
    return this.with({ operation: 'insert into', table });
  }
  /** Inserts the row in `values`, replacing any row that has one of its unique values. */
  insertReplace(table: string): this {
    return this.with({ operation: 'insert or replace into', table });
  }
  /** The same as `insertReplace`. */
  replace(table: string): this {
    return this.with({ operation: 'replace into', table });
  }
  /** Names the table. */
  from(table: string): this {
    return this.with({ table });
  }
  /** Adds a left outer join, where `local` of the joined table equals `foreign`. */
  join(table: string, local: string, foreign: string): this {
    return this.with({ joins: [...this.parts.joins, [table, local, foreign]] });
  }
  /** The values to insert, by column. */
  values(values: object): this {
    return this.with({ assignments: [...this.parts.assignments, ...Object.entries(values)] });
  }
  /** The values to update, by column. A key with `=` in it is taken as SQL. */
  set(values: object): this {
    return this.values(values);
  }
  /** Adds a condition. One value fills every `?`, and an array fills them in order. */
  where(expression: string, value?: unknown): this {
    return this.with({ where: [...this.parts.where, clauseOf(expression, value)] });
  }
  /** Adds a condition on groups, with values as in `where`. */
  having(expression: string, value?: unknown): this {
    return this.with({ having: [...this.parts.having, clauseOf(expression, value)] });
  }
  /** Groups the rows by these columns. */
  groupBy(columns: string | string[]): this {
    return this.with({ groupBy: asList(columns) });
  }
  /** Sorts the rows, as in `'name desc'`. */
  order(columns: string | string[]): this {
    return this.with({ order: asList(columns) });
  }
  /** Skips this many rows. */
  offset(count: number | string): this {
    return this.with({ offset: countOf('offset', count) });
  }

  /** Keeps at most this many rows. It also takes `'offset, count'`. */
  limit(count: number | string): this {
    const [first, second] = String(count ?? 0).split(',');
    return second === undefined
      ? this.with({ limit: countOf('limit', first) })
      : this.offset(first).limit(second);
  }

  /** `list` is an array, or a subquery in brackets. An empty array matches nothing. */
  whereIn(expression: string, list: unknown[] | string): this {
    if (!Array.isArray(list) && !/^\s*\(/.test(String(list)))
      throw new TypeError(`joli: whereIn needs an array for "${expression}"`);
    return this.with({ where: [...this.parts.where, { expression, values: [], list }] });
  }

  /** The model whose records the rows become, if not that of `from`. */
  as(table: string): this {
    this.model = table;
    return this;
  }

  /** For logs. What runs has its values bound. */
  getQuery(): string {
    return statementOf(this.parts, READABLE).sql;
  }

  /** Runs the query, and returns records (plain objects with `'array'`), a count, a new id or the number of rows changed. */
  execute(mode: Mode = 'object'): any {
    const { operation, table, assignments } = this.parts;
    const connection = coreOf(this.context);
    const statement = statementOf(this.parts, RUNNING);
    if (operation === 'count') return connection.scalar(statement) ?? 0;
    if (operation !== 'select') {
      core.checkRowSize(
        table,
        assignments.map(([, value]) => value),
      );
      return this.write(statement);
    }
    const columns = selectedNames(connection, this.parts);
    const rows = columns && connection.selectPacked(statement, columns.length, table);
    return this.resultsOf(rows ? { columns, rows } : connection.select(statement), mode);
  }

  /** Runs SQL of your own, and returns what `execute` would for this kind of query. */
  executeQuery(sql: string, mode: Mode = 'object'): any {
    const connection = coreOf(this.context);
    const { operation } = this.parts;
    if (!operation) return this.context.connection?.execute(sql);
    if (operation === 'count') return connection.query(sql)[0]?.total ?? 0;
    const statement = core.raw(sql);
    return operation === 'select'
      ? this.resultsOf(connection.select(statement), mode)
      : this.write(statement);
  }

  private write(statement: Sql): number {
    const connection = coreOf(this.context);
    const { operation } = this.parts;
    if (operation === 'update' || operation === 'delete') return connection.change(statement);
    connection.run(statement);
    return connection.lastId();
  }

  private resultsOf({ columns, rows }: { columns: string[]; rows: Stored[][] }, mode: Mode): object[] {
    if (mode !== null && mode !== 'object' && mode !== 'array')
      throw new TypeError(`joli: execute takes "object" or "array", not "${String(mode)}"`);
    const { table } = this.parts;
    const model = mode !== 'array' && this.context.models.get(this.model ?? table);
    // In a join, the model's own columns come first, unless it is the joined one.
    if (model) return model.hydrate(columns, rows, this.model !== undefined && this.model !== table);
    return rows.map((values) => {
      const row: { [column: string]: Stored } = {};
      columns.forEach((name, index) => (row[name] = values[index]));
      return row;
    });
  }
}

refuseCalls(Query.prototype, ['getCount', 'getOperation', 'hydrate', 'hydrateArray', 'hydrateObject']);
