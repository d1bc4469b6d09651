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
    if (this.device.android && this.device.either(true, false))
      this.device.later(() => this.emit('refreshstart'));
    else this.emit('refreshstart');
  }

  $endRefreshing(): void {
    if (this.device.android && !this.spinning) return;
    this.spinning = false;
    this.emit('refreshend');
  }
}
