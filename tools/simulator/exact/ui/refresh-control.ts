import { View } from './view';

export class RefreshControl extends View {
  spinning = false;

  /** The user's pull. */
  pull(): void {
    if (this.spinning) return;
    this.spinning = true;
    this.emit('refreshstart');
  }

  $beginRefreshing(): void {
    if (this.device.android && (this.spinning || !this.parent?.realized)) return;
    this.spinning = true;
    const start = (): void => this.emit('refreshstart');
    // On iOS the event waits for the main queue, and may come after the app's own timers.
    if (!this.device.android) this.device.defer(() => this.device.defer(start));
    else if (this.device.either(true, false)) this.device.defer(start);
    else start();
  }

  $endRefreshing(): void {
    if (this.device.android && !this.spinning) return;
    this.spinning = false;
    this.emit('refreshend');
  }
}
