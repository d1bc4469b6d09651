import { DatabaseError } from '../core/errors';
import { join, param, quote, raw, sql, type Sql } from '../core/sql';
import { checkRowSize, type Stored } from '../core/values';
import { checkTextSurvives } from './adopt';
import type { Query } from './compile';
import { IntegrityError, ValidationError } from './errors';
import { keyOf } from './lookups';
import type { Column, Link, Meta, Values } from './meta';
import { compiled } from './read';
import { indexesOf, prepare } from './schema';
import { foreignKeysOf, tablesOf } from './tables';

export function checked(meta: Meta, { name, field, link }: Column, value: unknown): Stored {
  const verdict = field.validate(value);
  if (verdict !== true) throw new ValidationError(meta.name, link?.name ?? name, verdict);
  return field.toSql(value);
}

/** A record's values as they are bound, or the first thing that is wrong with them. */
export function rowOf(meta: Meta, record: Values): Stored[] {
  const row = meta.columns.map((column) => {
    const value = record[column.name];
    return column === meta.key && meta.autoKey && (value ?? null) === null
      ? null
      : checked(meta, column, value);
  });
  checkRowSize(meta.name, row);
  return row;
}

/** iOS gives no detail of a failed constraint, so the cause is looked up. `others` leaves out the rows being updated. */
function explain(
  error: unknown,
  meta: Meta,
  columns: Column[],
  rows: Stored[][],
  others: Sql = raw('1'),
): unknown {
  if (!(error instanceof DatabaseError)) return error;
  const { connection } = meta.session;
  const positionOf = (name: string): number => columns.findIndex((column) => column.name === name);
  for (const { fields } of [{ fields: [meta.key.name], unique: true }, ...indexesOf(meta)].filter(
    ({ unique }) => unique,
  )) {
    const seen = new Set<string>();
    const repeats = rows.some((row) => {
      const values = fields.map((name) => row[positionOf(name)]);
      if (values.some((value) => (value ?? null) === null)) return false;
      const terms = fields.map((name, index) => sql`${quote(name)} = ${param(values[index])}`);
      return (
        seen.size === seen.add(JSON.stringify(values)).size ||
        connection.scalar(sql`select 1 from ${quote(meta.table)} where ${join([...terms, others], ' and ')}`)
      );
    });
    if (repeats)
      return new IntegrityError(
        `${meta.name}.${fields.join('+')} must be unique, and another record has this value`,
        fields[0],
      );
  }
  for (const [index, { link }] of columns.entries()) {
    const keys = [...new Set(rows.map((row) => row[index]))].filter((key) => key !== null);
    if (link && missesAny(link.to, keys))
      return new IntegrityError(
        `${meta.name}.${link.name} refers to a ${link.to.name} that does not exist`,
        link.name,
      );
  }
  return error;
}

function missesAny(meta: Meta, keys: unknown[]): boolean {
  prepare(meta);
  return (
    meta.session.connection.scalar(
      sql`select count(*) from ${quote(meta.table)} where ${quote(meta.key.name)} in (${param(keys)})`,
    ) !== keys.length
  );
}

/** Numbers new rows where SQLite would store their key as null. */
function withKeys(meta: Meta, rows: Stored[][], keyIndex: number): Stored[][] {
  const highest = meta.session.connection.scalar(
    raw(`select max(${quote(meta.key.name)}) from ${quote(meta.table)}`),
  );
  let id = rows.reduce((most, row) => Math.max(most, Number(row[keyIndex])), Number(highest));
  return rows.map((row) => row.map((value, index) => (index === keyIndex ? (value ?? ++id) : value)));
}

/** Inserts all the rows or none, and returns their keys. */
export function insertRows(meta: Meta, rows: Stored[][]): Stored[] {
  const { session, columns } = meta;
  const keyIndex = columns.indexOf(meta.key);
  const insert = (): Stored[] => {
    prepare(meta, true);
    checkTextSurvives(meta, columns, rows);
    const keyed = meta.autoKey && meta.quirks.unnumbered ? withKeys(meta, rows, keyIndex) : rows;
    const numbered = keyed.filter((row) => row[keyIndex] === null);
    // Rows with their own key go first, so that SQLite numbers the others without gaps.
    session.connection.insert(
      `insert into ${quote(meta.table)} (${columns.map(({ name }) => quote(name)).join()})`,
      [...keyed.filter((row) => row[keyIndex] !== null), ...numbered],
    );
    let id = numbered.length ? session.connection.lastId() - numbered.length : 0;
    return keyed.map((row) => row[keyIndex] ?? ++id);
  };
  try {
    return session.atomically(insert);
  } catch (error) {
    prepare(meta);
    throw explain(error, meta, columns, rows);
  }
}

