import type { DrawnNode } from '../protocol';
import { styleOf } from './layout';
import { imageUrl } from './link';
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
  Switch: 'input',
  WebView: 'iframe',
};
const BOXES =
  'Screen NavBar TabBar Dialog DialogText SectionTitle Window View ScrollView Label TableView ListView TableViewRow ListItem RefreshControl ActivityIndicator'.split(
    ' ',
  );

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

function fillInput(input: HTMLInputElement, { type, props }: DrawnNode): void {
  if (input.tagName === 'INPUT')
    input.type = type === 'Switch' ? 'checkbox' : props.passwordMask ? 'password' : 'text';
  input.placeholder = String(props.hintText ?? '');
  input.checked = props.value === true;
  // While letters are on their way to the app, the page is ahead of it.
  if (!Number(input.dataset.typing) && input.value !== String(props.value ?? ''))
    input.value = String(props.value ?? '');
  if (props.focused && input.dataset.focused !== 'true' && document.activeElement !== input) {
    input.focus();
    input.select();
  }
  input.dataset.focused = String(props.focused);
}

function fill(element: HTMLElement, node: DrawnNode, path: number[], parent?: DrawnNode): void {
  const { type, props, row, text } = node;
  const known = type in TAGS || BOXES.includes(type);
  drawn.set(element, { node, path });
  element.className = `node ${known ? type : 'Placeholder'}`;
  for (const flag of ['active', 'hasCheck', 'hasChild']) element.classList.toggle(flag, props[flag] === true);
  element.hidden = props.shown === false;
  Object.assign(element.style, styleOf(node, parent));
  if (props.accessibilityLabel) element.setAttribute('aria-label', String(props.accessibilityLabel));
  else element.removeAttribute('aria-label');
  element.toggleAttribute('disabled', props.enabled === false);

  if (element instanceof HTMLImageElement) {
    const source = props.image ? imageUrl(String(props.image)) : '';
    if (element.getAttribute('src') !== source)
      Object.assign(element, { alt: '', draggable: false, src: source });
  } else if (element instanceof HTMLIFrameElement) fillWebView(element, props.html);
  else if (/^(INPUT|TEXTAREA)$/.test(element.tagName)) fillInput(element as HTMLInputElement, node);
  else {
    if (type === 'NavBar') control(element, 'back', 'Back', props.canGoBack === true);
    if (row) control(element, 'delete', `Delete ${row.label}`, row.canDelete && row.editing);
    const label = Object.assign(part(element, 'text'), {
      textContent: known ? text : `${type} is not drawn`,
    });
    label.style.setProperty('-webkit-line-clamp', String(props.maxLines ?? 'none'));
    drawAll(
      Object.assign(part(element, 'box'), {
        className: `box ${props.layout === 'vertical' || props.layout === 'horizontal' ? props.layout : 'composite'}`,
      }),
      node.children,
      path,
      node,
    );
    if (row) control(element, 'grip', `Move ${row.label}`, row.canMove);
  }
}

/** Reuses elements by type, so that scrolling and focus outlive a redraw. */
export function drawAll(box: Element, nodes: DrawnNode[], path: number[] = [], parent?: DrawnNode): void {
  const spare = [...box.children] as HTMLElement[];
  const elements = nodes.map(({ type }) => {
    const index = spare.findIndex((element) => drawn.get(element)?.node.type === type);
    return index < 0 ? document.createElement(TAGS[type] ?? 'div') : spare.splice(index, 1)[0];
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
