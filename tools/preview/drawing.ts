import { isRow, linesOf, type ScreenNode } from '../simulator/screen';
import type { DrawnNode, Gesture } from './protocol';

/** Only what the page draws leaves the process. Custom properties may hold anything. */
const DRAWN =
  `top bottom left right width height layout color backgroundColor borderColor borderWidth borderRadius opacity zIndex
  textAlign maxLines image leftImage value hintText passwordMask enabled touchEnabled hasCheck hasChild rowHeight
  minRowHeight scalingMode accessibilityLabel active canGoBack shown focused html`.split(/\s+/);

const primitives = (props: object, names: string[]): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(props).filter(
      ([name, value]) => names.includes(name) && /string|number|boolean/.test(typeof value),
    ),
  );

export const labelOf = (node: ScreenNode): string => (isRow(node) ? linesOf([node]).join() : node.type);

export function draw(node: ScreenNode): DrawnNode {
  const props = {
    ...primitives({ ...node.props, focused: Reflect.get(node.view ?? {}, 'focused') }, DRAWN),
    ...primitives(node.props.font ?? {}, ['fontSize', 'fontWeight']),
  };
  const drawn: DrawnNode = { type: node.type, text: node.text, props, children: node.children.map(draw) };
  if (node.row && isRow(node)) {
    const { owner, place } = node.row;
    drawn.row = {
      index: owner.indexOf(place),
      label: labelOf(node),
      canDelete: owner.canDelete(place),
      canMove: owner.canMove(place),
      editing: Boolean(owner.props.editing),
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
