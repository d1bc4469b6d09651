export const ANDROID = Ti.Platform.osname === 'android';

/** Whether the view is on a screen now. It loses its native side when it is removed or its window closes. */
export const isLaidOut = (view: Titanium.UI.View): boolean => Number(view.size?.width) > 0;
