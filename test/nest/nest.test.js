const fc = require('fast-check');
const { PLATFORMS, start } = require('../support/app');

const family = { mainID: 123, mainName: 'Parent', first: 'Pat', last: 'Lee' };
const rows = [
  { ...family, childID: 1, childName: 'Billie', speed: 'Fast' },
  { ...family, childID: 2, childName: 'Jimmy', speed: 'Slow' },
];

describe.each(PLATFORMS)('%s', (platform) => {
  let app, nest, object, set, calc, extension, Parent, Child, Children;
  beforeEach(async () => {
    app = await start({ platform });
    ({ nest, object, set, calc, extension } = app.require('/nitinol/nest'));
    Parent = object({ id: 'mainID', name: 'mainName' });
    Child = object(
      { id: 'childID', speed: 'speed' },
      {
        name: 'Child',
        methods: {
          isFast() {
            return this.speed === 'Fast';
          },
        },
      },
    );
    Children = set('childID', Child, {
      name: 'Children',
      methods: {
        bySpeed(speed) {
          return this.copyReturn(this.filter((child) => child.speed === speed));
        },
      },
    });
  });

  test('a parent with its children, calculated fields, methods and an extension', () => {
    const shape = Parent.extend({
      kids: Children,
      full: calc(['first', 'last'], (a, b) => `${a} ${b}`),
      more: extension({ hello: () => 'hi' }),
    });
    const parent = nest(rows, shape);
    expect(JSON.parse(JSON.stringify(parent))).toEqual({
      id: 123,
      name: 'Parent',
      full: 'Pat Lee',
      more: {},
      kids: [
        { id: 1, speed: 'Fast' },
        { id: 2, speed: 'Slow' },
      ],
    });
    expect([
      parent.kids[0].isFast(),
      parent.kids.bySpeed('Slow').bySpeed('Slow').length,
      parent.more.hello(),
    ]).toEqual([true, 1, 'hi']);
    expect([parent.has('kids', 'Children'), parent.kids.has('Child'), parent.has('id', 'Child')]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('the same rows in another shape', () => {
    expect(
      nest(rows, set('childID', Child.extend({ parent: Parent }))).map(({ parent }) => parent.id),
    ).toEqual([123, 123]);
    expect(nest(rows, set(['mainID', 'childID'], 'childName'))).toEqual(['Billie', 'Jimmy']);
  });

  test('no match gives an empty set or null, and a wrong column is named', () => {
    expect(
      nest([{ ...family, childID: null, speed: null }], Parent.extend({ kids: Children, eldest: Child })),
    ).toEqual({ id: 123, name: 'Parent', kids: [], eldest: null });
    expect([nest([], Children), nest([], Parent)]).toEqual([[], null]);
    expect(() => nest(rows, set('childId', Child))).toThrow('no column "childId"');
  });

  test('enableDebug traces the sets', () => {
    app.require('/nitinol/nest').enableDebug();
    nest(rows, Children);
    expect(app.logs.map(({ message }) => message)).toEqual(
      [1, 2].map((number) => `nest: Children gains item ${number}, by childID`),
    );
  });

  test('any tree survives a join of sibling and nested sets, in one pass', () => {
    const ids = fc.uniqueArray(fc.nat(5), { maxLength: 3 });
    const some = (members) =>
      fc.uniqueArray(fc.record({ id: fc.nat(5), ...members }), { selector: ({ id }) => id, maxLength: 3 });
    const outer = (list, blank = null) => (list.length ? list : [blank]);
    const shape = set(
      'a',
      object({ id: 'a', tags: set('b', 'b'), kids: set('c', object({ id: 'c', toys: set('d', 'd') })) }),
    );
    fc.assert(
      fc.property(some({ tags: ids, kids: some({ toys: ids }) }), (tree) => {
        const joined = tree.flatMap(({ id: a, tags, kids }) =>
          outer(tags).flatMap((b) =>
            outer(kids, { id: null, toys: [] }).flatMap(({ id: c, toys }) =>
              outer(toys).map((d) => ({ a, b, c, d })),
            ),
          ),
        );
        expect(nest(joined.values(), shape)).toEqual(tree);
      }),
      { seed: 11, numRuns: 200 },
    );
  });
});
