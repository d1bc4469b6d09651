import { ANDROID, isLaidOut } from './platform';
import type { Scope } from './scope';

/** Titanium's types leave `parent` out. */
type View = Titanium.UI.View & { parent?: View | null };
type Window = Titanium.UI.Window;

/** A window's `close`, or whatever else the app has passed to `cleanup`. */
interface CloseEvent {
  type?: string;
  drawer?: string;
  _closeFromActivityForcedToDestroy?: boolean;
}

/** Android closes and reopens a window to rebuild it, for example for dark mode. A drawer's `close` bubbles up too. */
const leavesWindowInUse = (event: CloseEvent | undefined): boolean =>
  Boolean(event?._closeFromActivityForcedToDestroy || (event?.type === 'close' && event.drawer));

function windowAround(view: View): Window | undefined {
  let holder = view.parent;
  while (holder && holder.apiName !== 'Ti.UI.Window') holder = holder.parent;
  return (holder as Window | null) ?? undefined;
}

/**
 * Returns the function that an app calls from its window's `close` listener. It runs `cleanup` only once
 * the window has closed for good, even if the app does not pass the event on.
 */
export function cleanupOnClose(view: View, scope: Scope, cleanup: () => void): (event?: CloseEvent) => void {
  let window: Window | undefined;
  let isRebuilding = false;
  let isWanted = false;
  let stopListening: (() => void) | undefined;

  function onClose(event: CloseEvent): void {
    if (event.drawer) return;
    isRebuilding = leavesWindowInUse(event);
    if (isWanted && !isRebuilding) cleanup();
  }

  if (ANDROID) {
    scope.listen(view, 'postlayout', () => {
      isRebuilding = false;
      const around = windowAround(view);
      if (around === window) return;
      stopListening?.();
      stopListening = (window = around) && scope.listen(around, 'close', onClose);
    });
  }

  return (event) => {
    if (leavesWindowInUse(event)) return;
    if (event?.type === 'close' || !window || isLaidOut(view) || windowAround(view) !== window)
      return cleanup();
    // The widget's own listener, which sees the event, may come after the app's.
    isWanted = true;
    scope.later(() => isRebuilding || cleanup());
  };
}
