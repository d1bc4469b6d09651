import type { Props } from '../types';
import type { Rows } from './rows';

/** The rows that the user has checked. */
export class Selection {
  isOn = false;
  private readonly checked = new Set<unknown>();

  constructor(
    private readonly rows: () => Rows,
    private readonly onChange: (selection: Props[]) => void,
  ) {}

  has(handle: unknown): boolean {
    return this.checked.has(handle);
  }

  /** In the order of the rows, without those that have gone. */
  handles(): unknown[] {
    return this.checked.size
      ? this.rows()
          .handles()
          .filter((handle) => this.has(handle))
      : [];
  }

  values(): Props[] {
    const rows = this.rows();
    return this.handles().map((handle) => rows.subjectOf(handle));
  }

  turn(on: boolean): void {
    if (!on) {
      this.check(this.handles(), false);
      this.forget();
    }
    this.isOn = on;
  }

  check(handles: unknown[], checked: boolean): void {
    if (!handles.length) return;
    if (checked) for (const handle of handles) this.checked.add(handle);
    else this.forget(handles);
    this.rows().setChecked(handles, checked);
    this.onChange(this.values());
  }

  toggle(handle: unknown): void {
    this.check([handle], !this.has(handle));
  }

  /** For rows that are about to go, by default all. */
  forget(handles?: unknown[]): void {
    if (handles) for (const handle of handles) this.checked.delete(handle);
    else this.checked.clear();
  }
}
