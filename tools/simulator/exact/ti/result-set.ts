import type { Device } from '../../device';
import { Native } from '../../native';
import { Blob } from './blob';
import type { SqlValue, Table } from './sqlite';

export const FIELD_TYPES = {
  FIELD_TYPE_STRING: 0,
  FIELD_TYPE_INT: 1,
  FIELD_TYPE_FLOAT: 2,
  FIELD_TYPE_DOUBLE: 3,
};
const CURSOR_WINDOW = 2 * 1024 * 1024;

const sizeOf = (value: SqlValue): number =>
  typeof value === 'string' ? Buffer.byteLength(value) : value instanceof Uint8Array ? value.length : 8;

export class ResultSet extends Native {
  private position = 0;
  private open = true;
  private counted = false;

  constructor(
    device: Device,
    private readonly table: Table,
  ) {
    super(device, 'Ti.Database.ResultSet');
    if (
      device.android &&
      table.rows.some((row) => row.reduce<number>((sum, value) => sum + sizeOf(value), 0) > CURSOR_WINDOW)
    ) {
      this.fail('Row too big to fit into CursorWindow');
    }
    device.openResultSets++;
  }

  get $validRow(): boolean {
    return this.$isValidRow();
  }

  get $fieldCount(): number {
    return this.open || this.device.android ? this.table.columns.length : 0;
  }

  get $rowCount(): number {
    if (this.device.android) return this.table.rows.length;
    if (!this.open) return 0;
    if (!this.counted) this.position = 0;
    this.counted = true;
    return this.table.rows.length;
  }

  $isValidRow(): boolean {
    return this.open && this.position < this.table.rows.length;
  }

  $next(): boolean {
    this.position++;
    if (!this.$isValidRow() && !this.device.android) this.$close();
    return this.$isValidRow();
  }

  $close(): void {
    if (this.open) this.device.openResultSets--;
    this.open = false;
  }

  $fieldName(index: number): string | null {
    return this.open ? (this.table.columns[index] ?? this.fail(`no column ${index}`)) : null;
  }

  $field(index: number, type?: number): unknown {
    if (!this.$isValidRow()) return null;
    const value = this.table.rows[this.position][index];
    if (value === undefined) this.fail(`no column ${index}`);
    if (value === null) return null;
    if (typeof value === 'object') return new Blob(this.device, Buffer.from(value)).proxy;
    if (type === FIELD_TYPES.FIELD_TYPE_STRING) return String(value);
    if (type === FIELD_TYPES.FIELD_TYPE_INT) return Number(value) | 0;
    return type === undefined && typeof value === 'string' ? value : Number(value);
  }

  $fieldByName(name: string, type?: number): unknown {
    const index = this.table.columns.findIndex((column) => column.toLowerCase() === name.toLowerCase());
    if (index >= 0) return this.$field(index, type);
    return this.device.android ? null : this.fail(`Attempted to access unknown result column ${name}`);
  }
}
