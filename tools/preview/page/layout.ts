import { fills, lengthOf } from '../../simulator/broad/layout/lengths';
import type { DrawnNode } from '../protocol';
import { cssUrlOf, fontOf } from './assets';

/** On iOS these constants are numbers. */
const ALIGNMENTS = ['left', 'center', 'right', 'justify'];
const VERTICAL_ALIGNMENTS: Record<string, string> = { top: 'start', 1: 'start', bottom: 'end', 2: 'end' };
const WEIGHTS: Record<string, string> = {
  thin: '100',
  extralight: '200',
  light: '300',
  medium: '500',
  semibold: '600',
  bold: '700',
};
const ASPECT_FILL = 2;

/** An image with both a width and a height is stretched, unless `scalingMode` says otherwise. */
const fitOf = ({ scalingMode, width, height }: DrawnNode['props']): string =>
  scalingMode === ASPECT_FILL
    ? 'cover'
    : scalingMode === undefined && length(width) && length(height)
      ? 'fill'
      : 'contain';

function length(value: unknown): string | undefined {
  const number = lengthOf(value, 100);
  return number === undefined ? undefined : number + (String(value).endsWith('%') ? '%' : 'px');
}

function alongAxis(
  type: string,
  props: DrawnNode['props'],
  side: 'width' | 'height',
): { size?: string; align: string; fills: boolean } {
  const [start, end] = side === 'width' ? [props.left, props.right] : [props.top, props.bottom];
  const size = length(props[side]);
  const filling = !size && fills(type, props, side);
  return {
    size,
    fills: filling,
    align: filling ? 'stretch' : length(start) ? 'start' : length(end) ? 'end' : 'center',
  };
}

/** A view that fits its content takes all the width if something in it asks for a share of that. */
function wantsWidth({ type, props, children }: DrawnNode): boolean {
  if (length(props.width)) return String(props.width).endsWith('%');
  return fills(type, props, 'width') || children.some(wantsWidth);
}

/** The open pane of a drawer, which is its last child. */
function paneStyle({ props }: DrawnNode): Partial<CSSStyleDeclaration> {
  return {
    width: length(props.drawerWidth) ?? '280px',
    justifySelf: props.openSide === 'left' ? 'start' : 'end',
    alignSelf: 'stretch',
    zIndex: '2',
  };
}

/**
 * Titanium's layout in CSS. A composite parent is a grid of one cell, in which each child is pinned by its margins;
 * vertical and horizontal parents are flex boxes.
 */
export function styleOf(node: DrawnNode, parent?: DrawnNode): Partial<CSSStyleDeclaration> {
  const { type, props } = node;
  const flow = parent?.props.layout;
  const height = props.height ?? parent?.props.rowHeight ?? parent?.props.minRowHeight;
  const widens =
    type === 'View' && flow !== 'horizontal' && !length(props.width) && node.children.some(wantsWidth);
  const x = alongAxis(type, { ...props, ...(widens && { width: 'fill' }), parentLayout: flow }, 'width');
  const y = alongAxis(type, { ...props, height, parentLayout: flow }, 'height');
  const pin = (value: unknown): string => length(value) ?? '';
  const text = (value: unknown): string => String(value ?? '');
  const grows = (flow === 'vertical' && y.fills) || (flow === 'horizontal' && x.fills);
  const borderWidth = length(props.borderWidth) ?? '1px';
  return {
    width: x.size ?? '',
    height: y.size ?? '',
    marginTop: pin(props.top),
    marginBottom: pin(props.bottom),
    marginLeft: pin(props.left),
    marginRight: pin(props.right),
    justifySelf: x.align,
    alignSelf: flow === 'vertical' ? x.align : y.align,
    flex: grows ? (parent?.type === 'ScrollView' ? '1 0 auto' : '1 1 0') : '',
    color: text(props.color),
    backgroundColor: text(props.backgroundColor),
    backgroundImage: text(props.gradient ?? cssUrlOf(node.background)),
    // A border is drawn over the view, and takes none of its room.
    outline: props.borderColor ? `${borderWidth} solid ${props.borderColor}` : '',
    outlineOffset: props.borderColor ? `-${borderWidth}` : '',
    borderRadius: pin(props.borderRadius),
    overflow:
      parseFloat(pin(props.borderRadius)) && !/^(Scroll|Table|List|TextArea)/.test(type) ? 'clip' : '',
    boxShadow: Number(props.elevation) ? `0 1px ${Number(props.elevation)}px #0003` : '',
    opacity: text(props.opacity),
    zIndex: text(props.zIndex),
    textAlign: ALIGNMENTS[props.textAlign as number] ?? text(props.textAlign),
    alignContent: VERTICAL_ALIGNMENTS[text(props.verticalAlign)] ?? '',
    objectFit: type === 'ImageView' ? fitOf(props) : '',
    fontFamily: fontOf(props.fontFamily),
    fontSize: pin(props.fontSize),
    fontStyle: text(props.fontStyle),
    fontWeight: WEIGHTS[text(props.fontWeight)] ?? '',
    pointerEvents: props.touchEnabled === false ? 'none' : '',
    ...(parent?.props.openSide && parent.children.at(-1) === node ? paneStyle(parent) : {}),
  };
}
