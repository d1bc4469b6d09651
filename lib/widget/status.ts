import { styled, text, type Palette } from './look';
import type { Scope } from './scope';
import type { Controller, Props, StatusName, WidgetOptions } from './types';

/** The footer that says loading, empty, failed, more or end, under any footer of the app's own. */
export class Status {
  private readonly footer: Titanium.UI.View;
  private readonly box: Titanium.UI.View;
  private readonly spinner: Titanium.UI.ActivityIndicator;
  private readonly label: Titanium.UI.Label;
  private custom?: Titanium.UI.View;
  private shown?: string;

  constructor(
    private readonly controller: Controller,
    private readonly host: Props,
    scope: Scope,
    onTap: () => void,
  ) {
    const { footerView, footerTitle } = controller.args;
    this.footer = Ti.UI.createView({ layout: 'vertical', height: Ti.UI.SIZE });
    this.box = Ti.UI.createView(styled(controller, 'nitinolStatus', {}));
    this.spinner = Ti.UI.createActivityIndicator(
      styled(controller, 'nitinolStatusSpinner', { accessibilityLabel: text('loading') }),
    );
    this.label = Ti.UI.createLabel(styled(controller, 'nitinolStatusText', {}));
    this.box.add([this.spinner, this.label]);
    const own =
      footerView ??
      host.footerView ??
      (footerTitle && Ti.UI.createLabel(styled(controller, 'nitinolStatusText', { text: footerTitle })));
    host.footerView = this.footer;
    this.footer.add(own ? [own, this.box] : [this.box]);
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
    this.label.applyProperties({ text: words, accessibilityLabel: words });
    if (state === 'loading' && !custom) this.spinner.show();
    else this.spinner.hide();
    if (custom === this.custom) return;
    if (this.custom) this.box.remove(this.custom);
    if (custom) this.box.add(custom);
    this.custom = custom;
    const { height } = styled(this.controller, 'nitinolStatus', {});
    this.box.height = typeof custom?.height === 'number' ? custom.height : height;
    // iOS measures a footer only when it is set.
    this.host.footerView = this.footer;
  }
}
