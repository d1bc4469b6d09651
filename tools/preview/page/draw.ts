import type { DrawnNode } from '../protocol';
import { scrollsSideways } from '../../simulator/broad/layout/lengths';
import { fillIcon, fillImage } from './assets';
import { fillInput, fillProgress, followScroll } from './controls';
import { styleOf } from './layout';
import { fillWebView } from './web-view';

const TAGS: Record<string, string> = {
  Button: 'button',
  MenuItem: 'button',
  Tab: 'button',
  DialogButton: 'button',
  ImageView: 'img',
  TextField: 'input',
  SearchBar: 'input',
  TextArea: 'textarea',
  Slider: 'input',
  DatePicker: 'input',
  Choice: 'button',
  Home: 'button',
  WebView: 'iframe',
};
const BOXES =
  `Screen NavBar TabBar Dialog DialogText SectionTitle Window View ScrollView Label TableView ListView TableViewRow
  ListItem RefreshControl ActivityIndicator ScrollableView Picker Choices TabbedBar OptionBar ButtonBar Toolbar
  DrawerLayout ProgressBar Switch CardView BlurView`.split(/\s+/);
const FLAGS = ['active', 'hasCheck', 'hasChild', 'atBottom', 'large', 'showPagingControl'];
const WITH_ICON = /^(Tab|Button|MenuItem|Choice|TableViewRow|ListItem)$/;

export interface Drawn {
  node: DrawnNode;
  path: number[];
}

/** What each element stands for now. */
export const drawn = new WeakMap<Element, Drawn>();

/** An element's own parts: text, controls, and a box for its children. The app's text is only ever set as text. */
function part(element: Element, name: string, tag = 'div'): HTMLElement {
  const found = element.querySelector<HTMLElement>(`:scope > .${name}`);
  return found ?? element.appendChild(Object.assign(document.createElement(tag), { className: name }));
}

function control(element: Element, name: string, label: string, shown: boolean): void {
  const button = Object.assign(part(element, name, 'button'), { hidden: !shown });
  button.setAttribute('aria-label', label);
}

function flowOf({ type, props }: DrawnNode): string {
  if (type === 'ScrollableView') return 'pages';
  if (props.layout !== 'horizontal') return props.layout === 'vertical' ? 'vertical' : 'composite';
  return props.horizontalWrap === false ? 'horizontal unwrapped' : 'horizontal';
}

/** What a view draws besides its text and its children. */
function decorate(element: HTMLElement, node: DrawnNode): void {
  const { type, props } = node;
  if (WITH_ICON.test(type) || type === 'ImageView')
    fillIcon(part(element, 'icon'), node.image, /^(Tab|Choice)$/.test(type));
  if (type === 'Switch') {
    const input = part(element, 'toggle', 'input') as HTMLInputElement;
    fillInput(Object.assign(input, { disabled: props.enabled === false }), node);
    input.setAttribute('aria-label', String(props.accessibilityLabel ?? node.text));
  }
  if (type === 'ProgressBar') fillProgress(part(element, 'bar', 'progress') as HTMLProgressElement, node);
  if (type === 'Tab') part(element, 'badge').textContent = String(props.badge || '');
  if (type === 'ListItem') part(element, 'subtitle').textContent = String(props.subtitle ?? '');
  if (type === 'DrawerLayout') {
    element.dataset.open = String(props.openSide ?? '');
    control(element, 'scrim', 'Close the drawer', Boolean(props.openSide));
  }
  if (type === 'ScrollableView') {
    const dots = Array.from({ length: Number(props.pageCount) }, (_, page) =>
      page === props.currentPage ? '●' : '○',
    );
    part(element, 'dots').textContent = dots.join(' ');
  }
}

/** The picture of a label has no pixels, so it is drawn as text. */
const tagOf = ({ type, image }: DrawnNode): string =>
  type === 'ImageView' && image?.glyph !== undefined ? 'div' : (TAGS[type] ?? 'div');

/** The buttons that a swipe uncovers. They stay open through a redraw that does not change them. */
function fillActions(row: HTMLElement, titles: string[]): void {
  if (row.dataset.actions === titles.join('\n')) return;
  row.dataset.actions = titles.join('\n');
  const buttons = titles.map((textContent) =>
    Object.assign(document.createElement('button'), { textContent }),
  );
  Object.assign(part(row, 'actions'), { hidden: true }).replaceChildren(...buttons);
}

function fill(element: HTMLElement, node: DrawnNode, path: number[], parent?: DrawnNode): void {
  const { type, props, row, text } = node;
  const known = type in TAGS || BOXES.includes(type);
  drawn.set(element, { node, path });
  element.className = `node ${known ? type : 'Placeholder'}`;
  for (const flag of FLAGS) element.classList.toggle(flag, props[flag] === true);
  element.classList.toggle('sideways', type === 'ScrollView' && scrollsSideways(props));
  element.classList.toggle('bordered', Boolean(props.borderColor));
  element.classList.toggle('unclipped', props.clipViews === false);
  element.hidden = props.shown === false;
  Object.assign(element.style, styleOf(node, parent));
  element.style.setProperty('--accent', String(props.tintColor ?? ''));
  if (props.accessibilityLabel) element.setAttribute('aria-label', String(props.accessibilityLabel));
  else element.removeAttribute('aria-label');
  element.toggleAttribute('disabled', props.enabled === false);

  if (element instanceof HTMLImageElement) fillImage(element, node.image);
  else if (element instanceof HTMLIFrameElement) fillWebView(element, props);
  else if (/^(INPUT|TEXTAREA)$/.test(element.tagName)) fillInput(element as HTMLInputElement, node);
  else {
    if (type === 'NavBar') control(element, 'back', 'Back', props.canGoBack === true);
    if (row)
      control(
        element,
        'delete',
        `Delete ${row.label}`,
        row.editing && (row.canDelete || row.actions.length > 0),
      );
    decorate(element, node);
    const label = Object.assign(part(element, 'text'), {
      textContent: known ? text : `${type} is not drawn`,
    });
    label.style.setProperty('-webkit-line-clamp', String(props.maxLines ?? 'none'));
    drawAll(
      Object.assign(part(element, 'box'), {
        className: `box ${flowOf(node)}`,
      }),
      node.children,
      path,
      node,
    );
    if (row) control(element, 'grip', `Move ${row.label}`, row.canMove);
    if (type === 'ScrollView' || type === 'ScrollableView') followScroll(element, node);
    if (row) fillActions(element, row.actions);
  }
}

/** Reuses elements by type, so that scrolling and focus outlive a redraw. */
export function drawAll(box: Element, nodes: DrawnNode[], path: number[] = [], parent?: DrawnNode): void {
  const spare = [...box.children] as HTMLElement[];
  const elements = nodes.map((node) => {
    const index = spare.findIndex(
      (element) => drawn.get(element)?.node.type === node.type && element.localName === tagOf(node),
    );
    return index < 0 ? document.createElement(tagOf(node)) : spare.splice(index, 1)[0];
  });
  for (const element of spare) {
    drawn.delete(element);
    element.remove();
  }
  elements.forEach((element, index) => {
    if (box.children[index] !== element) box.insertBefore(element, box.children[index] ?? null);
    fill(element, nodes[index], [...path, index], parent);
  });
}
