import type { Connection } from '../core/connection';
import { DatabaseError } from '../core/errors';
import { quote, raw } from '../core/sql';
import { sameName } from '../core/tokens';
import type { Stored } from '../core/values';
import { holdsMisfit, NUMBER } from './convert';
import type { Column, Meta } from './meta';
import { soleKey, sourceOf, tableInfo, type StoredColumn } from './tables';

function misfit(meta: Meta, column: Column, problem: string): DatabaseError {
  const field = `field.${column.field.type}(${column === meta.key ? '{ primaryKey: true }' : ''})`;
  return new DatabaseError(
    `db: ${meta.table}.${column.name} ${problem}. Write a migration with m.changeColumn('${meta.table}', '${column.name}', ${field}).`,
  );
}

/** What SQLite turns the values of a column with this declared type into. */
function affinityOf(type: string): 'number' | 'text' | 'none' {
  if (/int/i.test(type)) return 'number';
  if (/char|clob|text/i.test(type)) return 'text';
  return /blob|^$/i.test(type) ? 'none' : 'number';
}

/** Notes how a stored table differs from the one that the model would make, and refuses what it would misread. */
export function adopt(connection: Connection, meta: Meta): void {
  const source = sourceOf(connection, meta.table);
  const isOwn = ({ name, field }: Column, rest = ''): boolean =>
    source.includes(`${quote(name)} ${field.kind.column}${rest}`);
  meta.quirks = {};
  if (!source || (isOwn(meta.key, ' primary key') && meta.columns.every((column) => isOwn(column)))) return;

  const stored = tableInfo(connection, meta.table);
  const storedAs = ({ name }: Column): StoredColumn | undefined =>
    stored.find((each) => sameName(each.name, name));
  if (!storedAs(meta.key)) return;
  const primary = soleKey(stored);
  const isPrimary = sameName(primary?.name ?? '', meta.key.name);
  const isRowId = isPrimary && sameName(primary?.type ?? '', 'integer') && !/without\s+rowid/i.test(source);
  const numeric = new Set<Column>();
  meta.quirks = { plainKey: !isPrimary, unnumbered: !isRowId, numeric };
  const unkeyed = `select count(*) > count(distinct ${quote(meta.key.name)}) from ${quote(meta.table)}`;
  if (!isRowId && connection.scalar(raw(unkeyed)))
    throw misfit(meta, meta.key, 'is empty or repeated in some rows, so it cannot be their key');

  for (const column of meta.columns) {
    const type = storedAs(column)?.type;
    if (type === undefined || isOwn(column)) continue;
    const { name, field } = column;
    const affinity = affinityOf(type);
    if (affinity === 'text' && /^(integer|float|date)$/.test(field.type))
      throw misfit(meta, column, `is a text column, which cannot hold a ${field.type} field`);
    if (affinity === 'number' && field.type === 'text') numeric.add(column);
    const isDoubtful = numeric.has(column) || /^(boolean|date)$/.test(field.type);
    if (isDoubtful && holdsMisfit(connection, meta.table, name, field))
      throw misfit(meta, column, `holds values that a ${field.type} field would misread`);
  }
}

/** A numeric column would store the text '007' as 7. */
export function checkTextSurvives(meta: Meta, columns: Column[], rows: Stored[][]): void {
  columns.forEach((column, index) => {
    if (meta.quirks.numeric?.has(column) && rows.some((row) => NUMBER.test(String(row[index]))))
      throw misfit(meta, column, 'is a numeric column, which would turn this text into a number');
  });
}
