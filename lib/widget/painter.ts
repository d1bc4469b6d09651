import { followMode, paletteFor, type Palette } from './look';
import { ANDROID } from './platform';
import type { Scope } from './scope';

/** Chooses a widget's colours, from the app's own background or the system's mode, and paints the background. */
export class Painter {
  palette: Palette;
  private isBackgroundKnown = true;

  /** `ownBackground` is the app's colour, if any. `onPaint` paints the widget's other parts. */
  constructor(
    private readonly view: Titanium.UI.View,
    private ownBackground: unknown,
    private readonly scope: Scope,
    private readonly onPaint: (palette: Palette) => void,
  ) {
    this.palette = paletteFor(ownBackground);
    scope.onClose(followMode(() => this.paint()));
  }

  paint(): void {
    this.palette = paletteFor(this.ownBackground);
    if (this.isBackgroundKnown && !this.ownBackground) this.view.backgroundColor = this.palette.background;
    this.onPaint(this.palette);
  }

  followBackground(color: unknown): void {
    this.ownBackground = color;
    this.paint();
  }

  /** For a view that the app has made. Android would build the view if asked before the layout. */
  learnBackground(): void {
    if (this.ownBackground) return;
    if (!ANDROID) {
      this.ownBackground = this.view.backgroundColor;
      return;
    }
    this.isBackgroundKnown = false;
    const stopWaiting = this.scope.listen(this.view, 'postlayout', () => {
      stopWaiting();
      this.isBackgroundKnown = true;
      this.followBackground(this.ownBackground ?? this.view.backgroundColor);
    });
  }
}
