import { ANDROID, type Props } from '../../../lib/widget';

/** What the user may do, and the native flags that mean it on each platform. */
export class Modes {
  editing = false;
  moving = false;
  /** Rows can be swiped away outside editing too. */
  editable = false;
  /** Rows can be dragged while editing too. */
  moveable = false;
  private readonly applied: Props = { editing: false, moving: false, editable: false, moveable: false };

  constructor(private readonly table: Props) {}

  get canDelete(): boolean {
    return this.editing || this.editable;
  }

  get canMove(): boolean {
    return this.moving || (this.editing && this.moveable);
  }

  set(changes: Props): void {
    for (const name of ['editing', 'moving', 'editable', 'moveable'] as const) {
      if (changes[name] !== undefined) this[name] = Boolean(changes[name]);
    }
  }

  /** Android needs a permission too, which each row gets from the RowDresser. */
  applyToTable(): void {
    const { editing, moving, editable, canDelete, canMove } = this;
    const flags: Props = ANDROID
      ? { editing: canDelete, moving }
      : { editable, moveable: canMove, editing, moving };
    for (const name of Object.keys(flags)) {
      // Android rebuilds the view each time that `editing` is set.
      if (this.applied[name] !== flags[name]) this.table[name] = this.applied[name] = flags[name];
    }
  }
}
