import type { Props } from '../types';

/** A drop. The indexes count across sections. */
export interface Move {
  from: number;
  to: number;
  /** The sections' sizes after the drop. */
  sizes: number[];
}

/** A widget's content: either the app's own rows or a collection. A handle names one row for as long as it lasts. */
export interface Rows<Handle = unknown> {
  /** The rows that can be selected, in order. */
  handles(): Handle[];
  /** What the app knows a row as: its model, or the row that it gave. */
  subjectOf(handle: Handle): Props;
  setChecked(handles: Handle[], checked: boolean): void;
  remove(handles: Handle[], animation?: Props): Promise<void> | void;
}

/** A row that the user has swiped away, which the native view may still be removing. */
export interface Swipe {
  handle: unknown;
  /** For the `delete` event. */
  payload: Props;
  /** To call once the native row has gone. With `keep`, it puts the row back. */
  settle(keep: boolean): void;
}
