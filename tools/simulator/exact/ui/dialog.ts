import { stackOf } from './stack';
import { asList, View } from './view';

/** AlertDialog and OptionDialog. */
export class Dialog extends View {
  buttons(): string[] {
    const { options, buttonNames, ok } = this.props;
    return asList(options ?? buttonNames ?? ok ?? 'OK').map(String);
  }

  private get isAlert(): boolean {
    return this.apiName === 'Ti.UI.AlertDialog';
  }

  private readonly dismiss = (): void => this.$hide();

  override $show(): void {
    const { device } = this;
    if (!stackOf(device).includes(this)) stackOf(device).push(this);
    // iOS takes an alert away when the app is suspended, unless it is told otherwise.
    if (!device.android && !(this.props.persistent ?? !this.isAlert)) device.onPause.add(this.dismiss);
  }

  /** No `click` follows, on either platform. */
  override $hide(): void {
    const index = stackOf(this.device).indexOf(this);
    if (index >= 0) stackOf(this.device).splice(index, 1);
    this.device.onPause.delete(this.dismiss);
  }

  choose(index: number): void {
    this.$hide();
    const { cancel = -1, destructive = -1, preferred = -1 } = this.props;
    // iOS repeats the special buttons' indexes; Android says whether the choice cancelled.
    if (!this.device.android)
      this.emit('click', { index, cancel, destructive, ...(this.isAlert && { preferred }) });
    else if (index !== cancel) this.emit('click', { index, cancel: false, button: this.isAlert });
    else for (const type of ['cancel', 'click']) this.emit(type, { index, cancel: true });
  }
}
