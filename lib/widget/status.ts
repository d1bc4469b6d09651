import { styled, type Palette } from './look';
import type { Scope } from './scope';
import { text } from './texts';
import type { Controller, Props, StatusName, WidgetOptions } from './types';

/** The part of the footer that says loading, empty, failed, more or end. */
export class Status {
  readonly box: Titanium.UI.View;
  private readonly spinner: Titanium.UI.ActivityIndicator;
  private readonly label: Titanium.UI.Label;
  private custom?: Titanium.UI.View;
  private shown?: string;

  constructor(
    private readonly controller: Controller,
    scope: Scope,
    onTap: () => void,
  ) {
    this.box = Ti.UI.createView(styled(controller, 'nitinolStatus', {}));
    this.spinner = Ti.UI.createActivityIndicator(
      styled(controller, 'nitinolStatusSpinner', { accessibilityLabel: text('loading') }),
    );
    this.label = Ti.UI.createLabel(styled(controller, 'nitinolStatusText', {}));
    this.box.add([this.spinner, this.label]);
    scope.listen(this.box, 'click', onTap);
  }

  paint({ muted }: Palette): void {
    this.label.color = styled(this.controller, 'nitinolStatusText', { color: muted }).color;
    this.spinner.indicatorColor = styled(this.controller, 'nitinolStatusSpinner', {
      indicatorColor: muted,
    }).indicatorColor;
  }

  show(state: StatusName | 'idle', message?: string): void {
    if (this.shown === state + message) return;
    this.shown = state + message;
    const options: WidgetOptions = this.controller.args;
    const custom = state === 'idle' ? undefined : options[`${state}View`];
    const words = state === 'idle' || custom ? '' : (message ?? options[`${state}Text`] ?? text(state));
    this.label.text = words;
    // Android's hide() does nothing to a spinner whose view has been rebuilt.
    (this.spinner as Props).visible = state === 'loading' && !custom;
    if (custom === this.custom) return;
    if (this.custom) this.box.remove(this.custom);
    if (custom) this.box.add(custom);
    this.custom = custom;
    const { height } = styled(this.controller, 'nitinolStatus', {});
    this.box.height = typeof custom?.height === 'number' ? custom.height : height;
  }
}
