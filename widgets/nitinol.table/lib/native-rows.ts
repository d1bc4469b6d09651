import { ANDROID, isProxy, type Props } from '../../../lib/widget';

export type Table = Titanium.UI.TableView;
export type NativeRow = Titanium.UI.TableViewRow;

export const sectionsOf = (table: Table): Titanium.UI.TableViewSection[] =>
  (table.data ?? []) as Titanium.UI.TableViewSection[];

export const rowsBySection = (table: Table): NativeRow[][] =>
  sectionsOf(table).map((section) => section.rows ?? []);

/** A row can opt out of a gesture. Opting in would work on one platform only, so that is dropped. */
export function withoutOptIn(row: Props): Props {
  if (isProxy(row) || (row.editable !== true && row.moveable !== true)) return row;
  return Object.fromEntries(
    Object.entries(row).filter(([name, value]) => !(/^(editable|moveable)$/.test(name) && value === true)),
  );
}

export const toNativeRow = (row: Props): NativeRow =>
  (isProxy(row) ? row : Ti.UI.createTableViewRow(row)) as NativeRow;

/** iOS's `section.add` takes only one row object at a time. */
export function addRows(section: Titanium.UI.TableViewSection, rows: Props[]): Titanium.UI.TableViewSection {
  for (const row of rows) section.add(toNativeRow(row));
  return section;
}

/**
 * iOS does not number the rows again after the user deletes one, nor the sections after one comes or goes.
 * Its next row call would hit another row, or crash.
 */
export function renumber(table: Table): void {
  if (!ANDROID) table.setData(sectionsOf(table), {});
}

/** Finds a drag by comparing orders, because Android's event has no origin and iOS's can be off. */
export function findMove(
  before: NativeRow[],
  after: NativeRow[],
  dragged: NativeRow,
): { from: number; to: number } | undefined {
  if (before.length !== after.length) return undefined;
  const first = after.findIndex((row, index) => row !== before[index]);
  if (first < 0)
    return after.includes(dragged) ? { from: after.indexOf(dragged), to: after.indexOf(dragged) } : undefined;
  let last = after.length - 1;
  while (after[last] === before[last]) last--;
  const [down, up] = [after[last] === before[first], after[first] === before[last]];
  if (up && (!down || after[first] === dragged)) return { from: last, to: first };
  return down ? { from: first, to: last } : undefined;
}
