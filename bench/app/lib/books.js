// The same five columns through each API. This runs inside the app, so every case pays for the same bridge.
const { open, field } = require('/nitinol/db');
const { nest, object, set } = require('/nitinol/nest');
const joli = require('joli').connect('bench');

const Book = open('bench').model('book', {
  title: field.text(),
  author: field.text(),
  year: field.integer(),
  price: field.float(),
});
const joliBook = new joli.model({
  table: 'book',
  columns: { id: 'INTEGER PRIMARY KEY', title: 'TEXT', author: 'TEXT', year: 'INTEGER', price: 'REAL' },
});
const byAuthor = set(
  'author',
  object({ name: 'author', books: set('title', object({ title: 'title', year: 'year', price: 'price' })) }),
);

exports.rows = (count) =>
  Array.from({ length: count }, (_, index) => ({
    title: `Title ${index}`,
    author: `Author ${index >> 3}`,
    year: 1900 + (index % 120),
    price: index / 100,
  }));

exports.clear = () => {
  Alloy.createModel('stored');
  const db = Ti.Database.open('_alloy_');
  db.execute('delete from stored');
  db.close();
  return Book.objects.delete();
};

exports.cases = {
  'insert, Alloy sql': (rows) => rows.forEach((row) => Alloy.createModel('stored', row).save()),
  'insert, bulkCreate': (rows) => Book.objects.bulkCreate(rows),
  'read, by hand': () => {
    const results = joli.connection.database.execute('select id, title, author, year, price from book');
    const books = [];
    for (; results.isValidRow(); results.next()) {
      books.push({
        id: results.field(0),
        title: results.field(1),
        author: results.field(2),
        year: results.field(3),
        price: results.field(4),
      });
    }
    results.close();
    return books;
  },
  'read, ORM': () => Book.objects.all(),
  'read, joli': () => joliBook.all(),
  nest: (rows) => nest(rows, byAuthor),
};