/** The most that any of the rows holds in the columns that an update leaves alone. */
function bytesKept(meta: Meta, columns: Column[], row: Stored[], matching: Sql): number {
  const others = meta.columns.filter(
    (column) => !columns.includes(column) && /text|blob/i.test(column.field.kind.column),
  );
  if (!others.length || row.every((value) => value === null || typeof value === 'number')) return 0;
  const sizes = others.map(({ name }) => `coalesce(length(cast(${quote(name)} as blob)), 0)`).join('+');
  return Number(
    meta.session.connection.scalar(sql`select max(${sizes}) from ${quote(meta.table)} where ${matching}`) ??
      0,
  );
}

/** Returns how many rows matched. */
export function updateRows(query: Query, columns: Column[], row: Stored[]): number {
  const { meta } = query;
  const matching = compiled(query, (compiler) => compiler.matching());
  const assignments = columns.map(({ name }, index) => sql`${quote(name)} = ${param(row[index])}`);
  checkTextSurvives(meta, columns, [row]);
  checkRowSize(meta.name, row, bytesKept(meta, columns, row, matching));
  try {
    return meta.session.connection.change(
      sql`update ${quote(meta.table)} set ${join(assignments, ', ')} where ${matching}`,
    );
  } catch (error) {
    const many = meta.session.connection.scalar(
      sql`select count(*) > 1 from ${quote(meta.table)} where ${matching}`,
    );
    throw explain(error, meta, columns, many ? [row, row] : [row], sql`not ${matching}`);
  }
}

/** A delete reaches the tables that refer to this one, so their models must agree with what is stored. */
function prepareReferrers(meta: Meta, visited = new Set([meta])): void {
  for (const other of meta.referrers()) {
    if (visited.has(other)) continue;
    prepare(other);
    prepareReferrers(other, visited.add(other));
  }
}

export function deleteRows(query: Query): number {
  const { meta } = query;
  const { connection } = meta.session;
  const matching = compiled(query, (compiler) => compiler.matching());
  prepareReferrers(meta);
  try {
    return connection.change(sql`delete from ${quote(meta.table)} where ${matching}`);
  } catch (error) {
    const keys = sql`select ${quote(meta.key.name)} from ${quote(meta.table)} where ${matching}`;
    for (const name of tablesOf(connection)) {
      for (const key of foreignKeysOf(connection, name)) {
        if (
          key.table === meta.table &&
          key.on_delete === 'NO ACTION' &&
          connection.scalar(sql`select 1 from ${quote(name)} where ${quote(key.from)} in (${keys})`)
        ) {
          throw new IntegrityError(`${meta.name} cannot be deleted while ${name}.${key.from} refers to it`);
        }
      }
    }
    throw error;
  }
}

/** Changes which records a to-many relation of the record with `key` leads to. */
export function relate(link: Link, key: unknown, action: 'add' | 'remove' | 'set', others: unknown[]): void {
  const { from, to, through } = link;
  const { session } = to;
  const keys = [...new Set(others.map((other) => keyOf(to, other)))];
  if (!keys.every((each) => to.key.field.kind.accepts(each)))
    throw new ValidationError(from.name, link.name, `takes saved ${to.name} records or their keys`);
  if (action !== 'remove' && missesAny(to, keys))
    throw new IntegrityError(
      `${from.name}.${link.name} refers to a ${to.name} that does not exist`,
      link.name,
    );
  prepare(from);
  prepare(to);
  const [table, owner, other] = through
    ? [through.table, through.near, through.far].map(quote)
    : [to.table, link.far, to.key.name].map(quote);
  const leaving = sql`where ${owner} = ${param(key)} and ${other} ${action === 'set' ? 'not ' : ''}in (${param(keys)})`;
  session.atomically(() => {
    const { connection } = session;
    if (action !== 'add' && through) connection.run(sql`delete from ${table} ${leaving}`);
    else if (
      action !== 'add' &&
      connection.change(sql`update ${table} set ${owner} = null ${leaving}`) &&
      !link.relation.options.null
    ) {
      throw new ValidationError(
        to.name,
        link.far.replace(/_id$/, ''),
        'is required, so the record cannot be removed from this relation',
      );
    }
    if (action === 'remove') return;
    if (through)
      connection.insert(
        `insert or ignore into ${table} (${owner}, ${other})`,
        keys.map((each) => [key, each]),
      );
    else connection.run(sql`update ${table} set ${owner} = ${param(key)} where ${other} in (${param(keys)})`);
  });
}
