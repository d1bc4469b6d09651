const fc = require('fast-check');
const { DEVICES, start } = require('../support/app');
const { anyText } = require('../support/db');

describe.each(DEVICES)('%s', (_, device) => {
  let app, joli, human, city;
  const ID = 'INTEGER PRIMARY KEY AUTOINCREMENT';
  const firstNames = (records) => records.map((record) => record.first_name);

  beforeEach(async () => {
    app = await start(device);
    joli = app.require('joli').connect('people');
    const cityNamed = (name) => joli.models.get('city').findOneBy('name', name);
    human = new joli.model({
      table: 'human',
      columns: { id: ID, city_id: 'INTEGER', first_name: 'TEXT', last_name: 'TEXT', order: 'FLOAT' },
      methods: {
        countIn(name) {
          return this.count({ where: { 'city_id = ?': cityNamed(name).id } });
        },
      },
      objectMethods: {
        move(name) {
          this.set('city_id', cityNamed(name).id);
        },
      },
    });
    city = new joli.model({ table: 'city', columns: { id: 'INTEGER', name: 'TEXT' } });
    joli.models.initialize();
    for (const name of ['New York', 'Paris']) city.newRecord({ name }).save();
    for (const [first_name, last_name, city_id] of [
      ['John', 'Doe', 1],
      ['Ann', 'Smith', 2],
      ['Bo', 'Doe', 2],
    ])
      human.newRecord({ first_name, last_name, city_id }).save();
  });
  afterEach(() => expect(app.alive().resultSets).toBe(0));

  test('records, from newRecord or from the class, have their methods', () => {
    for (const record of [
      human.newRecord({ first_name: 'Jo' }),
      new joli.record(human).fromArray({ first_name: 'Jo' }),
    ]) {
      record.move('New York');
      expect([record.isNew(), record.save(), record.isNew(), record.isChanged()]).toEqual([
        true,
        true,
        false,
        false,
      ]);
      expect(human.findOneById(record.id).toArray()).toEqual({
        id: record.id,
        city_id: 1,
        first_name: 'Jo',
        last_name: null,
        order: null,
      });
    }
    expect([human.countIn('New York'), joli.models.get('human')]).toEqual([3, human]);
  });

  test('finders and criteria', () => {
    expect([
      firstNames(human.findBy('last_name', 'Doe')),
      firstNames(human.findById('2')),
      human.findOneById(9),
      human.exists(3),
      human.findBy('order', null).length,
    ]).toEqual([['John', 'Bo'], ['Ann'], false, true, 3]);
    expect(
      firstNames(human.all({ where: { 'city_id = ?': 2 }, order: ['last_name desc', 'order asc'] })),
    ).toEqual(['Ann', 'Bo']);
    expect(
      firstNames(human.all({ whereIn: { last_name: ['Doe', 'Smith'] }, order: 'id', limit: 1, offset: 2 })),
    ).toEqual(['Bo']);
  });

  test('queries: joins, ranges, groups, and the text for logs', () => {
    const query = new joli.query()
      .select('human.*')
      .from('human')
      .order(['last_name desc', 'first_name asc']);
    query
      .where('last_name LIKE ?', '%o%')
      .where('city.name = ?', 'Paris')
      .join('city', 'city.id', 'human.city_id');
    expect(firstNames(query.execute())).toEqual(['Bo']);
    expect(query.getQuery()).toBe(
      'select human.* from human left outer join city on city.id = human.city_id where last_name LIKE "%o%" and city.name = "Paris" order by last_name desc, first_name asc',
    );
    const humans = () => new joli.query().select().from('human');
    expect(
      firstNames(humans().where('id between ? and ?', [2, 3]).where('id = 1 or id = 3').execute()),
    ).toEqual(['Bo']);
    expect(humans().whereIn('last_name', ['Doe', 'Smith']).getQuery()).toBe(
      "select * from human where last_name in ('Doe', 'Smith')",
    );
    expect(
      humans()
        .select('last_name, COUNT(*) as count')
        .groupBy('last_name')
        .having('count(*) > ?', 1)
        .execute('array'),
    ).toEqual([{ last_name: 'Doe', count: 2 }]);
    const joined = () => humans().join('city', 'id', 'human.city_id').where('first_name = ?', 'Bo');
    expect([joined().execute()[0].id, joined().as('city').execute()[0].toArray()]).toEqual([
      3,
      { id: 2, name: 'Paris' },
    ]);
  });

  test('writing queries', () => {
    const query = () => new joli.query();
    expect(query().insertInto('human').values({ first_name: "O'Hara", order: 1 }).execute()).toBe(4);
    query().insertReplace('human').values({ id: 1, first_name: 'One' }).execute();
    query().replace('human').values({ id: 2, first_name: 'Two' }).execute();
    query()
      .update('human')
      .set({ last_name: '$&', 'city_id = id + 10': true })
      .where('order = ?', 1)
      .execute();
    query().destroy().from('human').where('id = ?', 3).execute();
    expect(human.all().map((each) => [each.first_name, each.last_name, each.city_id])).toEqual([
      ['One', null, null],
      ['Two', null, null],
      ["O'Hara", '$&', 14],
    ]);
  });

  test('an assigned field is saved, also in bulk, without a primary key, or after a partial select', () => {
    for (const person of human.findBy('first_name', 'John'))
      Object.assign(person, { last_name: 'SuperDoe' }).save();
    const ann = new joli.query()
      .select('id, first_name')
      .from('human')
      .where('id = ?', 2)
      .execute()[0]
      .fromArray({ first_name: 'Anna' });
    expect(ann.isChanged()).toBe(true);
    ann.save();
    expect(human.all({ limit: 2 }).map((each) => `${each.first_name} ${each.last_name}`)).toEqual([
      'John SuperDoe',
      'Anna Smith',
    ]);
    joli.connection.execute('insert into city (name) values ("Twin"), ("Twin")');
    Object.assign(city.findOneBy('name', 'Twin'), { name: 'Rome' }).save();
    expect(city.all().map(({ name }) => name)).toEqual(['New York', 'Paris', 'Rome', 'Twin']);
  });

  test('any text is stored and found exactly', () => {
    fc.assert(
      fc.property(fc.oneof(anyText, fc.constantFrom('last_name', 'id')), (text) => {
        const record = human.newRecord({ first_name: text });
        record.save();
        expect([
          firstNames(human.findBy('first_name', text)),
          human.count({ whereIn: { first_name: [text] } }),
        ]).toEqual([[text], 1]);
        record.destroy();
      }),
      { seed: 10, numRuns: 200 },
    );
  });

  test('nothing empties a table by accident', () => {
    const destroy = () => new joli.query().destroy().from('human');
    for (const call of [
      () => human.deleteRecords(),
      () => human.deleteRecords(null),
      () => human.newRecord().destroy(),
      () => destroy().where('id = ?'),
      () => destroy().where(''),
      () => destroy().whereIn('id'),
    ]) {
      expect(call).toThrow('joli:');
    }
    human.deleteRecords([]);
    destroy().whereIn('id', []).execute();
    human.deleteRecords('1');
    expect(human.count()).toBe(2);
    human.truncate();
    destroy().from('city').execute();
    expect([human.count(), city.count()]).toEqual([0, 0]);
  });

  test('transactions commit and roll back', () => {
    for (const [end, count] of [
      ['rollback', 3],
      ['commit', 4],
    ]) {
      const transaction = new joli.transaction('any');
      transaction.begin();
      human.newRecord().save();
      transaction[end]();
      expect(human.count()).toBe(count);
      expect(() => transaction.commit()).toThrow('already');
    }
  });

  test('reading costs two calls a row', () => {
    const callsOf = (limit, mode) => (
      app.resetCalls(),
      new joli.query().select().from('human').limit(limit).execute(mode),
      app.calls().total
    );
    for (const mode of ['object', 'array']) expect(callsOf(3, mode) - callsOf(2, mode)).toBe(2);
  });
});
