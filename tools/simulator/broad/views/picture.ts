import { Blob } from '../../ti/blob';
import type { View } from '../../ui/view';

/** A PNG of one clear pixel. */
const BLANK = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGNgAAIAAAUAAXpeqz8AAAAASUVORK5CYII=';

/** What `toImage()` gives. Nothing is rendered, but the preview draws a label's picture from its text. */
export class Picture extends Blob {
  readonly label: View['props'];

  constructor(view: View) {
    super(view.device, Buffer.from(BLANK, 'base64'), 'image/png');
    this.label = { ...view.props };
  }
}
