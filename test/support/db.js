const fc = require('fast-check');
const { start } = require('./app');

async function openDb(device, options) {
  const app = await start(device);
  const orm = app.require('/nitinol/db');
  return { app, ...orm, db: orm.open('library', options) };
}

/** Any UTF-16 at all, with extra weight on what SQL, GLOB and the bridges treat specially. */
const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({
    unit: fc.constantFrom(
      ...`'"\`?$%_*[]^-\\;5.0e `,
      '\0',
      '\uFEFF',
      '\uD800',
      '\uDC00',
      '\uFDD0',
      '\u{F0000}',
      'null',
      '--',
    ),
    size: 'medium',
  }),
);

module.exports = { anyText, openDb };
