import type { Model } from '../backbone/types';
import type { Controller, Props } from './types';

export interface Palette {
  background: string;
  text: string;
  muted: string;
}

const LIGHT: Palette = { background: '#ffffff', text: '#1c1c1e', muted: '#5f6368' };
const DARK: Palette = { background: '#121212', text: '#f2f2f7', muted: '#aeaeb2' };

/** Follows the app's own background colour if it has a plain one, and the system's mode otherwise. */
export function paletteFor(background: unknown): Palette {
  const color = background === 'white' ? '#fff' : background === 'black' ? '#000' : String(background);
  const channels = (/^#(\w)(\w)(\w)$/.exec(color) ?? /^#(\w)\w(\w)\w(\w)\w$/.exec(color))
    ?.slice(1)
    .map((digit) => parseInt(digit, 16));
  if (channels) return channels[0] * 0.3 + channels[1] * 0.59 + channels[2] * 0.11 < 8 ? DARK : LIGHT;
  const ui = Ti.UI as unknown as Props;
  return ui.userInterfaceStyle === ui.USER_INTERFACE_STYLE_DARK ? DARK : LIGHT;
}

/** The English texts are in each widget's i18n/en/strings.xml. */
export const text = (name: string): string => L(`nitinol_${name}`);

/** Lets the app's app.tss or theme restyle a part by its class. */
export function styled(controller: Controller, className: string, defaults: Props): Props {
  const { classes: _classes, apiName: _apiName, ...style } = controller.createStyle({ classes: className });
  return { ...defaults, ...style };
}

/** For default rows. */
export const titleOf = (model: Model): string =>
  String(model.get('title') ?? model.get('name') ?? model.id ?? '');

export const syncNoteOf = ({ syncState }: Model): string | undefined =>
  syncState === 'pending' || syncState === 'failed' ? text(syncState) : undefined;
