// A real WordPress as the oracle's server.
const fs = require('node:fs');
const { exchange, startProxy } = require('../../../support/servers/proxy');
const { startSite } = require('../../../support/wordpress');

const source = (file) => fs.readFileSync(require.resolve(file), 'utf8');

/** The proxy turns the network's bearer token into the author's password, as a token plugin would sign them in. */
async function startWordPressServer(name = 'debian') {
  const wordpress = await startSite(name);
  // Without `offline`, a second comment within 15 seconds would be refused.
  await wordpress.plugin(
    `${source('../../../support/wordpress-shop.php')}\nadd_filter('wp_is_comment_flood', '__return_false', 99);`,
  );
  const { username, password } = wordpress.authOf('author');
  const authorization = `Basic ${btoa(`${username}:${password}`)}`;
  const port = Number(new URL(wordpress.site).port);
  const proxy = await startProxy(port, (request) =>
    exchange(port, { ...request, headers: { ...request.headers, authorization } }),
  );
  const closeProxy = proxy.close;
  const author = wordpress.users.author;
  const run = (file, given) =>
    wordpress.php(`$author = ${author};
      $given = json_decode(base64_decode('${Buffer.from(JSON.stringify(given)).toString('base64')}'), true);
      ${source(file).replace('<?php', '')}`);

  return Object.assign(proxy, {
    author,
    pictures: (await wordpress.ask('media?per_page=2')).map(({ id }) => id),
    shortTimeout: 3000,
    reset: proxy.clear,
    fill: (before) => run('./fill.php', before),
    dump: () => run('./dump.php', null),
    close: () => closeProxy().then(wordpress.stop),
  });
}

module.exports = { startWordPressServer };
