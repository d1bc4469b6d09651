import { ANDROID, type Props } from '../../../lib/widget';
import type { ScrollEvent } from './native-events';
import { sectionsOf, type Table } from './native-rows';

const ROWS_AHEAD = 5;

/** Whether a `scroll` event is close enough to the end to load the next page. */
export function isNearEnd(table: Table, event: ScrollEvent): boolean {
  const { contentOffset, size, contentSize, firstVisibleItem, visibleItemCount, totalItemCount } = event;
  if (!ANDROID) return contentOffset?.y + size?.height * 1.5 >= contentSize?.height;

  // Android's sizes are guesses, and its offset starts again whenever the view is rebuilt.
  const isNear = (first: number): boolean => first + visibleItemCount + ROWS_AHEAD >= totalItemCount;
  const sections = sectionsOf(table);
  if (sections.length < 2) return isNear(firstVisibleItem);
  // `firstVisibleItem` counts within a section that the event does not name. It may be any that is long enough.
  let end = totalItemCount;
  for (let index = sections.length - 1; index >= 0 && isNear(end); index--) {
    const { rowCount } = sections[index];
    end -= rowCount;
    if (firstVisibleItem < rowCount && isNear(end + firstVisibleItem))
      return isNear((table as Props).contentOffset?.index ?? Infinity);
  }
  return false;
}
