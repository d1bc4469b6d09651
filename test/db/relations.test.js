const { PLATFORMS, defineModel } = require('../support/app');
const { openDb } = require('../support/db');

describe.each(PLATFORMS)('%s', (platform) => {
  async function library() {
    const { app, db, field, Q } = await openDb({ platform });
    const Author = db.model('author', { name: field.text() });
    const Book = db.model('book', {
      title: field.text(),
      year: field.integer({ null: true }),
      author: field.foreignKey(Author, { null: true, relatedName: 'books' }),
    });
    const author = await Author.objects.create({ name: 'a' });
    await author.books.bulkCreate([
      { title: 'X', year: 1 },
      { title: 'Y', year: 2 },
    ]);
    return { app, Author, Book, Q };
  }

  test('an "or" within one relation holds for the same related record as the rest of its filter', async () => {
    const { Author, Q } = await library();
    const count = (title) =>
      Author.objects.filter({ books__title: title }, Q({ books__year: 2 }).or({ books__year: 3 })).count();
    expect([await count('X'), await count('Y')]).toEqual([0, 1]);
  });

  test('a prefetched relation shows its own update and delete', async () => {
    const { Author } = await library();
    const [updated, emptied] = [
      await Author.objects.prefetch('books').get(),
      await Author.objects.prefetch('books').get(),
    ];
    await updated.books.update({ year: 9 });
    expect((await updated.books.all()).map(({ year }) => year)).toEqual([9, 9]);
    await emptied.books.delete();
    expect(await emptied.books.all()).toEqual([]);
  });

  test('a stored record takes the key of one that was saved after it was assigned, and can drop it', async () => {
    const { Author, Book } = await library();
    const [book, author] = [await Book.objects.first(), new Author({ name: 'b' })];
    book.author = author;
    await expect(book.save()).rejects.toThrow('not saved');
    await author.save();
    await book.save();
    expect((await Book.objects.first()).author_id).toBe(2);
    book.author_id = null;
    await book.save();
    expect((await Book.objects.first()).author_id).toBe(null);
  });

  test('an Alloy model may save a relation by its name', async () => {
    const { app, Book } = await library();
    const { Model } = defineModel(app, { config: { adapter: { type: 'orm' }, model: Book } });
    const model = await new Model().save({ title: 'Z', author: 1 });
    expect(model.toJSON()).toEqual({ id: 3, title: 'Z', year: null, author_id: 1 });
  });
});
