import { arrange, measure, typeOf, type Rect } from './boxes';
import type { Size } from './content';
import type { Display, LaidOut } from './laid-out';
import { lengthOf } from './lengths';

/** The screen is 844 high. The system's bars and a title bar take 91 of that, and tabs take 49. */
const WINDOW = { width: 390, height: 753 };
const TAB_BAR = 49;

/** A view's place in its parent. Nothing is laid out until somebody asks. */
export function rectOf(view: LaidOut): Rect {
  const { parent } = view;
  if (!parent || typeOf(view) === 'Window') {
    const room = { ...WINDOW, height: WINDOW.height - (parent && typeOf(parent) === 'Tab' ? TAB_BAR : 0) };
    return { x: 0, y: 0, ...(typeOf(view) === 'Window' ? measure(view, room, room) : room) };
  }
  const { width, height } = rectOf(parent);
  const box = { width, height };
  if (typeOf(parent) === 'ScrollView') {
    box.width = lengthOf(parent.props.contentWidth, width) ?? width;
    box.height = lengthOf(parent.props.contentHeight, height) ?? height;
  }
  if (typeOf(view) === 'TableViewSection') return { x: 0, y: 0, ...box };
  return arrange(parent, box).rects.get(view) ?? { x: 0, y: 0, ...measure(view, box, box) };
}

export function contentSizeOf(view: LaidOut): Size {
  const box = rectOf(view);
  const content = arrange(view, box);
  return {
    width: lengthOf(view.props.contentWidth, box.width) ?? Math.max(box.width, content.width),
    height: lengthOf(view.props.contentHeight, box.height) ?? Math.max(box.height, content.height),
  };
}

/** The views whose place the app has read, with what it was told. Only those get `postlayout` again. */
const watched = new WeakMap<Display, { rects: Map<LaidOut, string>; due: boolean }>();

export function readRect(view: LaidOut): Rect {
  if (!view.measured) return { x: 0, y: 0, width: 0, height: 0 };
  const rect = rectOf(view);
  const watch = watched.get(view.device) ?? { rects: new Map<LaidOut, string>(), due: false };
  watched.set(view.device, watch);
  if (view.hears('postlayout') && !watch.rects.has(view)) watch.rects.set(view, JSON.stringify(rect));
  return rect;
}

export function forgetRect(view: LaidOut): void {
  watched.get(view.device)?.rects.delete(view);
}

/** Something has changed that may move views. */
export function layOutAgain(device: Display): void {
  const watch = watched.get(device);
  if (!watch?.rects.size || watch.due) return;
  watch.due = true;
  device.defer(() => {
    watch.due = false;
    for (const [view, before] of [...watch.rects]) {
      if (!view.measured) continue;
      const now = JSON.stringify(rectOf(view));
      watch.rects.set(view, now);
      if (now !== before) view.emit('postlayout');
    }
  });
}
