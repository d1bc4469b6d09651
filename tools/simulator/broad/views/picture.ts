import type { Callback, Native, Props } from '../../native';
import { Blob } from '../../exact/ti/blob';
import { View } from '../../exact/ui/view';

/** A PNG of one clear pixel. */
const BLANK = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGNgAAIAAAUAAXpeqz8AAAAASUVORK5CYII=';

/** What `toImage()` gives. Nothing is rendered, but the preview draws a label's picture from its text. */
export class Picture extends Blob {
  readonly label: Props;

  constructor(view: Native) {
    super(view.device, Buffer.from(BLANK, 'base64'), 'image/png');
    this.label = { ...view.props };
  }
}

/** Apps make icons by taking the picture of a label in an icon font. */
export class Label extends View {
  $toImage(done?: Callback): Props {
    const image = new Picture(this).proxy;
    if (typeof done === 'function') this.device.later(() => done(image));
    return image;
  }
}
