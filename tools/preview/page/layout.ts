import type { DrawnNode } from '../protocol';

/** What each type does where it has no size: fill its parent, or fit its content. */
const FILLS = /^(View|ScrollView|ScrollableView|TableView|ListView|WebView|Window)$/;
const FILLS_WIDTH = /^(SearchBar|Slider|ProgressBar|Toolbar)$/;
/** On iOS these constants are numbers. */
const ALIGNMENTS = ['left', 'center', 'right', 'justify'];
const ASPECT_FILL = 2;

/** An image with both a width and a height is stretched, unless `scalingMode` says otherwise. */
const fitOf = ({ scalingMode, width, height }: DrawnNode['props']): string =>
  scalingMode === ASPECT_FILL ? 'cover' : scalingMode === undefined && width && height ? 'fill' : 'contain';

function length(value: unknown): string | undefined {
  const [, number, unit] = /^(-?[\d.]+)(%|px|dp|dip|sp)?$/.exec(String(value)) ?? [];
  return number && number + (unit === '%' ? '%' : 'px');
}

/** Titanium puts the alpha first. */
const color = (value: unknown): string => String(value ?? '').replace(/^#(\w\w)(\w{6})$/, '#$2$1');

function alongAxis(
  size: unknown,
  start: unknown,
  end: unknown,
  fillsByDefault: boolean,
): { size?: string; align: string; fills: boolean } {
  const [hasStart, hasEnd] = [length(start) !== undefined, length(end) !== undefined];
  const fills =
    /^fill$/i.test(String(size)) || (size === undefined && (fillsByDefault || (hasStart && hasEnd)));
  return {
    size: length(size),
    fills,
    align: fills ? 'stretch' : hasStart ? 'start' : hasEnd ? 'end' : 'center',
  };
}

/**
 * Titanium's layout in CSS. A composite parent is a grid of one cell, in which each child is pinned by its margins;
 * vertical and horizontal parents are flex boxes.
 */
export function styleOf({ type, props }: DrawnNode, parent?: DrawnNode): Partial<CSSStyleDeclaration> {
  const x = alongAxis(props.width, props.left, props.right, FILLS.test(type) || FILLS_WIDTH.test(type));
  const y = alongAxis(
    props.height ?? parent?.props.rowHeight ?? parent?.props.minRowHeight,
    props.top,
    props.bottom,
    FILLS.test(type),
  );
  const flow = parent?.props.layout;
  const pin = (value: unknown): string => length(value) ?? '';
  return {
    width: x.size ?? '',
    height: y.size ?? '',
    marginTop: pin(props.top),
    marginBottom: pin(props.bottom),
    marginLeft: pin(props.left),
    marginRight: pin(props.right),
    justifySelf: x.align,
    alignSelf: flow === 'vertical' ? x.align : y.align,
    flex: (flow === 'vertical' && y.fills) || (flow === 'horizontal' && x.fills) ? '1 1 0' : '',
    color: color(props.color),
    backgroundColor: color(props.backgroundColor),
    border: props.borderColor
      ? `${length(props.borderWidth) ?? '1px'} solid ${color(props.borderColor)}`
      : '',
    borderRadius: pin(props.borderRadius),
    opacity: String(props.opacity ?? ''),
    zIndex: String(props.zIndex ?? ''),
    textAlign: ALIGNMENTS[props.textAlign as number] ?? String(props.textAlign ?? ''),
    objectFit: type === 'ImageView' ? fitOf(props) : '',
    fontSize: pin(props.fontSize),
    fontWeight: props.fontWeight === 'bold' ? '600' : '',
    pointerEvents: props.touchEnabled === false ? 'none' : '',
  };
}
