// Debian's WordPress with a MariaDB and a PHP of its own. It is forked, and speaks as example/wordpress/server.ts does.
const { execFileSync, spawn } = require('node:child_process');
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { answerParent, fill, openSite } = require('../../example/wordpress/php.ts');

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'nitinol-wordpress-'));
const [root, data, socket] = ['site', 'data', 'socket'].map((name) => path.join(folder, name));
const servers = [];

process.on('exit', () => {
  for (const server of servers) server.kill('SIGKILL');
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});
for (const event of ['disconnect', 'SIGTERM', 'SIGINT', 'SIGHUP']) process.on(event, () => process.exit());

/** Starts a server, and resolves with the match once its log says `ready`. */
function launch(command, args, ready) {
  const server = spawn(command, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  servers.push(server);
  return new Promise((resolve, reject) => {
    let log = '';
    server.stderr.on('data', function read(chunk) {
      const match = ready.exec((log += chunk));
      if (!match) return;
      server.stderr.off('data', read).resume();
      resolve(match);
    });
    server.once('error', reject).once('exit', () => reject(new Error(`${command} stopped: ${log}`)));
  });
}

function startDatabase() {
  fs.mkdirSync(path.join(data, 'wordpress'), { recursive: true });
  // Without grant tables there is nothing to install first. Only this user can enter the socket's folder.
  const options = [
    'no-defaults',
    `datadir=${data}`,
    `socket=${socket}`,
    `user=${os.userInfo().username}`,
    'skip-networking',
    'skip-grant-tables',
    'innodb-log-file-size=8M',
    'innodb-flush-method=nosync',
    'innodb-flush-log-at-trx-commit=0',
    'innodb-file-per-table=0',
    'innodb-stats-persistent=0',
  ];
  return launch(
    '/usr/sbin/mariadbd',
    options.map((option) => `--${option}`),
    /ready for connections/,
  );
}

async function startPhp() {
  execFileSync('cp', ['-RLp', '/usr/share/wordpress', root]);
  const settings = ['output_buffering=0', 'opcache.revalidate_freq=0', 'sendmail_path=/bin/true'];
  const args = [...settings.flatMap((setting) => ['-d', setting]), '-q', '-S', '127.0.0.1:0', '-t', root];
  return (await launch('php', args, /\((http:\/\/127\.0\.0\.1:\d+)\) started/))[1];
}

function configure(site) {
  const constants = {
    DB_NAME: 'wordpress',
    DB_USER: 'root',
    DB_PASSWORD: '',
    DB_HOST: `localhost:${socket}`,
    DB_CHARSET: 'utf8mb4',
    WP_HOME: site,
    WP_SITEURL: site,
    // `local` allows application passwords over http.
    WP_ENVIRONMENT_TYPE: 'local',
    WP_HTTP_BLOCK_EXTERNAL: true,
    DISABLE_WP_CRON: true,
  };
  const lines = Object.entries(constants).map(
    ([name, value]) => `define('${name}', ${JSON.stringify(value)});`,
  );
  fs.writeFileSync(
    path.join(root, 'wp-config.php'),
    `<?php\n${lines.join('\n')}\n$table_prefix = 'wp_';\nrequire_once ABSPATH . 'wp-settings.php';\n`,
  );
}

/** Scripts go through the server, which has WordPress compiled already. Each is a file for one request. */
const runnerOn = (site) => async (script) => {
  const name = `${randomUUID()}.php`;
  fs.writeFileSync(path.join(root, name), script);
  try {
    const response = await fetch(`${site}/${name}`, { redirect: 'manual' });
    const printed = await response.text();
    if (!response.ok) throw new Error(`PHP failed with status ${response.status}: ${printed}`);
    return printed;
  } finally {
    fs.rmSync(path.join(root, name));
  }
};

async function main() {
  const [, site] = await Promise.all([startDatabase(), startPhp()]);
  configure(site);
  const run = runnerOn(site);
  await run(`<?php
    define('WP_INSTALLING', true);
    require 'wp-load.php';
    require 'wp-admin/includes/upgrade.php';
    add_filter('pre_http_request', fn () => new WP_Error('blocked'));
    wp_install('Field Notes', 'admin', 'admin@example.org', false, '', 'password');`);
  await fill(run, root);
  const password = await openSite(run, root);
  answerParent(run, root);
  process.send({ site, auth: { username: 'admin', password } });
}

void main();
