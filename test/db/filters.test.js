const fc = require('fast-check');
const { DEVICES } = require('../support/app');
const { openDb } = require('../support/db');

const text = fc.string({ unit: fc.constantFrom(...'aAbéÉ%_*[]?5'), maxLength: 3 });
const KINDS = {
  name: text,
  year: fc.integer({ min: -2, max: 12 }),
  price: fc.constantFrom(0.1, 0.3, 0.1 + 0.2, 2, 1e21),
};
const lower = (value) => value.toLowerCase();

const MEANINGS = {
  exact: (a, b) => a === b,
  gt: (a, b) => a > b,
  gte: (a, b) => a >= b,
  lt: (a, b) => a < b,
  lte: (a, b) => a <= b,
  in: (a, list) => list.includes(a),
  range: (a, [low, high]) => low <= a && a <= high,
};
const TEXT_MEANINGS = Object.fromEntries(
  Object.entries({
    exact: MEANINGS.exact,
    contains: (a, b) => a.includes(b),
    startswith: (a, b) => a.startsWith(b),
    endswith: (a, b) => a.endsWith(b),
  }).flatMap(([name, test]) => [
    [name, test],
    [`i${name}`, (a, b) => test(lower(a), lower(b))],
  ]),
);

const lookup = fc
  .tuple(fc.constantFrom('', 'parent__'), fc.constantFrom(...Object.keys(KINDS)))
  .chain(([path, column]) =>
    fc
      .constantFrom('isnull', ...Object.keys({ ...MEANINGS, ...(column === 'name' && TEXT_MEANINGS) }))
      .chain((name) => {
        const one = KINDS[column];
        const value =
          {
            isnull: fc.boolean(),
            in: fc.array(one, { maxLength: 4 }),
            range: fc.tuple(one, one),
            exact: fc.option(one),
          }[name] ?? one;
        return value.map((given) => ({ path, column, name, given }));
      }),
  );
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    lookup,
    fc.record({ operator: fc.constantFrom('and', 'or', 'not'), left: tie('tree'), right: tie('tree') }),
  ),
}));

function holds(node, row) {
  if (node.operator === 'not') return !holds(node.left, row);
  if (node.operator)
    return [node.left, node.right][node.operator === 'and' ? 'every' : 'some']((side) => holds(side, row));
  const value = (node.path ? row.parent : row)?.[node.column] ?? null;
  if (node.name === 'isnull') return (value === null) === node.given;
  return value === null
    ? node.given === null
    : { ...TEXT_MEANINGS, ...MEANINGS }[node.name](value, node.given);
}

describe.each(DEVICES)('%s', (_, device) => {
  test('random filters agree with plain JavaScript', async () => {
    const { db, field, Q } = await openDb(device);
    const Item = db.model('item', {
      name: field.text({ null: true }),
      year: field.integer({ null: true }),
      price: field.float({ null: true }),
      parent: field.foreignKey('self', { null: true }),
    });
    const shape = fc.record(
      Object.fromEntries(Object.entries(KINDS).map(([name, kind]) => [name, fc.option(kind)])),
    );
    const rows = fc
      .sample(shape, { seed: 8, numRuns: 80 })
      .map((row, index) => ({ ...row, id: index + 1, parent_id: index % 4 ? index : null }));
    await Item.objects.bulkCreate(rows);
    const withParents = rows.map((row) => ({ ...row, parent: rows[row.parent_id - 1] }));
    const toQ = (node) =>
      node.operator
        ? toQ(node.left)[node.operator](toQ(node.right))
        : Q({ [`${node.path}${node.column}__${node.name}`]: node.given });

    await fc.assert(
      fc.asyncProperty(tree, tree, async (wanted, unwanted) => {
        const found = await Item.objects.filter(toQ(wanted)).exclude(toQ(unwanted)).all();
        expect(found.map(({ id }) => id)).toEqual(
          withParents.filter((row) => holds(wanted, row) && !holds(unwanted, row)).map(({ id }) => id),
        );
      }),
      { seed: 9, numRuns: 500 },
    );
  });

  test('a mistake is an error, never a wider query', async () => {
    const { db, field, Q } = await openDb(device);
    const Item = db.model('item', { name: field.text(), year: field.integer() });
    await Item.objects.create({ name: 'a', year: 1 });
    for (const [filter, message] of [
      [{ nmae: 'a' }, 'no field "nmae"'],
      [{ name__like: 'a' }, 'no lookup "like"'],
      [{ name: undefined }, 'undefined'],
      [{ year__in: [1, undefined] }, 'undefined'],
      [{ year__gt: null }, 'needs a whole number'],
      [{ year: '1' }, 'needs a whole number'],
      [{ name__isnull: 'no' }, 'true or false'],
      [Q.not({ name: undefined }), 'undefined'],
      [{ name__constructor: 'a' }, 'no lookup'],
    ]) {
      await expect(Item.objects.filter(filter).delete()).rejects.toMatchObject({
        name: 'QueryError',
        message: expect.stringContaining(message),
      });
    }
    expect(() => Item.objects.filter(undefined)).toThrow('a filter must be');
    expect(() => Item.objects.limit(undefined)).toThrow('whole number');
    await expect(Item.objects.orderBy('name; drop table item').all()).rejects.toThrow('no field');
    expect([await Item.objects.filter(Q.or()).delete(), await Item.objects.count()]).toEqual([0, 1]);
  });
});
