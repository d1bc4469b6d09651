import type { Ui, Window } from './types';

/** Besides `layout`, what a window takes over from a view's own. */
const CARRIED = ['title', 'titleid', 'backgroundColor', 'leftNavButton', 'rightNavButton'] as const;

/** The view that holds what is added to a window. With `extendSafeArea: false`, iOS puts one in between. */
function holderOf(window: Window): Ui {
  if (window.extendSafeArea ?? true) return window;
  const probe = Ti.UI.createView({});
  window.add(probe);
  const { children } = window;
  window.remove(probe);
  return children.includes(probe) ? window : children[0];
}

export const childrenOf = (window: Window): Ui[] => [...holderOf(window).children];

/** Adds views singly, because Android never lets go of those that came in an array. */
function addEach(parent: Ui, views: Ui[]): void {
  for (const view of views) parent.add(view);
}

function takeChildren(window: Window): Ui[] {
  const children = childrenOf(window);
  for (const child of children) window.remove(child);
  return children;
}

/** Moves one window's content into another, and returns that content. */
export function takeOver(window: Window, from: Window): Ui[] {
  // The children go first: on Android, reading an unset colour builds the window's native views.
  const children = takeChildren(from);
  for (const name of CARRIED) {
    const value: unknown = from[name] ?? undefined;
    if (value !== undefined) Object.assign(window, { [name]: value });
  }
  const { layout } = from;
  if (layout) holderOf(window).layout = layout;
  addEach(window, children);
  return children;
}

/** A view that is a window keeps being one, with the layout inside it. */
export function applyLayout(wrap: (ui: Ui) => Ui, ui: Ui): Ui {
  if (ui.apiName !== 'Ti.UI.Window') return wrap(ui);
  const { layout } = ui;
  const content = Ti.UI.createView(layout ? { layout } : {});
  addEach(content, takeChildren(ui as Window));
  ui.add(wrap(content));
  return ui;
}
