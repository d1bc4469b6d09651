import type { Model } from '../../../lib/backbone/types';
import type { Props } from '../../../lib/widget';
import type { NativeRow } from './native-rows';
import type { Row } from './options';

export interface Move {
  from: number;
  to: number;
  /** The native rows after the drop. */
  sections: NativeRow[][];
}

/** The table's content: either the app's own rows or a collection. A handle names one row for as long as it lasts. */
export interface Rows<Handle = unknown> {
  handles(): Handle[];
  at(index: number): Handle | undefined;
  /** -1 once the row has gone. */
  indexOf(handle: Handle): number;
  modelOf(handle: Handle): Model | undefined;
  setChecked(handle: Handle, checked: boolean): void;
  /** Called inside the native `delete` event. Returns what to call once the native row has gone. */
  userDeletes(event: Props): (keep: boolean) => void;
  /** Returns whether the move stands. */
  userMoved(move: Move, allowed: boolean): boolean;
  remove(handles: Handle[], animation?: Props): Promise<void> | void;
  append(rows: Row[], animation?: Props): unknown;
  insert(neighbour: number, after: boolean, row: Row, animation?: Props): unknown;
  update(index: number, row: Row, animation?: Props): unknown;
}
