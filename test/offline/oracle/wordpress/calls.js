// The calls that a step stands for. Both runs make them through this file, so they cannot drift apart.
const { fileIn } = require('../../../support/servers/files');

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';
const TYPES = ['posts', 'tags', 'comments', 'media'];

/** The tag by which a script knows this record. */
const tagOf = (type, model) =>
  ({
    posts: () => model.get('meta')?.isbn,
    tags: () => model.get('name'),
    comments: () => /c\d+/.exec(model.get('content'))?.[0],
    media: () => model.get('title'),
  })[type]();

/** `classes` has a `Model` and a `Collection` for each type. `idOf` gives the id of a tag. */
function callsOf({ app, settings, classes, idOf, queue }) {
  const inApp = (value) => app.global.JSON.parse(JSON.stringify(value));

  function attributesOf(model, { model: type, action, tag, fields }) {
    const { append, date, picture, post, stock, tags, ...attributes } = fields;
    if (append) attributes.content = model.get('contentRaw') + append;
    if (picture !== undefined)
      attributes.featured_media = typeof picture === 'string' ? idOf(picture) : picture;
    if (post) attributes.post = idOf(post);
    if (tags) attributes.tags = tags.map(idOf);
    if (type === 'posts' && action === 'create') attributes.meta = { isbn: tag, stock };
    else if (stock) attributes.meta = { ...model.get('meta'), stock };
    return Object.assign(inApp(attributes), date && { date: new app.global.Date(date) });
  }

  async function perform(model, step) {
    if (step.action === 'destroy') return void (await model.destroy());
    if (step.action !== 'upload') return void (await model.save(attributesOf(model, step)));
    const file = fileIn(app, `${step.tag}.png`, PIXEL);
    await model.upload(file, inApp({ title: step.tag, ...step.fields }), inApp({ queue }));
    file.deleteFile();
  }

  function listOf(name) {
    const { author } = settings;
    const [type, data] = {
      posts: () => ['posts', { author, status: 'publish,draft,pending,private', context: 'edit' }],
      feed: () => ['posts', {}],
      tags: () => ['tags', {}],
      media: () => ['media', { author }],
      comments: () => ['comments', {}],
      thread: () => ['comments', { post: idOf('p1') }],
    }[name]();
    const collection = new classes[type].Collection();
    return { name, type, collection, fetch: () => collection.fetch(inApp({ data })) };
  }

  return { attributesOf, listOf, perform };
}

/** Rendered bodies are left out, because a gallery's markup differs at each request. */
const SHOWN = 'id title excerpt name caption status meta featured_media image terms authorName post'.split(
  ' ',
);

function rowsOf({ name, type, collection }) {
  const shown = {
    posts: [...SHOWN, 'date', 'titleRaw', 'contentRaw'],
    feed: [...SHOWN, 'date'],
    thread: [...SHOWN, 'content'],
  };
  const rows = collection.models.map((model) => ({
    ...Object.fromEntries((shown[name] ?? SHOWN).map((field) => [field, model.get(field)])),
    tags: model.get('tags')?.slice().sort(),
  }));
  // Comments and pictures of the same second have no one order.
  return type === 'comments' || type === 'media' ? rows.sort((one, other) => one.id - other.id) : rows;
}

module.exports = { TYPES, callsOf, rowsOf, tagOf };
