import { isProxy, type Props } from '../../../lib/widget';
import {
  createSection,
  rowsBySection,
  sectionsOf,
  withoutOptIn,
  type NativeRow,
  type Table,
} from './native-rows';
import type { Row } from './options';
import type { Move, Rows } from './rows';

const SECTION_PROPS = ['headerTitle', 'headerView', 'footerTitle', 'footerView'] as const;

/** Rows that the app sets itself. The native view is the only record of them. */
export class PlainRows implements Rows<NativeRow> {
  constructor(
    private readonly table: Table,
    private readonly hasView: () => boolean,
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
  modelOf(): undefined {
    return undefined;
  }
  setChecked(row: NativeRow, checked: boolean): void {
    row.hasCheck = checked;
  }

  /** Changes by index do nothing before the view exists or in an empty section, so the sections are made again. */
  private rebuild(sections: Titanium.UI.TableViewSection[], rows: Row[][]): void {
    this.table.setData([], {});
    const copies = sections.map((section, index) => {
      // Android would clone a row that still has its section.
      for (const row of section.rows ?? []) section.remove(row);
      const props = SECTION_PROPS.flatMap((name) => (section[name] ? [[name, section[name]]] : []));
      return createSection(Object.fromEntries(props), rows[index]);
    });
    this.table.setData(copies, {});
  }

  private splice(index: number, offset: number, remove: number, added: Row[]): void {
    const rows: Row[][] = rowsBySection(this.table).map((list) => [...list]);
    let rest = index;
    const section = rows.find((list) => rest < list.length || ((rest -= list.length), false));
    section?.splice(rest + offset, remove, ...added);
    this.rebuild(sectionsOf(this.table), rows);
  }

  userDeletes({ index, row, section }: Props): (keep: boolean) => void {
    const sections = sectionsOf(this.table);
    const rows = rowsBySection(this.table).map((list) => [...list]);
    const siblings: NativeRow[] = [...section.rows];
    return (keep) => {
      if (!keep) return;
      if (siblings.length === 1) this.rebuild(sections, rows);
      else if (siblings[0] === row) this.table.insertRowBefore(index, row);
      else this.table.insertRowAfter(index - 1, row);
    };
  }

  userMoved({ from, to, sections }: Move, allowed: boolean): boolean {
    if (allowed) return true;
    const order = sections.flat();
    order.splice(from, 0, ...order.splice(to, 1));
    this.rebuild(
      sectionsOf(this.table),
      sections.map((list) => order.splice(0, list.length)),
    );
    return false;
  }

  remove(rows: NativeRow[], animation: Props = {}): void {
    const all = this.handles();
    for (const index of rows.map((row) => all.indexOf(row)).sort((a, b) => b - a)) {
      if (index < 0) continue;
      if (this.hasView()) this.table.deleteRow(index, animation);
      else this.splice(index, 0, 1, []);
    }
  }

  append(rows: Row[], animation: Props = {}): void {
    this.table.appendRow(rows.map(withoutOptIn), animation);
  }

  insert(neighbour: number, after: boolean, row: Row, animation: Props = {}): void {
    const native = withoutOptIn(row) as NativeRow;
    if (!this.hasView()) this.splice(neighbour, Number(after), 0, [native]);
    else if (after) this.table.insertRowAfter(neighbour, native, animation);
    else this.table.insertRowBefore(neighbour, native, animation);
  }

  update(index: number, row: Row, animation: Props = {}): void {
    const native = (isProxy(row) ? row : Ti.UI.createTableViewRow(withoutOptIn(row))) as NativeRow;
    if (this.hasView()) this.table.updateRow(index, native, animation);
    else this.splice(index, 0, 1, [native]);
  }
}
