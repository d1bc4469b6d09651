import type { Query } from './compile';
import { DoesNotExist, ValidationError } from './errors';
import { isRecordOf, keyOf } from './lookups';
import type { Link, Meta, Values } from './meta';
import { toCondition } from './q';
import { queryOf } from './read';
import { cachedOf, cacheOf, storedKeys } from './state';
import { insertRows, relate, rowOf, updateRows } from './write';

/** The relations of each record that were given a record with no key yet. */
const awaitedBy = new WeakMap<Values, Set<string>>();

/** Gives a new record its values and defaults. */
export function initialize(meta: Meta, record: Values, values: Values = {}): Values {
  for (const { name, field } of meta.columns)
    record[name] = values[name] === undefined ? field.initial() : values[name];
  for (const name of Object.keys(values)) {
    if (Object.prototype.hasOwnProperty.call(record, name)) continue;
    const link = meta.link(name);
    if (!link) throw new ValidationError(meta.name, name, 'is not a field');
    if (values[name] !== undefined) assign(record, link, values[name]);
  }
  return record;
}

/** Sets a relation in memory. A to-many one waits there for the record's first save. */
export function assign(record: Values, link: Link, value: unknown): void {
  if (link.many) {
    if (!Array.isArray(value)) throw new ValidationError(link.from.name, link.name, 'must be an array');
    if (storedKeys.has(record)) throw new TypeError(`db: use ${link.name}.set() on a saved record`);
    cacheOf(record).set(link.name, [...value]);
  } else if (isRecordOf(link.to, value)) {
    record[link.near] = value[link.far];
    if (record[link.near] === null)
      awaitedBy.set(record, (awaitedBy.get(record) ?? new Set<string>()).add(link.name));
    cacheOf(record).set(link.name, value);
  } else {
    record[link.near] = value;
    cacheOf(record).delete(link.name);
  }
}

export function queryFor(meta: Meta, record: Values): Query {
  if (!storedKeys.has(record)) throw new DoesNotExist(`db: this ${meta.name} is not saved`);
  return { ...queryOf(meta), conditions: [toCondition({ pk: storedKeys.get(record) })] };
}

/** A related record may have been saved, and so got its key, after it was assigned. */
function settleForeignKeys(meta: Meta, record: Values): void {
  const cache = cachedOf(record);
  for (const link of cache ? meta.links : []) {
    const related = cache?.get(link.name);
    if (link.many || !related || record[link.near] !== null) continue;
    // On a stored record, a null beside a loaded relation is the app's own doing.
    if (storedKeys.has(record) && !awaitedBy.get(record)?.has(link.name)) continue;
    record[link.near] = keyOf(link.to, related) ?? null;
    if (record[link.near] === null)
      throw new ValidationError(meta.name, link.name, `is a ${link.to.name} that is not saved`);
    awaitedBy.get(record)?.delete(link.name);
  }
}

export function insertRecords(meta: Meta, records: Values[]): void {
  const rows = records.map((record) => (settleForeignKeys(meta, record), rowOf(meta, record)));
  const waiting = records.flatMap((record, index) =>
    [...(cachedOf(record) ?? [])].flatMap(([name, others]) =>
      Array.isArray(others) ? [{ index, name, others }] : [],
    ),
  );
  const insert = (): unknown[] => {
    const keys = insertRows(meta, rows);
    for (const { index, name, others } of waiting)
      relate(meta.link(name) as Link, keys[index], 'add', others);
    return keys;
  };
  const keys = waiting.length ? meta.session.atomically(insert) : insert();
  for (const { index, name } of waiting) cacheOf(records[index]).delete(name);
  records.forEach((record, index) => {
    const givenKey = record[meta.key.name];
    storedKeys.set(record, (record[meta.key.name] = keys[index]));
    meta.session.onRollback(() => {
      storedKeys.delete(record);
      record[meta.key.name] = givenKey;
    });
  });
}

export function saveRecord(meta: Meta, record: Values): void {
  if (!storedKeys.has(record)) return insertRecords(meta, [record]);
  settleForeignKeys(meta, record);
  const row = rowOf(meta, record);
  if (!updateRows(queryFor(meta, record), meta.columns, row))
    throw new DoesNotExist(`db: this ${meta.name} has been deleted`);
  storedKeys.set(record, record[meta.key.name]);
}
