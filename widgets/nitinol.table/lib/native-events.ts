import type { NativeRow } from './native-rows';

/** What a TableView says about a row. */
export interface RowEvent {
  /** Counts across sections. */
  index: number;
  row: NativeRow;
  section: Titanium.UI.TableViewSection;
  source?: unknown;
  searchMode?: boolean;
}

/** A touch beside the rows names none. */
export type TouchEvent = RowEvent | { row?: undefined };

/** `index` is where the row is now. */
export interface MoveEvent extends RowEvent {
  /** Only on iOS, where it can be off. */
  fromIndex?: number;
}

export interface ScrollEvent {
  contentOffset: { y: number };
  size: { height: number };
  contentSize: { height: number };
  /** These three come only on Android. The first counts within its section. */
  firstVisibleItem: number;
  visibleItemCount: number;
  totalItemCount: number;
}
