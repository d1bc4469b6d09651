// A stand-in for version 1.1.1 of the JSON API plugin, on a site in Tokyo. It keeps the plugin's quirks.
const { page, reply } = require('./server');

const CATEGORIES = { 3: 'coast', 4: 'towns' };
const TAGS = { 7: 'rain', 8: 'sun' };
const AUTHORS = { 1: 'admin', 2: 'ann' };

const record = (id, type, title, more) => ({
  id,
  type,
  title,
  parent: 0,
  time: '2024-06-01T09:00:00',
  changed: '2024-06-02T10:30:00',
  ...more,
});

const RECORDS = [
  ...Array.from({ length: 120 }, (_, index) =>
    record(index + 1, 'post', `${index < 12 ? 'Ferry' : 'Walk'} ${index + 1}`, {
      category: 3 + (index % 2),
      tag: index % 3 ? 8 : 7,
      author: index < 6 ? 1 : 2,
      time: `2024-0${index < 2 ? 5 : 6}-01T09:00:00`,
    }),
  ),
  record(201, 'page', 'About'),
  record(202, 'page', 'Ferry times', { parent: 201 }),
  record(203, 'page', 'Winter', { parent: 202 }),
  record(204, 'page', 'Contact'),
  record(301, 'book', 'Tides'),
];

const idOf = (names, slug) => slug && Number(Object.keys(names).find((id) => names[id] === slug) ?? -1);
const ok = (body) => ({ status: 'ok', ...body });
const notFound = () => reply(404, { status: 'error', error: 'Not found.' });

function shown({ id, type, title, time, changed }, { include }) {
  // WordPress formats `date`. The plugin formats `modified` itself, and calls the local time UTC.
  const all = { type, title, date: `${time}+09:00`, modified: `${changed}+00:00` };
  const kept = Object.entries(all).filter(([name]) => !include || include.split(',').includes(name));
  return { id, ...Object.fromEntries(kept) };
}

/** Each method reads its own filter only. */
const FILTERS = {
  get_recent_posts: () => ({}),
  get_search_results: (query) => ({ s: query.search }),
  get_category_posts: (query) => ({ cat: query.category_id ?? idOf(CATEGORIES, query.category_slug) }),
  get_tag_posts: (query) => ({ tag: TAGS[query.tag_id] ?? query.tag_slug }),
  get_author_posts: (query) => ({ author: query.author_id ?? idOf(AUTHORS, query.author_slug) }),
  get_date_posts: (query) => ({ m: query.date.replace(/\D/g, '') }),
};

/** WordPress's public query variables count with every method. */
function list(query) {
  const vars = { ...FILTERS[query.json](query), ...query };
  const wanted = {
    category: vars.cat ?? idOf(CATEGORIES, vars.category_name),
    tag: idOf(TAGS, vars.tag),
    author: vars.author ?? idOf(AUTHORS, vars.author_name),
  };
  const type = vars.post_type ?? (vars.s ? undefined : 'post');
  const found = RECORDS.filter(
    (each) =>
      (!type || each.type === type) &&
      each.title.includes(vars.s ?? '') &&
      each.time.replace(/\D/g, '').startsWith(vars.m ?? '') &&
      Object.entries(wanted).every(([name, id]) => !id || each[name] === Number(id)),
  );
  const size = query.count === '-1' ? found.length : Number(query.count ?? 10);
  const posts = found.slice(((query.page ?? 1) - 1) * size).slice(0, size);
  return ok({ pages: Math.ceil(found.length / size), posts: posts.map((each) => shown(each, query)) });
}

/** Children are looked up by their parent's `type`, so there are none if `include` leaves that out. */
const pagesUnder = (parent, query) =>
  RECORDS.filter((each) => each.type === 'page' && each.parent === parent).map((each) => {
    const fields = shown(each, query);
    return { ...fields, ...(parent && { parent }), children: fields.type ? pagesUnder(each.id, query) : [] };
  });

/** A handler for `serve`. Without `rest`, the site is too old to have the REST API as well. */
const jsonApi =
  ({ rest = true } = {}) =>
  ({ query }) => {
    if (!query.json) {
      return rest && query.rest_route === '/wp/v2/types'
        ? { post: { rest_base: 'posts' }, book: { rest_base: 'books' } }
        : page(200, '<html>Home</html>');
    }
    if (query.json === 'get_page_index') return ok({ pages: pagesUnder(0, query) });
    if (FILTERS[query.json]) return list(query);
    const key = { get_post: 'post', get_page: 'page' }[query.json];
    const found = RECORDS.find(
      ({ id, type }) => id === Number(query.id) && type === (query.post_type ?? key),
    );
    return found ? ok({ [key]: shown(found, query) }) : notFound();
  };

module.exports = { jsonApi };
