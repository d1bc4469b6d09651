import { styled, type Palette } from './look';
import { text } from './texts';
import type { Controller, WidgetOptions } from './types';

export type Staleness = 'stale' | 'partial';

/** The line at the top of the status that says that the rows are saved ones. */
export class StaleNote {
  readonly box: Titanium.UI.View;
  readonly height: number;
  private readonly label?: Titanium.UI.Label;

  constructor(private readonly controller: Controller) {
    const { staleView } = controller.args as WidgetOptions;
    const style = styled(controller, 'nitinolStale', {});
    if (typeof staleView?.height === 'number') style.height = staleView.height;
    this.height = parseFloat(style.height);
    this.box = Ti.UI.createView(style);
    if (!staleView) this.label = Ti.UI.createLabel(styled(controller, 'nitinolStaleText', {}));
    this.box.add(staleView ?? this.label!);
  }

  paint({ muted }: Palette): void {
    if (this.label) this.label.color = styled(this.controller, 'nitinolStaleText', { color: muted }).color;
  }

  say(staleness: Staleness): void {
    const options: WidgetOptions = this.controller.args;
    if (this.label) this.label.text = options[`${staleness}Text`] ?? options.staleText ?? text(staleness);
  }
}
