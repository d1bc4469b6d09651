const { DEVICES } = require('../support/app');
const { openDb } = require('../support/db');

describe.each(DEVICES)('%s', (_, device) => {
  let app, db, field, Language, Author, Book, en, de, carroll;
  const titles = async (set) => (await set.all()).map(({ title }) => title);

  beforeEach(async () => {
    ({ app, db, field } = await openDb(device));
    Language = db.model(
      'language',
      { name: field.text({ maxLength: 50 }), shortcut: field.text({ maxLength: 5, primaryKey: true }) },
      { table: 'languages' },
    );
    Book = db.model(
      'book',
      {
        title: field.text({ unique: true }),
        year: field.integer({ null: true }),
        type: field.integer({
          choices: [
            [1, 'Book'],
            [2, 'Flyer'],
          ],
          default: 1,
        }),
        extra: field.json({ default: [] }),
        author: field.foreignKey('author', { relatedName: 'books', null: true }),
        languages: field.manyToMany(Language, { relatedName: 'books' }),
      },
      {
        methods: {
          toString() {
            return `${this.title} (${this.year})`;
          },
        },
      },
    );
    Author = db.model('author', { name: field.text() });
    [en, de] = [
      new Language({ name: 'English', shortcut: 'en' }),
      new Language({ name: 'German', shortcut: 'de' }),
    ];
    carroll = new Author({ name: 'Carroll' });
    // Not awaited: calls run in the order made.
    for (const record of [en, de, carroll]) record.save();
    new Book({ title: 'Alice', year: 1865, author: carroll, languages: [en, de] }).save();
    await Book.objects.bulkCreate([
      { title: 'Snark', year: 1876, author: carroll, languages: ['en'] },
      { title: 'Beowulf' },
    ]);
  });

  test('records are read, changed, saved and deleted', async () => {
    const [book] = await Book.objects.filter({ author__name__exact: 'Carroll' }).all();
    book.languages.set([en]);
    book.title = 'Ecila';
    expect(await book.save()).toBe(book);
    expect(String(await Book.objects.get({ pk: book.id }))).toBe('Ecila (1865)');
    expect(await book.languages.all()).toEqual([{ name: 'English', shortcut: 'en' }]);
    await Book.objects.filter({ id: book.id }).update({ year: 1 });
    expect((await book.refresh()).year).toBe(1);
    const stale = await Book.objects.get({ pk: book.id });
    await book.delete();
    await expect(stale.save()).rejects.toThrow('has been deleted');
    expect(await titles(en.books)).toEqual(['Snark']);
  });

  test('query sets are lazy and immutable', async () => {
    app.resetCalls();
    const ordered = Book.objects.orderBy('-year', 'title');
    const narrowed = ordered.exclude({ year: 1865 });
    expect([app.calls().total, narrowed.clone().toSql().params]).toEqual([0, [1865]]);
    expect([await titles(ordered), await titles(narrowed), await titles(ordered.offset(1).limit(1))]).toEqual(
      [['Snark', 'Alice', 'Beowulf'], ['Snark', 'Beowulf'], ['Alice']],
    );
    expect([
      await ordered.limit(2).count(),
      await ordered.offset(3).exists(),
      await ordered.offset(3).first(),
    ]).toEqual([2, false, null]);
    expect([await ordered.limit(1).delete(), await titles(Book.objects.orderBy('author__name'))]).toEqual([
      1,
      ['Beowulf', 'Alice'],
    ]);
  });

  test('get tells none from many, and aggregates skip nulls', async () => {
    const { objects } = Book;
    await expect(objects.get({ year: 1 })).rejects.toBeInstanceOf(Book.DoesNotExist);
    await expect(objects.get({ author: carroll })).rejects.toBeInstanceOf(Book.MultipleObjectsReturned);
    expect(
      await Promise.all([
        objects.sum('year'),
        objects.avg('year'),
        objects.min('title'),
        objects.max('year'),
        objects.filter({ year: 1 }).sum('year'),
      ]),
    ).toEqual([3741, 1870.5, 'Alice', 1876, null]);
  });

  test('validation names the field, and a failed bulk write stores nothing', async () => {
    expect([new Book({ title: 'a' }).validate(), new Book().validate()]).toEqual([
      true,
      'book.title is required',
    ]);
    for (const [values, name, field] of [
      [{ title: 'b', type: 3 }, 'ValidationError', 'type'],
      [{ title: 'b', year: 1.5 }, 'ValidationError', 'year'],
      [{ title: 'b', extra: { at: new Date() } }, 'ValidationError', 'extra'],
      [{ title: 'b', yeer: 1 }, 'ValidationError', 'yeer'],
      [{ title: 'b', author: new Author() }, 'ValidationError', 'author'],
      [{ title: 'Alice' }, 'IntegrityError', 'title'],
      [{ title: 'a' }, 'IntegrityError', 'title'],
      [{ title: 'b', author: 99 }, 'IntegrityError', 'author'],
      [{ title: 'b', languages: ['xx'] }, 'IntegrityError', 'languages'],
    ]) {
      await expect(Book.objects.bulkCreate([{ title: 'a' }, values])).rejects.toMatchObject({ name, field });
    }
    await expect(Book.objects.update({ title: 'same' })).rejects.toMatchObject({ field: 'title' });
    await expect(Language.objects.create({ name: 'x', shortcut: 'too long' })).rejects.toThrow(
      'language.shortcut must be at most 5',
    );
    expect(await Book.objects.count()).toBe(3);
  });

  test('fields describe themselves, and defaults are not shared', () => {
    const { type } = Book.getFields();
    expect([
      type.getParams().default,
      type.validate(3),
      field.date().toSql(new Date(5)),
      field.boolean().toJs(1),
    ]).toEqual([1, 'must be one of 1, 2', 5, true]);
    new Book().extra.push(1);
    expect(new Book().extra).toEqual([]);
    expect(() => field.text({ maxlength: 5 })).toThrow('no field option "maxlength"');
  });

  test('relations load lazily and change from either end', async () => {
    const book = await Book.objects.get({ title: 'Beowulf' });
    expect(await book.author.get()).toBeNull();
    await book.author.set(carroll);
    expect(await titles(carroll.books)).toEqual(['Alice', 'Snark', 'Beowulf']);
    await carroll.books.remove(book);
    await de.books.add(book, book);
    await book.save();
    await carroll.books.create({ title: 'Sylvie' });
    await book.languages.create({ name: 'Old English', shortcut: 'ang' });
    await book.languages.remove('de');
    expect([
      await titles(carroll.books.filter({ year: null })),
      (await book.languages.all()).map(({ pk }) => pk),
    ]).toEqual([['Sylvie'], ['ang']]);
    expect((await (await Book.objects.first()).author.get()).name).toBe('Carroll');
  });

  test("lookups across to-many relations have Django's meaning", async () => {
    const names = async (set) => (await set.all()).map(({ name }) => name);
    expect(await names(Author.objects.filter({ books__title: 'Alice', books__year: 1876 }))).toEqual([]);
    expect(
      await names(Author.objects.filter({ books__title: 'Alice' }).filter({ books__year: 1876 })),
    ).toEqual(['Carroll']);
    expect(await names(Author.objects.exclude({ books__title: 'Alice', books__year: 1876 }))).toEqual([]);
    expect(
      await names(Language.objects.filter({ books__author__name: 'Carroll', books__year__gt: 1870 })),
    ).toEqual(['English']);
    expect([
      await titles(Book.objects.filter({ languages__isnull: true })),
      await titles(Book.objects.exclude({ languages: de })),
    ]).toEqual([['Beowulf'], ['Snark', 'Beowulf']]);
  });

  test('prefetch takes the same queries for 3 books as for 300', async () => {
    const load = async () => {
      app.resetCalls();
      const books = await Book.objects.prefetch('author__books', 'languages').all();
      for (const book of books) await Promise.all([book.author.get(), book.languages.all()]);
      return [app.calls().byName['Ti.Database.DB.execute'], books[0]];
    };
    const [few, alice] = await load();
    expect(alice.toJSON()).toMatchObject({
      author: { books: [{ title: 'Alice' }, { title: 'Snark' }] },
      languages: [{ shortcut: 'de' }, { shortcut: 'en' }],
    });
    await Book.objects.bulkCreate(
      Array.from({ length: 297 }, (_, index) => ({ title: `No. ${index}`, author: carroll })),
    );
    expect([few, (await load())[0]]).toEqual([5, 5]);
  });

  test('a delete is refused while something refers to the record, unless the key says otherwise', async () => {
    await expect(carroll.delete()).rejects.toThrow('while book.author_id refers to it');
    const Note = db.model('note', {
      book: field.foreignKey(Book, { onDelete: 'cascade' }),
      by: field.foreignKey(Author, { onDelete: 'setNull', null: true }),
    });
    const reader = await Author.objects.create({ name: 'Reader' });
    const note = await Note.objects.create({ book: 1, by: reader });
    await reader.delete();
    expect((await note.refresh()).by_id).toBeNull();
    await Book.objects.delete();
    expect([await Note.objects.count(), await Language.objects.count()]).toEqual([0, 2]);
  });
});
