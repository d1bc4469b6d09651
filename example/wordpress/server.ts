import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { loadNodeRuntime } from '@php-wasm/node';
import type { HTTPMethod, PHPRequestHandler } from '@php-wasm/universal';
import { bootWordPressAndRequestHandler } from '@wp-playground/wordpress';
import { answerParent, fill, forgetCompiled, openSite, type RunScript } from './php';
import { keepFilled, readFilled } from './filled-site';
import { rememberFolder, writeSiteFiles, type SiteFiles } from './site-files';

// Run by `startWordPress` as a process of its own, so that PHP never blocks the app.

const builds = path.join(__dirname, 'node_modules/@wp-playground/wordpress-builds/src');
const zip = (file: string): File => new File([fs.readFileSync(path.join(builds, file))], path.basename(file));

// PHP's opcode cache makes a request four times as fast. It needs a SAPI name that it knows.
const UNCACHED = '/internal/shared/uncached.txt';
const OPCODE_CACHE = {
  sapiName: 'cli-server',
  phpIniEntries: {
    'opcache.file_cache': '',
    'opcache.file_cache_only': '0',
    'opcache.validate_timestamps': '0',
    'opcache.file_update_protection': '0',
    'opcache.blacklist_filename': UNCACHED,
  },
  // These are written again while the site runs.
  createFiles: { [UNCACHED]: '/internal/eval.php\n/wordpress/wp-content/mu-plugins/\n' },
};

function boot(siteUrl: string, filled?: SiteFiles): Promise<PHPRequestHandler> {
  return bootWordPressAndRequestHandler({
    ...OPCODE_CACHE,
    siteUrl,
    createPhpRuntime: () => loadNodeRuntime('8.3', { emscriptenOptions: { processId: 1 } }),
    maxPhpInstances: 1,
    cookieStore: false,
    wordpressInstallMode: filled ? 'do-not-attempt-installing' : 'download-and-install',
    hooks: { beforeDatabaseSetup: (php) => filled && writeSiteFiles(php, filled) },
    wordPressZip: zip('wordpress/wp-6.5.zip'),
    sqliteIntegrationPluginZip: zip('sqlite-database-integration/sqlite-database-integration.zip'),
    // `local` allows application passwords over http.
    constants: { WP_ENVIRONMENT_TYPE: 'local', WP_HTTP_BLOCK_EXTERNAL: true, DISABLE_WP_CRON: true },
  });
}

async function serve(
  handler: PHPRequestHandler,
  request: http.IncomingMessage,
  body: Buffer,
  response: http.ServerResponse,
): Promise<void> {
  const reply = await handler.request({
    url: request.url ?? '/',
    method: request.method as HTTPMethod,
    headers: request.headers as Record<string, string>,
    body: new Uint8Array(body),
  });
  response.writeHead(reply.httpStatusCode, reply.headers).end(reply.bytes);
}

const server = http.createServer().listen(0, '127.0.0.1', async () => {
  const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const known = readFilled();
  const handler = await boot(site, known);
  const php = await handler.getPrimaryPhp();
  // There is one PHP, so requests take turns.
  let queue = Promise.resolve();
  const run: RunScript = (code) => {
    const printed = queue.then(async () => (await php.run({ code })).text);
    queue = printed.then(
      () => {},
      () => {},
    );
    return printed;
  };
  if (!known) {
    await fill(run, '/wordpress');
    keepFilled(php);
  }
  const restore = rememberFolder(php, '/wordpress');
  const announce = async (flags?: string[]): Promise<unknown> =>
    process.send?.({ site, auth: { username: 'admin', password: await openSite(run, '/wordpress', flags) } });
  server.keepAliveTimeout = 0;
  server.on('request', (request: http.IncomingMessage, response: http.ServerResponse) => {
    buffer(request).then(
      (body) =>
        (queue = queue
          .then(() => serve(handler, request, body, response))
          .catch((error) => void response.writeHead(500).end(String(error)))),
      () => response.destroy(),
    );
  });
  answerParent(run, '/wordpress');
  // The parent may ask for a new site in this process, which saves it most of a start.
  process.on('message', async ({ renewWith }: { renewWith?: string[] }) => {
    if (!renewWith) return;
    server.closeAllConnections();
    await queue;
    await forgetCompiled(run, restore());
    await announce(renewWith);
  });
  await announce();
});

process.on('disconnect', () => process.exit());
