import type { Props } from './types';

export const ANDROID = Ti.Platform.osname === 'android';

/** Whether the view is on a screen now. It loses its native side when it is removed or its window closes. */
export const isLaidOut = (view: Props): boolean => view.size?.width > 0;

/**
 * Whether a `close` event leaves the window in use. Android closes and reopens a window to rebuild it,
 * for example for dark mode, and a drawer's event bubbles up under the same name.
 */
export const isPassingClose = (event: Props | undefined): boolean =>
  Boolean(event?._closeFromActivityForcedToDestroy || (event?.type === 'close' && event.drawer));
