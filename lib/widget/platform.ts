import type { Props } from './types';

export const ANDROID = Ti.Platform.osname === 'android';

/** Whether the view is on a screen now. It loses its native side when it is removed or its window closes. */
export const isLaidOut = (view: Props): boolean => view.size?.width > 0;
