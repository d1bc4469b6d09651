import { ANDROID, isLaidOut, MOST_CALLS, type Move, type Props } from '../../../lib/widget';
import type { RowEvent } from './native-events';
import { addRows, rowsBySection, sectionsOf, toNativeRow, type NativeRow, type Table } from './native-rows';
import type { Row } from './options';
import type { RowDresser } from './row-dresser';
import type { TableRows } from './rows';

/** Rows that the app sets itself. The native view is the only record of them. */
export class PlainRows implements TableRows<NativeRow> {
  constructor(
    private readonly table: Table,
    private readonly dresser: RowDresser,
  ) {}

  handles(): NativeRow[] {
    return rowsBySection(this.table).flat();
  }
  at(index: number): NativeRow | undefined {
    return this.handles()[index];
  }
  indexOf(row: NativeRow): number {
    return this.handles().indexOf(row);
  }
  subjectOf(row: NativeRow): NativeRow {
    return row;
  }
  setChecked(rows: NativeRow[], checked: boolean): void {
    for (const row of rows) this.dresser.check(row, checked);
  }

  /** Gives each section its rows and sets the data again, for changes that row calls cannot make or make too slowly. */
  private rebuild(sections: Titanium.UI.TableViewSection[], rows: Row[][]): void {
    // Android would rebuild the list for each row. It keeps its scroll position until the next layout.
    if (ANDROID) this.table.setData([], {});
    const added = sections.map((section, index) => {
      const old = section.rows ?? [];
      let kept = 0;
      while (kept < old.length && old[kept] === rows[index][kept]) kept++;
      // All leave before any is added, because Android would clone a row that still has its section.
      for (const row of old.slice(kept).reverse()) section.remove(row);
      return rows[index].slice(kept);
    });
    this.table.setData(
      sections.map((section, index) => addRows(section, added[index])),
      {},
    );
  }

  private splice(index: number, offset: number, remove: number, added: Row[]): void {
    const rows: Row[][] = rowsBySection(this.table).map((list) => [...list]);
    let rest = index;
    const section = rows.find((list) => rest < list.length || ((rest -= list.length), false));
    section?.splice(rest + offset, remove, ...added);
    this.rebuild(sectionsOf(this.table), rows);
  }

  userDeletes({ index, row, section }: RowEvent): (keep: boolean) => void {
    const sections = sectionsOf(this.table);
    const rows = rowsBySection(this.table).map((list) => [...list]);
    const siblings: NativeRow[] = [...section.rows];
    return (keep) => {
      if (!keep) return;
      if (siblings.length === 1 || !isLaidOut(this.table)) this.rebuild(sections, rows);
      else if (siblings[0] === row) this.table.insertRowBefore(index, row);
      else this.table.insertRowAfter(index - 1, row);
    };
  }

  userMoved({ from, to, sizes }: Move, allowed: boolean): boolean {
    if (allowed) return true;
    const order = this.handles();
    order.splice(from, 0, ...order.splice(to, 1));
    this.rebuild(
      sectionsOf(this.table),
      sizes.map((size) => order.splice(0, size)),
    );
    return false;
  }

  remove(rows: NativeRow[], animation: Props = {}): void {
    const doomed = new Set(rows);
    const sections = rowsBySection(this.table);
    if (doomed.size > MOST_CALLS || !isLaidOut(this.table)) {
      const staying = sections.map((list) => list.filter((row) => !doomed.has(row)));
      return this.rebuild(sectionsOf(this.table), staying);
    }
    const indexes = sections.flat().flatMap((row, index) => (doomed.has(row) ? index : []));
    for (const index of indexes.reverse()) this.table.deleteRow(index, animation);
  }

  append(rows: Row[], animation: Props = {}): void {
    const last = ANDROID ? sectionsOf(this.table).slice(-1)[0] : undefined;
    const footerTitle = last?.footerTitle;
    this.table.appendRow(rows.map(this.dresser.prepare), animation);
    // Android gives the section each new row's footer, even if the row has none.
    if (last && footerTitle && !last.footerTitle) last.footerTitle = footerTitle;
  }

  insert(neighbour: number, after: boolean, row: Row, animation: Props = {}): void {
    const native = this.dresser.prepare(row) as NativeRow;
    if (!isLaidOut(this.table)) this.splice(neighbour, Number(after), 0, [native]);
    else if (after) this.table.insertRowAfter(neighbour, native, animation);
    else this.table.insertRowBefore(neighbour, native, animation);
  }

  update(index: number, row: Row, animation: Props = {}): void {
    const native = toNativeRow(this.dresser.prepare(row));
    if (isLaidOut(this.table)) this.table.updateRow(index, native, animation);
    else this.splice(index, 0, 1, [native]);
  }
}
