import type { Connection } from '../core/connection';
import { DatabaseError } from '../core/errors';
import { quote, raw } from '../core/sql';
import { sameName } from '../core/tokens';
import { adopt } from './adopt';
import { withoutTriggers } from './dependents';
import { ON_DELETE, type Field } from './fields';
import type { Column, Index, Link, Meta } from './meta';
import { columnsOf, foreignKeysOf, indexedColumns, sameColumns, storedIndexes } from './tables';

/** A key that is not the table's primary key, such as Alloy's `alloy_id`, has to be named. */
const referenceTo = ({ table, key, quirks }: Meta): string =>
  `references ${quote(table)}${quirks.plainKey ? ` (${quote(key.name)})` : ''}`;

/** No NOT NULL: validation sees to that, and the column of a field that was removed must not block inserts. */
function definitionOf(meta: Meta, { name, field, link }: Column): string {
  const key = name === meta.key.name ? ` primary key${meta.autoKey ? ' autoincrement' : ''}` : '';
  const reference = link
    ? ` ${referenceTo(link.to)} on delete ${ON_DELETE[link.relation.options.onDelete ?? 'protect']}`
    : '';
  return `${quote(name)} ${field.kind.column}${key}${reference}`;
}

export function indexesOf(meta: Meta): Index[] {
  const single = meta.columns.filter(
    ({ field: { options } }) => !options.primaryKey && (options.unique || options.index),
  );
  const columnName = (name: string): string => {
    const column = meta.column(name);
    if (!column) throw new TypeError(`db: an index of ${meta.name} names the unknown field "${name}"`);
    return column.name;
  };
  return [
    ...single.map(({ name, field }) => ({ fields: [name], unique: field.options.unique })),
    ...meta.indexes.map((index) => ({ ...index, fields: index.fields.map(columnName) })),
  ];
}

function createIndex(connection: Connection, table: string, { fields, unique }: Index): void {
  const list = fields.map(quote).join();
  const target = ` on ${quote(table)} (${list})`;
  let name = `${table}(${fields.join()})${unique ? 'unique' : ''}`;
  // An index keeps its name when its table or column is renamed.
  for (; ; name += '+') {
    const stored = connection.scalar(
      raw('select sql from sqlite_master where name = ? collate nocase', [name]),
    );
    if (!stored) break;
    if (String(stored).toLowerCase().endsWith(target.toLowerCase())) return;
  }
  try {
    connection.run(`create ${unique ? 'unique ' : ''}index ${quote(name)}${target}`);
  } catch (error) {
    const repeats =
      unique &&
      connection.scalar(
        raw(`select 1 from ${quote(table)} group by ${list} having count(${quote(fields[0])}) > 1`),
      );
    throw repeats
      ? new DatabaseError(
          `db: ${table}.${fields.join('+')} cannot become unique while stored rows repeat a value`,
        )
      : error;
  }
}

function addColumn(connection: Connection, meta: Meta, column: Column): void {
  const table = quote(meta.table);
  const initial = column.field.initial();
  const isRequired = initial === null && !column.field.options.null;
  if (column === meta.key)
    throw new DatabaseError(
      `db: the stored table ${meta.table} has no ${column.name}. Give its own key column, such as alloy_id, a field with primaryKey: true.`,
    );
  if (isRequired && connection.scalar(raw(`select 1 from ${table} limit 1`))) {
    throw new DatabaseError(
      `db: the stored table ${meta.table} has no ${column.name}. Give the field a default or null: true, or write a migration.`,
    );
  }
  connection.run(`alter table ${table} add column ${definitionOf(meta, column)}`);
  fillDefault(connection, meta.table, column.name, column.field);
}

