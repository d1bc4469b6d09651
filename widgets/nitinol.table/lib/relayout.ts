import { ANDROID, isLaidOut, type Scope } from '../../../lib/widget';
import type { Table } from './native-rows';

/**
 * iOS lays a table's header and footer out only when the table's frame changes. For one that comes late,
 * the returned function makes the table a point shorter for a moment.
 */
export function edgeRelayout(table: Table, scope: Scope): () => void {
  let underWay = false;
  return () => {
    if (ANDROID || underWay || !isLaidOut(table)) return;
    underWay = true;
    const { height } = table;
    const stopWaiting = scope.listen(table, 'postlayout', () => restore());
    const restore = scope.onClose(() => {
      stopWaiting();
      underWay = false;
      table.height = height ?? Ti.UI.FILL;
    });
    table.height = Number(table.size.height) - 1;
  };
}
