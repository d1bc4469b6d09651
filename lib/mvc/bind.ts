import type { Model } from '../backbone/types';

type Control = Titanium.Proxy;

export interface Accessor<T> {
  (): T;
  (value: T): void;
}

const write = (control: Control, property: string, value: unknown): unknown =>
  Reflect.set(control, property, value ?? '');

/** Sets a control's property, and returns a function that reads it or, given a value, sets it. */
export function bind<T>(control: Control, value: T, property = 'value'): Accessor<T> {
  write(control, property, value);
  return ((...given: T[]) =>
    given.length ? void write(control, property, given[0]) : Reflect.get(control, property)) as Accessor<T>;
}

/** Keeps a control and a model's attribute equal, both ways. Returns the function that unbinds them. */
export function bindAttribute(
  control: Control,
  model: Model,
  attribute: string,
  { property = 'value', event = 'change' } = {},
): () => void {
  const toControl = (): void => {
    const value: unknown = model.get(attribute) ?? '';
    // Setting the same text again would move the caret.
    if (Reflect.get(control, property) !== value) write(control, property, value);
  };
  const toModel = (): void => {
    const value: unknown = Reflect.get(control, property);
    // Some controls fire `change` for a value that was set from code, and give it back as text.
    if (String(value) !== String(model.get(attribute) ?? '')) model.set(attribute, value);
  };
  toControl();
  model.on(`change:${attribute}`, toControl);
  control.addEventListener(event, toModel);
  return () => {
    model.off(`change:${attribute}`, toControl);
    control.removeEventListener(event, toModel);
  };
}
