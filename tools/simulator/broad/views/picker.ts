import { types } from 'node:util';
import type { Props } from '../../native';
import { SHARED } from '../../exact/ui/constants';
import { Dialog } from '../../exact/ui/dialog';
import { asList, View, viewOf } from '../../exact/ui/view';
import { clamp, Control, type Face } from './control';

const twoDigits = (value: number): string => String(value).padStart(2, '0');
const timeOf = (date: unknown, otherwise: number): number =>
  types.isDate(date) ? date.getTime() : otherwise;

export class PickerColumn extends View {
  private chosen?: View;

  /** The first row, until another is chosen. */
  get selected(): View | undefined {
    return this.chosen?.parent === this ? this.chosen : this.children[0];
  }
  set selected(row: View | undefined) {
    this.chosen = row;
  }

  get $rows(): Props[] {
    return this.$children;
  }
  set $rows(rows: unknown) {
    this.$removeAllChildren();
    this.$add(rows);
  }
  get $rowCount(): number {
    return this.children.length;
  }
  $addRow(row: unknown): void {
    this.$add(row);
  }
  $removeRow(row: unknown): void {
    this.$remove(row);
  }
}

/** A row shows its title, or else the label that it holds. */
const titleOf = (row?: View): string =>
  String(row?.props.title ?? row?.props.text ?? row?.children.map(titleOf).filter(Boolean).join(' ') ?? '');

export class Picker extends Control {
  get columns(): PickerColumn[] {
    return this.children.filter((child) => child instanceof PickerColumn);
  }

  /** The kind of HTML input that takes the same value, unless this is a picker of rows. */
  get dateInput(): string | undefined {
    return {
      [String(SHARED.PICKER_TYPE_DATE)]: 'date',
      [String(SHARED.PICKER_TYPE_TIME)]: 'time',
      [String(SHARED.PICKER_TYPE_DATE_AND_TIME)]: 'datetime-local',
    }[String(this.props.type)];
  }

  override inside(): View[] {
    return [];
  }

  face(): Face {
    const { dateInput } = this;
    if (dateInput) {
      const date = new Date(timeOf(this.props.value, this.device.clock.now()));
      const day = [date.getFullYear(), date.getMonth() + 1, date.getDate()].map(twoDigits).join('-');
      const time = [date.getHours(), date.getMinutes()].map(twoDigits).join(':');
      const text = dateInput === 'date' ? day : dateInput === 'time' ? time : `${day} ${time}`;
      return { text, props: { dateInput } };
    }
    const choices = this.columns.map((column, columnIndex) =>
      column.children.map((row, rowIndex) => ({
        text: titleOf(row),
        active: row === column.selected,
        choose: () => row !== column.selected && this.emit('change', this.select(columnIndex, rowIndex)),
      })),
    );
    return { choices };
  }

  /** Rows that come without a column go to the first one. */
  override $add(views: unknown): void {
    for (const value of asList(views)) {
      if (viewOf(value)?.apiName !== 'Ti.UI.PickerRow') super.$add(value);
      else {
        if (!this.columns.length) super.$add(new PickerColumn(this.device, 'Ti.UI.PickerColumn').proxy);
        this.columns[0].$add(value);
      }
    }
  }

  get $columns(): Props[] {
    return this.device.realm.adopt(this.columns.map((column) => column.proxy));
  }
  set $columns(columns: unknown) {
    this.$removeAllChildren();
    this.$add(columns);
  }

  $getSelectedRow(column: number): Props | null {
    return this.columns[column]?.selected?.proxy ?? null;
  }
  $setSelectedRow(column: number, row: number): void {
    if (this.columns[column]?.children[row]) this.announce('change', this.select(column, row));
  }
  /** The rows on show are always the column's own. */
  $reloadColumn(): void {}

  $showDatePickerDialog(options: Props = {}): void {
    this.askFor(SHARED.PICKER_TYPE_DATE, options);
  }
  $showTimePickerDialog(options: Props = {}): void {
    this.askFor(SHARED.PICKER_TYPE_TIME, options);
  }

  override lacks(method: string): boolean {
    return (!this.device.android && method.endsWith('PickerDialog')) || super.lacks(method);
  }

  pickDate(date: Date): void {
    const { minDate, maxDate } = this.props;
    const time = clamp(date.getTime(), timeOf(minDate, -Infinity), timeOf(maxDate, Infinity));
    this.props.value = new this.device.realm.global.Date(time);
    this.emit('change', { value: this.props.value });
  }

  private select(columnIndex: number, rowIndex: number): Props {
    const column = this.columns[columnIndex];
    const row = (column.selected = column.children[rowIndex]);
    const selectedValue = this.columns.map(({ selected }) => titleOf(selected));
    return { column: column.proxy, columnIndex, row: row.proxy, rowIndex, selectedValue };
  }

  private askFor(type: unknown, { callback, title, okButtonTitle = 'OK', ...dates }: Props): void {
    const { device } = this;
    const picker = new Picker(device, 'Ti.UI.Picker');
    Object.assign(picker.props, { value: new device.realm.global.Date() }, this.props, dates, { type });
    const dialog = new Dialog(device, 'Ti.UI.AlertDialog');
    Object.assign(dialog.props, { title, buttonNames: [okButtonTitle, 'Cancel'], cancel: 1 });
    dialog.$add(picker.proxy);
    dialog.choose = (index) => {
      dialog.$hide();
      const result = device.realm.adopt({ cancel: index !== 0, value: index ? null : picker.props.value });
      if (typeof callback === 'function') device.enter(() => callback(result));
    };
    dialog.$show();
  }
}
