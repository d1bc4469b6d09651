import type { Native } from './check';

// Every colour is given, so that the app reads the same in dark mode.
export const PAPER = { backgroundColor: '#ffffff' };
export const INK = { color: '#111111' };

/** The height of the strip at the top, which holds the progress or a request for a gesture. */
export const STRIP = 132;

export const label = (text: string, props: object = {}): Native =>
  Ti.UI.createLabel({ ...INK, text, top: 12, left: 12, right: 12, font: { fontSize: 15 }, ...props });

export function buttons(actions: Record<string, () => unknown>, props: object = {}): Native {
  const row = Ti.UI.createView({ layout: 'horizontal', height: 52, ...props });
  for (const [title, action] of Object.entries(actions)) {
    const button = Ti.UI.createButton({ title, left: 12, height: 48 });
    button.addEventListener('click', action);
    row.add(button);
  }
  return row;
}

export const plainWindow = (title: string): Native =>
  Ti.UI.createWindow({ ...PAPER, title, extendSafeArea: false });
