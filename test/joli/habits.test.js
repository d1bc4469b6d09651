const { PLATFORMS, start } = require('../support/app');

describe.each(PLATFORMS)('what apps of joli.js do, on %s', (platform) => {
  let joli, item;
  const select = () => new joli.query().select().from('item');
  const numbers = (records) => records.map(({ n }) => n);
  beforeEach(async () => {
    joli = (await start({ platform })).require('joli').connect('items');
    item = new joli.model({ table: 'item', columns: { id: 'INTEGER PRIMARY KEY', n: 'INTEGER' } });
    joli.models.initialize();
    for (const n of [3, 1, 2]) item.newRecord({ n }).save();
  });

  test('a condition may end in other clauses', () => {
    expect(numbers(select().where('n > ? order by n', 1).execute())).toEqual([2, 3]);
    expect(numbers(select().where('n in (select n from item limit 2) LIMIT ?;', 1).execute())).toEqual([3]);
    expect(numbers(select().groupBy('n').having('n > ? order by 2 desc', 1).execute())).toEqual([3, 2]);
  });

  test('one value fills every placeholder, and too short an array is named', () => {
    expect(numbers(select().where('n = ? or id = ?', 1).execute())).toEqual([3, 1]);
    expect(() => select().where('n = ? or id = ?', [1])).toThrow('2 placeholders');
  });

  test('undefined is saved as null', () => {
    const [first, second] = item.all();
    first.set('n', undefined);
    second.n = undefined;
    for (const record of [first, second]) record.save();
    expect([numbers(item.all()), second.isChanged()]).toEqual([[null, null, 2], false]);
  });

  test('model.save inserts and updates', () => {
    const id = item.save({ data: { n: 8 } });
    item.save({ data: { n: 9 }, originalData: { id: 1 } });
    expect([id, numbers(item.all())]).toEqual([4, [9, 1, 2, 8]]);
  });

  test('executeQuery runs SQL as the kind of its query', () => {
    expect(select().executeQuery('select * from item where n = 1')[0].isNew()).toBe(false);
    expect(select().executeQuery('select n from item limit 1', 'array')).toEqual([{ n: 3 }]);
    expect(select().count().executeQuery('select 0, count(*) as total from item')).toBe(3);
    expect(new joli.query().insertInto('item').executeQuery('insert into item (n) values (5)')).toBe(4);
  });

  test("joli.js's inner helpers say that they are gone", () => {
    expect(() => joli.typeValue(1)).toThrow('typeValue is not supported');
    expect(() => select().hydrate()).toThrow('hydrate is not supported');
  });
});
