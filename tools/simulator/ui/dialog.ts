import { asList, View } from './view';

/** AlertDialog and OptionDialog. */
export class Dialog extends View {
  buttons(): string[] {
    const { options, buttonNames, ok } = this.props;
    return asList(options ?? buttonNames ?? ok ?? 'OK').map(String);
  }

  override $show(): void {
    if (!this.device.stack.includes(this)) this.device.stack.push(this);
  }

  override $hide(): void {
    const index = this.device.stack.indexOf(this);
    if (index >= 0) this.device.stack.splice(index, 1);
  }

  choose(index: number): void {
    this.$hide();
    const cancel = this.props.cancel ?? -1;
    // Android says whether the choice cancelled; iOS repeats the cancel button's index.
    this.emit('click', { index, cancel: this.device.android ? index === cancel : cancel });
  }
}
