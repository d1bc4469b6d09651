import type { Model } from '../backbone/types';
import { diff, type Splice } from './diff';
import type { Props } from './types';

/** One row. It outlives its model when a reset brings a new model with the same id. */
export interface Entry {
  model: Model;
  /** Where the native view has it. */
  section?: Section;
  index: number;
  /** What was last sent: the row's properties or, for a native row, the model's attributes. */
  shown?: Props;
  /** What to send next. */
  row?: Props;
  isNative?: boolean;
  changed?: boolean;
}

export interface Section {
  title?: string;
  entries: Entry[];
}

/** A TableView or ListView, as the diff sees it. `sections` is always what the view holds at that moment. */
export interface Surface {
  /** False while the view would ignore changes by index. */
  acceptsSplices(): boolean;
  /** The native calls that a splice takes. */
  cost(splice: Splice<Entry>, atEnd: boolean): number;
  sectionCost(splice: Splice<Section>, atEnd: boolean): number;
  /** Both platforms keep the scroll position. */
  replaceAll(sections: Section[]): void;
  spliceSections(splice: Splice<Section>, atEnd: boolean): void;
  /** `offset` is the number of rows in earlier sections, and `size` the section's size before the splice. */
  spliceRows(
    splice: Splice<Entry>,
    place: { section: number; offset: number; size: number; atEnd: boolean },
  ): void;
}

/** On Android each row call rebuilds the whole list, so more calls than this cost more than sending every row. */
export const MOST_CALLS = 12;

/** Brings the native view from `before` to `after` with a few calls, or else with one replacement. */
export function patch(surface: Surface, before: Section[], after: Section[]): void {
  // A table cannot insert into a section that a gesture has emptied.
  const oldIndexes = new Map(
    before.flatMap((section, index) => (section.entries.length ? [[section.title, index] as const] : [])),
  );
  const sectionSplices = diff(before.length, after, (section) => oldIndexes.get(section.title) ?? NaN);
  const sent = new Set(sectionSplices.flatMap((splice) => splice.insert));
  if (sent.size === after.length)
    return before.length || after.length ? surface.replaceAll(after) : undefined;

  const steps: (() => void)[] = [];
  let count = before.length;
  let calls = 0;
  let resent = 0;
  const countResent = (entries: Entry[]): number =>
    (resent += entries.filter((entry) => entry.section).length);
  for (const splice of sectionSplices) {
    const atEnd = splice.index + splice.remove === count;
    steps.push(() => surface.spliceSections(splice, atEnd));
    count += splice.insert.length - splice.remove;
    calls += surface.sectionCost(splice, atEnd);
    for (const { entries } of splice.insert) countResent(entries);
  }

  let offset = 0;
  after.forEach((next, section) => {
    if (!sent.has(next)) {
      const old = before[oldIndexes.get(next.title) as number];
      let size = old.entries.length;
      for (const splice of diff(size, next.entries, (entry) =>
        entry.section === old && !entry.changed ? entry.index : NaN,
      )) {
        const place = {
          section,
          offset,
          size,
          atEnd: section === after.length - 1 && splice.index + splice.remove === size,
        };
        steps.push(() => surface.spliceRows(splice, place));
        size += splice.insert.length - splice.remove;
        calls += surface.cost(splice, place.atEnd);
        countResent(splice.insert);
      }
    }
    offset += next.entries.length;
  });

  const cheaperInBulk =
    calls > MOST_CALLS || (calls > 2 && calls * 2 > offset) || (calls > 1 && resent * 2 > offset);
  if (cheaperInBulk || (steps.length && !surface.acceptsSplices())) surface.replaceAll(after);
  else for (const step of steps) step();
}
