const { start } = require('../support/app');

describe.each(['0.9.2', '1.6.0'])('Backbone %s', (backbone) => {
  let app, createMap, map;
  beforeEach(async () => {
    app = await start({ backbone });
    ({ createMap, map } = app.require('/nitinol/mapper'));
  });

  test('members map by name, by rule or not at all, and falsy values are kept', () => {
    createMap('a', 'b')
      .forMember('constant', false)
      .forMember('renamed', function () {
        this.mapFrom('zero');
      })
      .forMember('computed', ({ zero }) => zero * 2)
      .forMember('ignored', function () {
        this.ignore();
      });
    const target = { empty: 1, called: 1, constant: 1, renamed: 1, computed: 1, ignored: 1 };
    const source = { zero: 0, empty: '', called: () => null, ignored: 2, extra: 2 };
    expect(map('a', 'b', source, target)).toBe(target);
    expect(target).toEqual({ empty: '', called: null, constant: false, renamed: 0, computed: 0, ignored: 1 });
    expect(map('a', 'b', source, target, true).called()).toBeNull();
  });

  test('arrays are filled in place, from a factory or a class', () => {
    class Named {
      name = '';
    }
    for (const Item of [Named, () => ({ name: '' })]) {
      createMap('a', Item);
      const target = ['old'];
      map('a', Item, [{ name: 'x' }, { name: 'y' }], target);
      expect(target).toEqual([{ name: 'x' }, { name: 'y' }]);
    }
  });

  test('a mapping that no longer fits names the member and changes nothing', () => {
    createMap('a', 'b');
    createMap('a', 'c').forMember('gone', 1);
    createMap('a', 'd').forMember('one', function () {
      return this.mapFrom('old');
    });
    const target = { one: 0, two: 0 };
    expect(() => map('a', 'b', { one: 1 }, target)).toThrow('a to b: the source has no "two"');
    expect(() => map('a', 'c', { one: 1, two: 1 }, target)).toThrow('the destination has no "gone"');
    expect(() => map('a', 'd', {}, target)).toThrow('no "old", for "one"');
    expect(() => map('b', 'a', {}, {})).toThrow('no map from b to a');
    expect(() => map('a', 'b', [], target)).toThrow('between a list and a single object');
    expect(() => map('a', 'b', false, target)).toThrow('needs an object');
    expect(target).toEqual({ one: 0, two: 0 });
  });

  test('from a Backbone model, through ORM and joli records, to a Backbone model', async () => {
    const { Model, Collection } = app.Alloy.Backbone;
    const { open, field } = app.require('/nitinol/db');
    const Book = open('db').model('book', { title: field.text(), pages: field.integer() });
    const joli = app.require('joli').connect('joli');
    const books = new joli.model({
      table: 'book',
      columns: { id: 'INTEGER PRIMARY KEY', title: 'TEXT', pages: 'INTEGER' },
    });
    joli.models.initialize();
    createMap('book', 'book');
    createMap('book', Book);

    const values = { id: 4, title: '', pages: 0 };
    await Book.objects.bulkCreate(map('book', Book, new Collection([values])));
    map('book', 'book', await Book.objects.first(), books.newRecord()).save();
    const [model, listener] = [new Model(), jest.fn()];
    map('book', 'book', books.findOneById(4), model.on('change', listener));
    expect([model.toJSON(), listener.mock.calls.length]).toEqual([values, 1]);
  });
});
