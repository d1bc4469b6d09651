import { MODE_OPTIONS, type ModeOptions } from './types';

/** What the user may do. Each widget turns this into its view's own flags. */
export class Modes implements ModeOptions {
  editing = false;
  moving = false;
  editable = false;
  moveable = false;

  get canDelete(): boolean {
    return this.editing || this.editable;
  }

  get canMove(): boolean {
    return this.moving || (this.editing && this.moveable);
  }

  set(changes: ModeOptions): void {
    for (const name of MODE_OPTIONS) if (changes[name] !== undefined) this[name] = Boolean(changes[name]);
  }
}
