import { longestRise } from '../diff';

/** The room left between new values, so that later drags fit in between. */
const GAP = 1024;

function fill(values: number[], kept: number[], integers: boolean): number[] {
  const result = [...values];
  let previous = -1;
  for (const next of [...kept, values.length]) {
    const count = next - previous - 1;
    const high =
      next < values.length ? values[next] : (previous < 0 ? 0 : values[previous]) + GAP * (count + 1);
    const low = previous < 0 ? high - GAP * (count + 1) : values[previous];
    const step = (high - low) / (count + 1);
    for (let offset = 1; offset <= count; offset++) {
      const whole = Math.floor(low + step * offset);
      result[previous + offset] = integers || step >= 2 ? whole : low + step * offset;
    }
    previous = next;
  }
  return result;
}

/**
 * New order values that rise down the list, changing as few as possible. NaN stands for a missing value.
 * Where there is a choice, the value at `moved` is the one that changes.
 */
export function reorder(values: number[], moved: number, integers: boolean): number[] {
  // Whole numbers must leave room for the rows between them.
  const keep = (candidates: number[]): number[] =>
    integers
      ? longestRise(
          candidates.map((value, index) => (Number.isInteger(value) ? value - index : NaN)),
          true,
        )
      : longestRise(candidates);
  const [any, others] = [keep(values), keep(values.map((value, index) => (index === moved ? NaN : value)))];
  const result = fill(values, others.length < any.length ? any : others, integers);
  // Halving runs out of digits in the end.
  const tooFine = result.some((value, index) => index && value - result[index - 1] < 1e-6);
  return tooFine && !integers ? reorder(values, moved, true) : result;
}

/** Like `reorder`, for a list with pages to come. Their values may begin just above the highest one here. */
export function reorderBelowHighest(values: number[], moved: number, integers: boolean): number[] {
  const highest = values.reduce((most, value) => (value > most ? value : most), -Infinity);
  const last = values.length - 1;
  const usual = reorder(values, moved, integers);
  if (!(usual[last] > highest) || !isFinite(highest)) return usual;
  const staying = values.map((value, index) =>
    index === last ? highest : index !== moved && value <= highest - (last - index) ? value : NaN,
  );
  return reorder(staying, -1, integers);
}
