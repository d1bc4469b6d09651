import type { Binding, Scope } from '../../../lib/widget';

/** A touch that the system takes over never reports its end. */
const LONGEST_DRAG = 15000;

/**
 * Android moves an item at each step of a drag, but says so only after the drop. A change by index would hit
 * other items meanwhile, so the rows are held still while the finger is down.
 */
export class DragGuard {
  /** Whether the rows were let go before the finger lifted, so that a drop's indexes cannot be trusted. */
  isBroken = false;
  private resume?: () => void;

  /** `bindingToHold` gives the binding while its rows can be dragged. */
  constructor(list: Titanium.UI.ListView, scope: Scope, bindingToHold: () => Binding | undefined) {
    scope.listen(list, 'movestart', () => {
      this.resume?.();
      this.isBroken = false;
      const release = bindingToHold()?.hold();
      if (!release) return;
      const cancel = scope.later(() => this.giveUp(), LONGEST_DRAG);
      this.resume = () => {
        this.resume = undefined;
        cancel();
        release();
      };
    });
    // `move` follows this event.
    scope.listen(list, 'moveend', () =>
      scope.later(() => {
        this.resume?.();
        this.isBroken = false;
      }),
    );
  }

  giveUp(): void {
    this.isBroken ||= Boolean(this.resume);
    this.resume?.();
  }
}
