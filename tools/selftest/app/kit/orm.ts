import { rejection, same, type Check, type Native } from '../run/check';
import type { Probe } from '../run/probe';
import { db } from './parts';

let library: Native;

/** The models, with empty tables. */
async function emptyLibrary(): Promise<Native> {
  if (!library) {
    const { open, field } = db();
    const database = open('selftest-orm');
    const Author = database.model('author', { name: field.text({ unique: true }) });
    const Book = database.model('book', {
      title: field.text(),
      count: field.integer({ null: true }),
      price: field.float({ null: true }),
      read: field.boolean({ default: false }),
      due: field.date({ null: true }),
      extra: field.json({ null: true }),
      cover: field.blob({ null: true }),
      author: field.foreignKey(Author, { null: true, relatedName: 'books', onDelete: 'cascade' }),
    });
    library = { database, Author, Book };
  }
  await library.Book.objects.delete();
  await library.Author.objects.delete();
  return library;
}

const check = (title: string, run: (models: Native, probe: Probe) => Promise<void>): Check => ({
  title,
  members: [],
  run: async (probe) => run(await emptyLibrary(), probe),
});

export const ormChecks: Check[] = [
  check('The ORM gives every kind of value back', async ({ Book }) => {
    const plain = {
      title: 'It\'s "5.0" ? 😀 \u0000 end',
      count: Number.MAX_SAFE_INTEGER,
      price: 0.1 + 0.2,
      read: true,
      extra: { list: [1, null, 'é'] },
    };
    const cover = Ti.Utils.base64decode('AP8QgA==');
    const { pk } = await Book.objects.create({ ...plain, cover, due: new Date(1_700_000_000_123) });
    const book = await Book.objects.get({ id: pk });
    same(Object.fromEntries(Object.keys(plain).map((name) => [name, book[name]])), plain);
    same([book.due.getTime(), Ti.Utils.base64encode(book.cover).text], [1_700_000_000_123, 'AP8QgA==']);
  }),

  check('The ORM filters, joins and sums', async ({ Author, Book }) => {
    const author = await Author.objects.create({ name: 'Émile' });
    const counts = Array.from({ length: 1200 }, (_, count) => count);
    await Book.objects.bulkCreate(
      counts.map((count) => ({ title: String(count), count, author: count < 3 ? author : null })),
    );
    const found = {
      many: await Book.objects.filter({ count__in: counts.slice(100) }).count(),
      text: await Book.objects.filter({ title: '5' }).count(),
      orphans: await Book.objects.filter({ author__isnull: true }).count(),
      sum: await Book.objects.filter({ author__name__iexact: 'éMILE' }).sum('count'),
    };
    same(found, { many: 1100, text: 1, orphans: 1197, sum: 3 });
    await author.delete();
    same(await Book.objects.count(), 1197);
  }),

  check('The ORM names a broken constraint, and rolls back only the inner transaction', async (models) => {
    const { database, Author } = models;
    await database.transaction(async (outer: Native) => {
      await Author.objects.create({ name: 'Kept' });
      const inner = (): Promise<void> =>
        database.transaction(async () => {
          await Author.objects.create({ name: 'Undone' });
          await Author.objects.create({ name: 'Kept' });
        });
      same((await rejection(outer.run(inner))).name, 'IntegrityError');
    });
    same(
      (await Author.objects.all()).map(({ name }: Native) => name),
      ['Kept'],
    );
  }),
];
