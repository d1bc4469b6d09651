import type { Props } from '../../native';
import { isDictionary } from '../../realm';
import { RowsView } from './rows';
import { asList, View, viewOf } from './view';

export class TableRow extends View {}

export class TableSection extends View {
  rows: TableRow[] = [];
  /** iOS finds a section by a number of its own, which only `setData` brings up to date. */
  number = 0;
  /** The rows as iOS has them numbered, while that differs from `rows`. */
  numberedRows?: TableRow[];

  toRow(value: unknown): TableRow {
    let row = viewOf(value);
    if (isDictionary(value)) row = new TableRow(this.device, 'Ti.UI.TableViewRow').init(value);
    if (!(row instanceof TableRow)) this.fail('expected a TableViewRow or a dictionary');
    if (row.parent && this.device.android) {
      const { props, children } = row;
      row = new TableRow(this.device, row.apiName).init(props);
      row.children = [...children];
    }
    row.parent = this;
    return row;
  }

  get $rows(): Props[] {
    return this.device.realm.adopt(this.rows.map((row) => row.proxy));
  }
  get $rowCount(): number {
    return this.rows.length;
  }

  override $add(value: unknown): void {
    if (!this.device.android && !(viewOf(value) instanceof TableRow))
      this.fail('add() takes one TableViewRow');
    for (const item of asList(value)) {
      this.rows.push(this.toRow(item));
      if (this.parent) this.device.rowsSent++;
      this.tellTable();
    }
  }

  override $remove(value: unknown): void {
    const index = this.rows.lastIndexOf(viewOf(value) as TableRow);
    if (index < 0) return;
    this.rows.splice(index, 1)[0].detach();
    this.tellTable();
  }

  private tellTable(): void {
    if (this.device.android && this.parent instanceof RowsView) this.parent.changed();
  }
}
