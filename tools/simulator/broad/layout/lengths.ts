import type { Props } from './laid-out';

/** The simulated screen has 160 dots to the inch, so a pixel is a point. */
const POINTS: Record<string, number> = { in: 160, cm: 160 / 2.54, mm: 16 / 2.54, pt: 160 / 72 };

/** A length in points, with a percentage taken of `whole`. Undefined for SIZE, FILL and the like. */
export function lengthOf(value: unknown, whole: number): number | undefined {
  const [, number, unit] = /^(-?\d*\.?\d+)\s*(%|px|dp|dip|sp|pt|in|cm|mm)?$/.exec(String(value)) ?? [];
  if (number === undefined) return undefined;
  return unit === '%' ? (Number(number) * whole) / 100 : Number(number) * (POINTS[unit] ?? 1);
}

const FILLS = /^(View|ScrollView|ScrollableView|TableView|ListView|WebView|Window|DrawerLayout|VideoPlayer)$/;
const FILLS_WIDTH = /^(SearchBar|Slider|Toolbar|TableViewRow)$/;

/** Whether a view without a number for this side takes the room that is left, or else fits its content. */
export function fills(type: string, props: Props, side: 'width' | 'height'): boolean {
  const pins = side === 'width' ? [props.left, props.right] : [props.top, props.bottom];
  if (/^fill$/i.test(String(props[side]))) return true;
  if (props[side] != null && props[side] !== 'auto') return false;
  if (FILLS.test(type) || (side === 'width' && FILLS_WIDTH.test(type))) return true;
  // In a flow, the pins along it are only gaps.
  const alongFlow = props.parentLayout === (side === 'width' ? 'horizontal' : 'vertical');
  return !alongFlow && props[side] == null && pins.every((pin) => lengthOf(pin, 0) !== undefined);
}

/** Whether a ScrollView's content may be wider than the view. */
export function scrollsSideways({ scrollType, contentWidth, layout, contentHeight }: Props): boolean {
  if (scrollType) return scrollType === 'horizontal';
  if (/^(fill|100%)$/i.test(String(contentWidth))) return false;
  return layout === 'horizontal'
    ? contentWidth != null || contentHeight == null
    : lengthOf(contentWidth, 0) !== undefined;
}
