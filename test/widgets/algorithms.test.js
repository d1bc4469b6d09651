const fc = require('fast-check');
const { loadSource } = require('../support/source');

const { diff } = loadSource('lib/widget/diff.ts');
const { reorder } = loadSource('lib/widget/editing/order.ts');

/** The longest chain of positions in which each may follow the one before, found the slow way. */
function longestChain(length, usable, follows) {
  const best = [];
  for (let next = 0; next < length; next++)
    best.push(
      usable(next) ? 1 + Math.max(0, ...best.filter((_, index) => usable(index) && follows(index, next))) : 0,
    );
  return Math.max(0, ...best);
}

test('the diff rebuilds the list and inserts as few items as possible', () => {
  const list = fc.uniqueArray(fc.nat(25), { maxLength: 20, size: 'max' });
  fc.assert(
    fc.property(list, list, (before, after) => {
      const was = after.map((item) => (before.includes(item) ? before.indexOf(item) : NaN));
      const splices = diff(before.length, after, (item) => was[after.indexOf(item)]);
      expect(
        splices.reduce(
          (items, { index, remove, insert }) => items.toSpliced(index, remove, ...insert),
          before,
        ),
      ).toEqual(after);
      const kept = longestChain(
        after.length,
        (index) => !isNaN(was[index]),
        (a, b) => was[a] < was[b],
      );
      expect(splices.flatMap(({ insert }) => insert)).toHaveLength(after.length - kept);
    }),
    { seed: 5, numRuns: 500 },
  );
});

test('order values rise, and as few as possible change', () => {
  const values = fc.array(fc.oneof(fc.integer({ min: -5, max: 15 }), fc.constant(NaN)), {
    minLength: 1,
    maxLength: 12,
  });
  fc.assert(
    fc.property(values, fc.nat(11), fc.boolean(), (before, moved, integers) => {
      const after = reorder(before, moved, integers);
      expect(
        after.every(
          (value, index) => (!index || value > after[index - 1]) && (!integers || Number.isInteger(value)),
        ),
      ).toBe(true);
      const kept = longestChain(
        before.length,
        (index) => !isNaN(before[index]),
        (a, b) => before[b] - before[a] >= (integers ? b - a : 1),
      );
      expect(after.filter((value, index) => value === before[index])).toHaveLength(kept);
    }),
    { seed: 6, numRuns: 500 },
  );
});

test('dropping into the same gap a hundred times keeps the values apart', () => {
  let values = [1, 2, 3];
  for (let drop = 0; drop < 100; drop++) values = reorder([values[0], values[2], values[1]], 1, false);
  expect(Math.min(values[1] - values[0], values[2] - values[1])).toBeGreaterThanOrEqual(1e-6);
});
