import type { Props } from '../simulator/native';
import { isRow, linesOf, type ScreenNode } from '../simulator/screen';
import { ANDROID_UI, IOS_UI } from '../simulator/exact/ui/constants';
import { ListView } from '../simulator/exact/ui/list-view';
import type { Assets } from './assets';
import type { DrawnNode, Gesture } from './protocol';

/** Only what the page draws leaves the process. Custom properties may hold anything. */
const DRAWN =
  `top bottom left right width height layout horizontalWrap borderWidth borderRadius opacity zIndex textAlign
  verticalAlign maxLines value hintText passwordMask enabled touchEnabled hasCheck hasChild rowHeight minRowHeight
  scalingMode accessibilityLabel active canGoBack shown focused html min max dateInput currentPage pageCount
  showPagingControl scrollingEnabled clipViews openSide drawerWidth scrollType contentWidth contentHeight badge
  atBottom large subtitle elevation`.split(/\s+/);
const COLORS = ['color', 'backgroundColor', 'borderColor', 'tintColor'];

const primitives = (props: object, names: string[]): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(props).filter(
      ([name, value]) => names.includes(name) && /string|number|boolean/.test(typeof value),
    ),
  );

const typeOf = ({ type, props }: ScreenNode): string => (props.dateInput ? 'DatePicker' : type);

export const labelOf = (node: ScreenNode): string => (isRow(node) ? linesOf([node]).join() : typeOf(node));

/** A linear gradient in CSS. It runs from top to bottom unless its points say otherwise. */
function gradientOf(gradient: unknown, assets: Assets): string | undefined {
  const { type, colors, startPoint, endPoint } = (gradient ?? {}) as Record<string, Props | undefined>;
  if (!Array.isArray(colors)) return undefined;
  const stops = colors.map((stop: Props | undefined) =>
    stop?.color ? `${assets.color(stop.color)} ${Number(stop.offset ?? 0) * 100}%` : assets.color(stop),
  );
  if (String(type) === 'radial') return `radial-gradient(${stops.join()})`;
  const [x, y] = ['x', 'y'].map(
    (axis) => parseFloat(String(endPoint?.[axis])) - parseFloat(String(startPoint?.[axis])) || 0,
  );
  return `linear-gradient(${x || y ? Math.atan2(x, -y) : Math.PI}rad, ${stops.join()})`;
}

/** The marks of a list's item, under the names that a table's row has for them. */
function accessoryOf({ type, props }: ScreenNode, { device }: Assets): Props {
  if (type !== 'ListItem' || !props.accessoryType) return {};
  const checks = props.accessoryType === (device.android ? ANDROID_UI : IOS_UI).LIST_ACCESSORY_TYPE_CHECKMARK;
  return { hasCheck: checks, hasChild: !checks };
}

export function draw(node: ScreenNode, assets: Assets): DrawnNode {
  const given = node.props;
  const props = {
    ...primitives({ ...given, focused: Reflect.get(node.view ?? {}, 'focused') }, DRAWN),
    ...primitives(given.font ?? {}, ['fontSize', 'fontWeight', 'fontFamily', 'fontStyle']),
    ...primitives(given.contentOffset ?? {}, ['x', 'y']),
    ...(node.type === 'WebView' && primitives(given, ['url'])),
    ...Object.fromEntries(COLORS.map((name) => [name, assets.color(given[name])])),
    ...accessoryOf(node, assets),
    gradient: gradientOf(given.backgroundGradient, assets),
  };
  const drawn: DrawnNode = {
    type: typeOf(node),
    text: node.text,
    props,
    image:
      assets.describe(given.image ?? given.icon ?? given.leftImage) ?? assets.describe(given.defaultImage),
    background: assets.describe(given.backgroundImage),
    children: node.children.map((child) => draw(child, assets)),
  };
  if (node.row && isRow(node)) {
    const { owner, place } = node.row;
    drawn.row = {
      index: owner.indexOf(place),
      label: labelOf(node),
      canDelete: owner.canDelete(place),
      canMove: owner.canMove(place),
      editing: Boolean(owner.props.editing),
      actions: owner instanceof ListView ? owner.actionsAt(place).map(({ title }) => String(title)) : [],
    };
  }
  return drawn;
}

/** Undefined if the screen has changed there since the page drew it, so that no gesture hits another row. */
export function nodeAt(screen: ScreenNode[], { path, expected }: Gesture): ScreenNode | undefined {
  let node: ScreenNode | undefined;
  let row: ScreenNode | undefined;
  for (const index of path) {
    node = (node?.children ?? screen)[index];
    if (!node) return undefined;
    if (isRow(node)) row = node;
  }
  return node && [node, row].some((each) => each && labelOf(each) === expected) ? node : undefined;
}
