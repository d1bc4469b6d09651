// Scripts of an author's day. Every step is one that WordPress accepts when it is sent at once.
const TITLES = ['Notes', 'Q&A', 'A <b>bold</b> claim', `It's "x < 5" -- or not...`, '&amp; 😀'];
const TAGS = ['Rain', 'Sun & wind', 'Été', 'Night'];
const STEPS = 10;

const block = (name, html) => `<!-- wp:${name} -->\n${html}\n<!-- /wp:${name} -->`;

/**
 * A step names a record by its `tag`: a post's `meta.isbn`, a tag's name, a picture's title or a comment's first
 * word. Its `after` holds the status of each post that the user then expects.
 */
function script(random, { pictures }) {
  const statuses = {};
  const [tags, uploads] = [[], []];
  let steps = [];
  let counter = 0;

  const add = (step) => steps.push({ ...step, after: { ...statuses } });
  const anyPost = () => random.pick(Object.keys(statuses));
  const image = (id) =>
    block('image', `<figure class="wp-block-image"><img class="wp-image-${id}" /></figure>`);
  const piece = () =>
    random.pick([
      block('paragraph', `<p>Line ${++counter} &amp; more</p>`),
      block('gallery', `<figure class="wp-block-gallery">${pictures.map(image).join('')}</figure>`),
      `[gallery ids="${pictures}"]`,
      `Fish & chips :) ${counter}`,
    ]);

  const values = {
    title: () => random.pick(TITLES),
    // WordPress rewrites the last of these for an author.
    content: () => piece() + random.pick(['', '', ' if x < 5 and y > 3', '<script>go()</script>']),
    excerpt: () => `Short & sweet ${++counter}`,
    status: () => random.pick(['draft', 'publish', 'publish', 'pending', 'private']),
    stock: () => ++counter,
    tags: () => tags.filter(() => random.chance(0.6)),
    picture: () => random.pick([...uploads, ...pictures, 0]),
  };
  const valuesOf = (names) => Object.fromEntries(names.map((name) => [name, values[name]()]));

  function edit(tag, fields) {
    // The first post stays published, because the list of its comments is compared.
    if (tag === 'p1' && fields.status) fields.status = 'publish';
    statuses[tag] = fields.status ?? statuses[tag];
    add({ action: 'edit', model: 'posts', tag, fields, copied: random.chance(0.25) });
  }

  const moves = {
    createPost(optional = ['excerpt', 'stock', 'tags', 'picture'].filter(() => random.chance(0.35))) {
      const tag = `p${++counter}`;
      // No two dates are equal, so a list has only one right order.
      const date = new Date(Date.UTC(2020, random.below(12), 1, 20, counter)).toISOString();
      const fields = { date, ...valuesOf(['title', 'content', 'status', ...optional]) };
      if (tag === 'p1') fields.status = 'publish';
      statuses[tag] = fields.status;
      add({ action: 'create', model: 'posts', tag, fields });
    },
    edit: () => edit(anyPost(), valuesOf([0, 1].map(() => random.pick(Object.keys(values))))),
    appendTwice() {
      const tag = anyPost();
      for (let times = 0; times < 2; times++) edit(tag, { append: `\n${piece()}\nEnd ${++counter}.` });
    },
    createTag() {
      const name = random.pick(TAGS.filter((each) => !tags.includes(each)));
      if (!name) return;
      tags.push(name);
      add({ action: 'create', model: 'tags', tag: name, fields: { name } });
    },
    tagWithNew() {
      moves.createTag();
      edit(anyPost(), { tags: [...tags] });
    },
    featureNew() {
      const tag = `photo${++counter}`;
      uploads.push(tag);
      add({ action: 'upload', model: 'media', tag, fields: { caption: values.excerpt() } });
      edit(anyPost(), { picture: tag });
    },
    comment() {
      const [post, tag] = [anyPost(), `c${++counter}`];
      if (statuses[post] !== 'publish') edit(post, { status: 'publish' });
      const content = `${tag} ${random.pick(['Thanks :)', 'This & that', '<em>Yes</em> -- "quite"'])}`;
      add({ action: 'create', model: 'comments', tag, fields: { post, content } });
    },
    trash() {
      const tag = anyPost();
      if (tag === 'p1') return;
      delete statuses[tag];
      add({ action: 'destroy', model: 'posts', tag });
    },
    refetch: () => add({ action: 'refetch' }),
  };
  const weighted = [...Object.keys(moves), 'createPost', 'edit', 'edit'];

  for (let times = 0; times < 3; times++) moves.createPost([]);
  moves.createTag();
  const before = steps.map(({ model, tag, fields }) => ({ model, tag, fields }));
  const start = { ...statuses };

  steps = [];
  while (steps.length < STEPS) moves[random.pick(weighted)]();
  return { before, start, steps };
}

module.exports = { script };
