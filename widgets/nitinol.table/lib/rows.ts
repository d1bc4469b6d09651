import type { Move, Props, Rows } from '../../../lib/widget';
import type { RowEvent } from './native-events';
import type { Row } from './options';

/** The table's content, with what its gestures and row methods need. */
export interface TableRows<Handle = unknown> extends Rows<Handle> {
  at(index: number): Handle | undefined;
  /** -1 once the row has gone. */
  indexOf(handle: Handle): number;
  /** Called inside the native `delete` event. Returns what to call once the native row has gone. */
  userDeletes(event: RowEvent): (keep: boolean) => void;
  /** Returns whether the move stands. */
  userMoved(move: Move, allowed: boolean): boolean;
  append(rows: Row[], animation?: Props): unknown;
  insert(neighbour: number, after: boolean, row: Row, animation?: Props): unknown;
  update(index: number, row: Row, animation?: Props): unknown;
}
