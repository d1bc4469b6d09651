/** Replaces `remove` items at `index`, counted after all earlier splices. */
export interface Splice<T> {
  index: number;
  remove: number;
  insert: T[];
}

/** The positions of a longest rising run in `values`, skipping NaN. */
export function longestRise(values: number[], allowEqual = false): number[] {
  const tails: number[] = [];
  const previous = new Array<number>(values.length);
  values.forEach((value, position) => {
    if (isNaN(value)) return;
    const fitsAfter = (tail: number): boolean =>
      values[tail] < value || (allowEqual && values[tail] === value);
    // Most lists are already in order, so the end is tried first.
    let low = tails.length && fitsAfter(tails[tails.length - 1]) ? tails.length : 0;
    for (let high = tails.length; low < high;) {
      const middle = (low + high) >> 1;
      if (fitsAfter(tails[middle])) low = middle + 1;
      else high = middle;
    }
    previous[position] = tails[low - 1];
    tails[low] = position;
  });
  for (let rank = tails.length - 1; rank > 0; rank--) tails[rank - 1] = previous[tails[rank]];
  return tails;
}

/**
 * The splices that turn a list of `length` items into `after`, inserting as few items as possible.
 * `oldIndex` says where an item was, or NaN if it is new or must be sent again.
 */
export function diff<T>(length: number, after: T[], oldIndex: (item: T) => number): Splice<T>[] {
  const sources = after.map(oldIndex);
  const splices: Splice<T>[] = [];
  let nextOld = 0;
  let nextNew = 0;
  for (const kept of [...longestRise(sources), after.length]) {
    const source = kept < after.length ? sources[kept] : length;
    if (source > nextOld || kept > nextNew)
      splices.push({ index: nextNew, remove: source - nextOld, insert: after.slice(nextNew, kept) });
    nextOld = source + 1;
    nextNew = kept + 1;
  }
  return splices;
}
