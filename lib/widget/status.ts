import { styled, type Palette } from './look';
import type { Scope } from './scope';
import { StaleNote, type Staleness } from './stale-note';
import { text } from './texts';
import type { Controller, Props, StatusName, WidgetOptions } from './types';

/** The part of the footer that says loading, empty, failed, more or end, and whether the rows are stale. */
export class Status {
  readonly box: Titanium.UI.View;
  private readonly spinner: Titanium.UI.ActivityIndicator;
  private readonly label: Titanium.UI.Label;
  private custom?: Titanium.UI.View;
  private note?: StaleNote;
  private isNoted = false;
  private palette?: Palette;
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

  paint(palette: Palette): void {
    const { muted } = (this.palette = palette);
    this.note?.paint(palette);
    this.label.color = styled(this.controller, 'nitinolStatusText', { color: muted }).color;
    this.spinner.indicatorColor = styled(this.controller, 'nitinolStatusSpinner', {
      indicatorColor: muted,
    }).indicatorColor;
  }

  show(state: StatusName | 'idle', message?: string, staleness?: Staleness): void {
    if (this.shown === state + message + staleness) return;
    this.shown = state + message + staleness;
    const options: WidgetOptions = this.controller.args;
    const custom = state === 'idle' ? undefined : options[`${state}View`];
    const words = state === 'idle' || custom ? '' : (message ?? options[`${state}Text`] ?? text(state));
    this.label.text = words;
    // Android's hide() does nothing to a spinner whose view has been rebuilt.
    (this.spinner as Props).visible = state === 'loading' && !custom;
    const wasNoted = this.isNoted;
    this.showNote(staleness);
    if (custom === this.custom && !wasNoted && !this.isNoted) return;
    if (custom !== this.custom) {
      if (this.custom) this.box.remove(this.custom);
      if (custom) this.box.add(custom);
      this.custom = custom;
    }
    this.box.height = this.heightFor(words);
  }

  private showNote(staleness?: Staleness): void {
    if (staleness) {
      if (!this.note) {
        this.note = new StaleNote(this.controller);
        if (this.palette) this.note.paint(this.palette);
      }
      this.note.say(staleness);
      if (!this.isNoted) this.box.add(this.note.box);
    } else if (this.isNoted) this.box.remove(this.note!.box);
    this.isNoted = !!staleness;
  }

  private heightFor(words: string): number | string {
    const own = this.custom?.height;
    const height = typeof own === 'number' ? own : styled(this.controller, 'nitinolStatus', {}).height;
    if (!this.isNoted) return height;
    // The words are at the bottom, but the app's view is centred, and so needs the note's room on both sides.
    const total = this.note!.height * (this.custom ? 2 : 1) + (this.custom || words ? parseFloat(height) : 0);
    return total || height;
  }
}
