import type { Scope } from './scope';

/** The native pull-to-refresh control. */
export class Spinner {
  readonly control: Titanium.UI.RefreshControl;
  private spinning = false;
  /** `beginRefreshing()` fires `refreshstart` too, on Android perhaps a turn later. That is no pull. */
  private echoing = false;

  constructor(
    own: Titanium.UI.RefreshControl | undefined,
    private readonly scope: Scope,
    onPull: () => void,
  ) {
    this.control = own ?? Ti.UI.createRefreshControl({});
    scope.listen(this.control, 'refreshstart', () => {
      if (this.echoing) return;
      this.spinning = true;
      onPull();
    });
    scope.onClose(() => this.spin(false));
  }

  spin(spinning: boolean): void {
    if (spinning === this.spinning) return;
    this.spinning = spinning;
    if (!spinning) return this.control.endRefreshing();
    this.echoing = true;
    this.control.beginRefreshing();
    this.scope.later(() => (this.echoing = false));
  }
}
