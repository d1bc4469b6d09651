import { ownSize, type Size } from './content';
import type { LaidOut, Props } from './laid-out';
import { fills, lengthOf, scrollsSideways } from './lengths';

export interface Rect extends Size {
  x: number;
  y: number;
}

/** Where a view's children go, and how much room they take with their margins. */
export interface Arrangement extends Size {
  rects: Map<LaidOut, Rect>;
}

export const typeOf = ({ apiName }: { apiName: string }): string =>
  apiName.slice(apiName.lastIndexOf('.') + 1);

interface Pins {
  start?: number;
  end?: number;
  center?: number;
  margins: number;
}

function pinsOf(start: unknown, end: unknown, center: unknown, whole: number): Pins {
  const pins = { start: lengthOf(start, whole), end: lengthOf(end, whole), center: lengthOf(center, whole) };
  return { ...pins, margins: (pins.start ?? 0) + (pins.end ?? 0) };
}

/** A view without a pin is centred. */
function offsetOf({ start, end, center }: Pins, length: number, whole: number): number {
  if (start !== undefined) return start;
  if (center === undefined && end !== undefined) return whole - end - length;
  return (center ?? whole / 2) - length / 2;
}

/** Percentages are of `parent`, and FILL takes `room`. */
export function measure(view: LaidOut, parent: Size, room: Size): Size {
  const type = typeOf(view);
  const props: Props = { ...view.props, parentLayout: view.parent?.props.layout };
  const [width, height] = (['width', 'height'] as const).map(
    (side) =>
      lengthOf(props[side], parent[side]) ?? (fills(type, props, side) ? Math.max(0, room[side]) : undefined),
  );
  if (width !== undefined && height !== undefined) return { width, height };
  const most = { width: width ?? Math.max(0, room.width), height: height ?? Math.max(0, room.height) };
  const [own, inner] = [ownSize(view, type, most.width), arrange(view, most)];
  return {
    width: width ?? Math.max(own.width, inner.width),
    height: height ?? Math.max(own.height, inner.height, view.rowsHeight?.(most.height) ?? 0),
  };
}

export function arrange(view: LaidOut, box: Size): Arrangement {
  const { layout, horizontalWrap } = view.props;
  const sideways = typeOf(view) === 'ScrollView' && scrollsSideways(view.props);
  const wraps = horizontalWrap !== false && !sideways;
  const all: Arrangement = { rects: new Map(), width: 0, height: 0 };
  let line: { rect: Rect; y: Pins }[] = [];
  let [left, top] = [0, 0];

  // Each view of a horizontal line is placed within the height of the tallest.
  const endLine = (least: number): void => {
    const height = line.reduce((most, { rect, y }) => Math.max(most, rect.height + y.margins), 0);
    for (const { rect, y } of line) rect.y = top + offsetOf(y, rect.height, Math.max(height, least));
    [line, left, top] = [[], 0, top + height];
  };

  for (const child of view.inside()) {
    const { props } = child;
    const center = props.center as Props | undefined;
    const x = pinsOf(props.left, props.right, center?.x, box.width);
    const y = pinsOf(props.top, props.bottom, center?.y, box.height);
    const fit = (): Size =>
      measure(child, box, {
        width: box.width - (sideways ? 0 : left) - x.margins,
        height: box.height - top - y.margins,
      });
    let size = fit();
    if (layout === 'horizontal' && wraps && line.length && left + size.width + x.margins > box.width + 0.01) {
      endLine(0);
      size = fit();
    }
    const rect = { x: offsetOf(x, size.width, box.width), y: offsetOf(y, size.height, box.height), ...size };
    all.rects.set(child, rect);
    all.width = Math.max(all.width, left + size.width + x.margins);
    all.height = Math.max(all.height, top + size.height + y.margins);
    if (layout === 'vertical') {
      rect.y = top + (y.start ?? 0);
      top += size.height + y.margins;
    } else if (layout === 'horizontal') {
      rect.x = left + (x.start ?? 0);
      left += size.width + x.margins;
      line.push({ rect, y });
    }
  }
  endLine(wraps ? 0 : box.height);
  return all;
}