/** Gives the field's default to the rows that have no value. A function is called once for each. */
export function fillDefault(connection: Connection, table: string, column: string, field: Field): void {
  const given = field.options.default ?? null;
  if (given === null) return;
  const assign = `update ${quote(table)} set ${quote(column)} = ?`;
  const empty = `where ${quote(column)} is null`;
  withoutTriggers(connection, table, () => {
    if (typeof given !== 'function') return connection.run(`${assign} ${empty}`, [field.toSql(given)]);
    for (const [id] of connection.select(raw(`select rowid from ${quote(table)} ${empty}`), 1).rows)
      connection.run(`${assign} where rowid = ?`, [field.toSql(field.initial()), id]);
  });
}

/** Drops the unique indexes that an earlier model made on fields that no model of the table keeps unique. */
function dropStaleIndexes(connection: Connection, meta: Meta): void {
  const others = [...meta.registry.values()].filter(
    (other) => other.name !== meta.name && sameName(other.table, meta.table),
  );
  const wanted = [meta, ...others].flatMap((each) => [
    { fields: [each.key.name], unique: true },
    ...indexesOf(each),
  ]);
  for (const { name } of storedIndexes(connection, meta.table)) {
    if (!/\)unique\+*$/.test(name)) continue;
    const columns = indexedColumns(connection, name);
    if (
      columns.every((column) => meta.columns.some((each) => sameName(each.name, column))) &&
      !wanted.some(({ fields, unique }) => unique && sameColumns(fields, columns))
    )
      connection.run(`drop index ${quote(name)}`);
  }
}

function createJoinTable(connection: Connection, { from, to }: Link, table: string): void {
  const side = (name: string, meta: Meta): string =>
    `${name} ${meta.key.field.kind.column} not null ${referenceTo(meta)} on delete cascade`;
  connection.run(
    `create table if not exists ${quote(table)} (${side('from_id', from)}, ${side('to_id', to)}, primary key (from_id, to_id))`,
  );
  createIndex(connection, table, { fields: ['to_id'] });
}

/** SQLite keeps the rule that the column was made with, and would go on deleting what the model now protects. */
function checkOnDelete(connection: Connection, meta: Meta): void {
  if (!meta.columns.some(({ link }) => link)) return;
  for (const key of foreignKeysOf(connection, meta.table)) {
    const link = meta.column(key.from)?.link;
    const wanted = link?.relation.options.onDelete ?? 'protect';
    const stored = key.on_delete.toLowerCase();
    if (link && stored.replace('restrict', 'no action') !== ON_DELETE[wanted])
      throw new DatabaseError(
        `db: ${meta.table}.${key.from} is stored with "on delete ${stored}", but its onDelete is ${wanted}. Write a migration with changeOnDelete.`,
      );
  }
}

function fit(connection: Connection, meta: Meta): void {
  meta.session.prepared.add(meta);
  // First, because a related table may refer back to this one's key.
  adopt(connection, meta);
  for (const { to } of meta.links) if (!meta.session.prepared.has(to)) fit(connection, to);
  const stored = columnsOf(connection, meta.table).map((name) => name.toLowerCase());
  if (!stored.length)
    connection.run(
      `create table ${quote(meta.table)} (${meta.columns.map((column) => definitionOf(meta, column)).join(', ')})`,
    );
  else
    for (const column of meta.columns)
      if (!stored.includes(column.name.toLowerCase())) addColumn(connection, meta, column);
  if (stored.length) {
    checkOnDelete(connection, meta);
    dropStaleIndexes(connection, meta);
  }
  // SQLite lets a reference point only to a unique column.
  for (const { to } of meta.links)
    if (to.quirks.plainKey) createIndex(connection, to.table, { fields: [to.key.name], unique: true });
  for (const index of indexesOf(meta)) createIndex(connection, meta.table, index);
  for (const link of meta.links) if (link.through) createJoinTable(connection, link, link.through.table);
}

/** Creates a model's table, or adds what it lacks. It never removes data. */
export function prepare(meta: Meta, inTransaction = false): void {
  const { session } = meta;
  if (session.prepared.has(meta)) return;
  if (inTransaction) fit(session.connection, meta);
  else session.atomically(() => fit(session.connection, meta));
}
