// The world of an author on a real WordPress: posts, tags, comments and pictures.
const fs = require('node:fs');
const { writeProject } = require('../../../support/project');
const { TYPES } = require('./calls');
const { offlineUser } = require('./offline-user');
const { onlineUser } = require('./online-user');
const { script } = require('./script');

const modelFile = (type) => [
  `models/${type}.js`,
  `exports.definition = require('/definitions').own().${type};`,
];

const writeApp = (folder) =>
  writeProject(
    folder,
    {
      'lib/definitions.js': fs.readFileSync(require.resolve('./definitions')),
      ...Object.fromEntries(TYPES.map(modelFile)),
    },
    ['wordpress', 'offline'],
  );

const settings = (random, { url, author, pictures }) => ({
  site: url,
  author,
  pictures,
  serverWins: random.chance(0.5),
});

const existing = new WeakMap();

function prepare(server, { before }) {
  existing.set(
    server,
    before.map(({ tag }) => tag),
  );
  return server.fill(
    before.map(({ model, tag, fields }) => ({ model, fields: { ...fields, meta: { isbn: tag } } })),
  );
}

/** A post that is made and trashed offline is rightly never sent, so only older posts count in the trash. */
async function dump(server) {
  const held = await server.dump();
  return { ...held, trash: held.trash.filter((tag) => existing.get(server).includes(tag)) };
}

module.exports = { dump, offlineUser, onlineUser, prepare, script, settings, writeApp };
