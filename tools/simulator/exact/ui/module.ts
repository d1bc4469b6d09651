import { Namespace, type Props } from '../../native';

const STYLE_EVENT = 'userinterfacestyle';

/** Ti.UI itself, which follows the system's dark mode. */
export class UiModule extends Namespace {
  private observing = false;

  get $userInterfaceStyle(): unknown {
    return this.props[`USER_INTERFACE_STYLE_${this.device.settings.dark ? 'DARK' : 'LIGHT'}`];
  }

  override $addEventListener(type: string, listener: unknown): void {
    super.$addEventListener(type, listener);
    if (type === STYLE_EVENT && this.listenerCount(type) === 1) this.observing = true;
  }

  /** iOS stops observing when one listener is left, not none, so that last listener hears no more. */
  override $removeEventListener(type: string, listener: unknown): void {
    super.$removeEventListener(type, listener);
    if (type === STYLE_EVENT && this.listenerCount(type) === 1 && !this.device.android)
      this.observing = false;
  }

  override emit(type: string, payload?: Props, bubbles?: boolean): void {
    if (type !== STYLE_EVENT) super.emit(type, payload, bubbles);
    else if (this.observing) super.emit(type, { value: this.$userInterfaceStyle });
  }
}
