import type { DrawnNode } from '../protocol';

/** While a value is on its way to the app, the page is ahead of it. */
function showValue(input: HTMLInputElement | HTMLSelectElement, value: string): void {
  if (!Number(input.dataset.typing) && input.value !== value) input.value = value;
}

export function fillInput(input: HTMLInputElement, { type, props, text }: DrawnNode): void {
  const kind = { Switch: 'checkbox', Slider: 'range', DatePicker: props.dateInput }[type];
  if (input.tagName === 'INPUT') input.type = String(kind ?? (props.passwordMask ? 'password' : 'text'));
  if (type === 'Slider') Object.assign(input, { min: props.min, max: props.max, step: 'any' });
  input.placeholder = String(props.hintText ?? '');
  input.checked = props.value === true;
  showValue(input, type === 'DatePicker' ? text.replace(' ', 'T') : String(props.value ?? ''));
  if (props.focused && input.dataset.focused !== 'true' && document.activeElement !== input) {
    input.focus();
    input.select();
  }
  input.dataset.focused = String(props.focused);
}

export function fillProgress(bar: HTMLProgressElement, { props }: DrawnNode): void {
  bar.value = (Number(props.value) - Number(props.min)) / (Number(props.max) - Number(props.min)) || 0;
}

/** Follows the app's own scrolling, and leaves the user's alone. */
export function followScroll(element: HTMLElement, { type, props }: DrawnNode): void {
  const wanted = `${props.currentPage} ${props.x} ${props.y}`;
  if (element.dataset.scrolled === wanted) return;
  element.dataset.scrolled = wanted;
  if (type === 'ScrollView') element.scrollTo(Number(props.x ?? 0), Number(props.y ?? 0));
  else element.style.setProperty('--page', String(props.currentPage));
}
