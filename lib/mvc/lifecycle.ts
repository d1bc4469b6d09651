import type { Window } from './types';

interface WindowEvent {
  source?: unknown;
  _closeFromActivityForcedToDestroy?: boolean;
}

/** `suspend` is Android destroying the activity of a window that stays on the stack. `open` follows it. */
type Listeners = Partial<Record<'open' | 'focus' | 'blur' | 'suspend' | 'close', () => void>>;

/** Hears a window's own events, not those that bubble up from a drawer or a field. Returns what stops that. */
export function watch(window: Window, listeners: Listeners): () => void {
  const proxy: Titanium.Proxy = window;
  const stops = (['open', 'focus', 'blur', 'close'] as const)
    .filter((type) => listeners[type])
    .map((type) => {
      const listener = (event: WindowEvent): void => {
        if (event.source === window)
          listeners[event._closeFromActivityForcedToDestroy ? 'suspend' : type]?.();
      };
      proxy.addEventListener(type, listener);
      return () => proxy.removeEventListener(type, listener);
    });
  return () => stops.splice(0).forEach((stop) => stop());
}
