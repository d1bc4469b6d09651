const fs = require('node:fs');
const { start } = require('../../support/app');
const { afterTest, tempDir } = require('../../support/cleanup');
const { startProxy } = require('../../support/servers/proxy');
const { wordpressModel } = require('../../support/wordpress');

const SHOP = fs.readFileSync(require.resolve('../../support/wordpress-shop.php'), 'utf8');

const useSitePlugin = (wordpress) => beforeAll(() => wordpress.plugin(SHOP));

/** Adds PHP to the site's plugin until the test ends. */
function withPlugin(wordpress, code) {
  afterTest(() => wordpress.plugin(SHOP));
  return wordpress.plugin(`${SHOP}\n${code}`);
}

const paragraph = (text) => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`;

/** A post by the author, unless `fields` say otherwise. */
const newPost = (wordpress, fields) =>
  wordpress.ask('posts', { title: 'A post', author: wordpress.users.author, ...fields });

const stored = (wordpress, id, type = 'posts') => wordpress.ask(`${type}/${id}?context=edit`);

/** Returns a function that lists the records made from now on, oldest first. */
async function watchNew(wordpress, type = 'posts') {
  const status = { posts: '&status=any,trash', comments: '&status=all' }[type] ?? '';
  const newest = (count) =>
    wordpress.ask(`${type}?context=edit&orderby=id&order=desc&per_page=${count}${status}`);
  const [last] = await newest(1);
  return async () => (await newest(6)).filter(({ id }) => id > (last?.id ?? 0)).reverse();
}

/** An app of someone in `role`, behind a proxy. Each launch has `Model` and `Collection` for `options`. */
async function phoneOf(wordpress, role, options = {}) {
  const proxy = await startProxy(Number(new URL(wordpress.site).port));
  afterTest(() => proxy.clear().then(proxy.close));
  const auth =
    role === 'visitor' ? undefined : role === 'administrator' ? wordpress.auth : wordpress.authOf(role);
  const dataDir = tempDir();
  const phone = {
    proxy,
    define: (more) => wordpressModel(phone.app, { site: proxy.url, auth, offline: options.offline, ...more }),
    async launch(device) {
      phone.app?.kill();
      phone.app = await start({ dataDir, ...device });
      return Object.assign(phone, phone.define(options), { offline: phone.app.require('/nitinol/offline') });
    },
    edit: (id) => new phone.Model({ id }).fetch({ data: { context: 'edit' } }),
    writes: () => proxy.requests.filter(({ method }) => method !== 'GET'),

    /** Goes online, and sends what can be sent. */
    async sync() {
      phone.app.setOnline(true);
      await phone.offline.flush();
      await phone.app.idle();
      const { pending, failed } = await phone.offline.flush();
      return { pending, failed };
    },

    /** Tries once, with each write meeting `fault`: a verdict for the proxy, or a function that gives one. */
    async syncWith(fault) {
      proxy.intercept = (request) =>
        request.method === 'GET' ? undefined : typeof fault === 'function' ? fault(request) : fault;
      phone.app.setOnline(true);
      await phone.offline.flush();
      phone.app.setOnline(false);
      proxy.intercept = undefined;
    },
  };
  return phone.launch();
}

/** The same with offline models, and no network yet. */
async function offlinePhoneOf(wordpress, role, options) {
  const phone = await phoneOf(wordpress, role, { offline: true, ...options });
  phone.app.setOnline(false);
  return phone;
}

module.exports = {
  ALL_SENT: { pending: 0, failed: 0 },
  ONE_FAILED: { pending: 0, failed: 1 },
  LOST_REPLY: { dropReply: true },
  NEVER_ARRIVES: { dropRequest: true },
  newPost,
  offlinePhoneOf,
  paragraph,
  phoneOf,
  stored,
  useSitePlugin,
  watchNew,
  withPlugin,
};
