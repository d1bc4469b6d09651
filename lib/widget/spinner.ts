import { ANDROID } from './platform';
import type { Scope } from './scope';

/** `beginRefreshing()` fires `refreshstart` too: on Android within a turn, and on iOS once the main queue gets to it. */
const ECHO_WITHIN = ANDROID ? 0 : 1000;

/** The native pull-to-refresh control. */
export class Spinner {
  readonly control: Titanium.UI.RefreshControl;
  private spinning = false;
  /** One for each echo that may still come. */
  private readonly echoes: { endWait(): void }[] = [];

  constructor(
    own: Titanium.UI.RefreshControl | undefined,
    private readonly scope: Scope,
    onPull: () => void,
  ) {
    this.control = own ?? Ti.UI.createRefreshControl({});
    scope.listen(this.control, 'refreshstart', () => {
      const echo = this.echoes.shift();
      if (echo) {
        echo.endWait();
        // Had it been a pull after all, the control would spin for good.
        if (!this.spinning) this.control.endRefreshing();
        return;
      }
      this.spinning = true;
      onPull();
    });
    scope.onClose(() => this.spin(false));
  }

  spin(spinning: boolean): void {
    if (spinning === this.spinning) return;
    this.spinning = spinning;
    if (!spinning) return this.control.endRefreshing();
    const echo = { endWait: (): void => {} };
    this.echoes.push(echo);
    this.control.beginRefreshing();
    // Set after the call, so that on Android the timer is behind the event in the queue.
    if (this.echoes.includes(echo)) echo.endWait = this.scope.later(() => this.echoes.shift(), ECHO_WITHIN);
  }
}
