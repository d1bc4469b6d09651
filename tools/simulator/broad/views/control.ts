import type { Props } from '../../native';
import { View } from '../../exact/ui/view';

/** One of the things that a control offers, such as a picker's row. */
export interface Choice {
  text: string;
  active: boolean;
  enabled?: boolean;
  image?: unknown;
  choose(): void;
}

/** What the user sees of a control, besides the views in it. */
export interface Face {
  text?: unknown;
  /** Laid over the view's own properties. */
  props?: Props;
  /** A list for each column. */
  choices?: Choice[][];
}

/** A view with a state and a look of its own. */
export abstract class Control extends View {
  abstract face(): Face;

  /** Tells the app of a change that its own code made, which a phone does only for a view on the screen. */
  protected announce(type: string, payload: Props): void {
    if (this.realized) this.device.later(() => this.emit(type, payload));
  }
}

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(value, most));
