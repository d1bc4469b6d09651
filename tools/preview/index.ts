import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { findProject } from '../project';
import type { Command } from './protocol';
import { Session, type SessionOptions } from './session';
import { readSetup } from './setup';
import { watchSources } from './watch';

export interface PreviewOptions extends Partial<SessionOptions> {
  /** Default: any free one. */
  port?: number;
}

export interface Preview {
  url: string;
  close(): Promise<void>;
}

const PAGE_FILES: Record<string, [file: string, type: string]> = {
  '/': ['index.html', 'text/html'],
  '/page.js': ['page.js', 'text/javascript'],
  '/page.css': ['page.css', 'text/css'],
};

const HEADERS = {
  // A WebView's page inherits this policy, and brings its own styles.
  'Content-Security-Policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' http: https: data:; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

/** Runs an app in the simulator, and serves a page on loopback that draws it and sends gestures back. */
export async function startPreview(options: PreviewOptions = {}): Promise<Preview> {
  const project = findProject(options.project ?? '.');
  const setup = options.setup === undefined ? undefined : path.resolve(options.setup);
  // A wrong file ends the command. Once the preview runs, a wrong edit shows in the phone.
  if (setup) readSetup(setup);
  const token = randomUUID();
  const viewers = new Set<http.ServerResponse>();
  let published = '';

  const server = http.createServer();
  await new Promise<void>((resolve, reject) =>
    server.once('error', reject).listen(options.port ?? 0, '127.0.0.1', resolve),
  );
  const { port } = server.address() as AddressInfo;
  const dataDir = options.dataDir ?? fs.mkdtempSync(path.join(os.tmpdir(), 'nitinol-preview-'));
  const session = new Session({
    project,
    dataDir,
    platform: options.platform ?? 'android',
    properties: options.properties,
    online: options.online,
    setup,
  });

  async function publish(): Promise<void> {
    const message = viewers.size ? `data: ${JSON.stringify(await session.snapshot())}\n\n` : published;
    if (message !== published) for (const viewer of viewers) viewer.write(message);
    published = message;
  }

  async function serve(request: http.IncomingMessage, response: http.ServerResponse): Promise<unknown> {
    const { host = '', origin } = request.headers;
    const reply = (status: number, body: string | Buffer = '', type = 'text/plain', more = {}): unknown =>
      response.writeHead(status, { ...HEADERS, 'Content-Type': type, ...more }).end(body);
    // Another name for this address would be a foreign page that has rebound its own.
    if (![`127.0.0.1:${port}`, `localhost:${port}`].includes(host)) return reply(403, 'Unknown host');
    const { pathname, searchParams } = new URL(request.url ?? '', `http://${host}`);
    const isOwnPage = searchParams.get('token') === token;

    if (request.method === 'POST' && pathname === '/command') {
      if (!isOwnPage || origin !== `http://${host}`)
        return reply(403, 'Only the preview page may send gestures');
      await session.handle((await json(request)) as Command);
      await publish();
      return reply(204);
    }
    if (request.method !== 'GET') return reply(405);
    if (pathname === '/events') {
      if (!isOwnPage) return reply(403);
      viewers.add(
        response
          .writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' })
          .on('close', () => viewers.delete(response)),
      );
      published = '';
      return publish();
    }
    if (Object.hasOwn(PAGE_FILES, pathname)) {
      const [file, type] = PAGE_FILES[pathname];
      return reply(
        200,
        fs.readFileSync(path.join(__dirname, 'page', file), 'utf8').replace('{{token}}', token),
        `${type}; charset=utf-8`,
      );
    }
    const name = searchParams.get('name') ?? '';
    const kind = pathname.slice(1);
    const asset = isOwnPage && (kind === 'image' || kind === 'font') && session.assets?.[kind](name);
    return asset ? reply(200, asset.bytes, asset.type, { 'Content-Security-Policy': 'sandbox' }) : reply(404);
  }

  server.on('request', (request, response) =>
    serve(request, response).catch(() => response.writeHead(400).end()),
  );
  const stopWatching = watchSources(project, () => void session.restart(), setup);
  const timer = setInterval(() => void publish(), 100);
  await session.restart();

  return {
    url: `http://127.0.0.1:${port}/`,
    async close() {
      clearInterval(timer);
      stopWatching();
      server.closeAllConnections();
      server.close();
      await session.close();
      if (!options.dataDir) fs.rmSync(dataDir, { recursive: true, force: true });
    },
  };
}

/** Prints the address, and closes the preview at Ctrl+C or when the system asks the process to end. */
export async function runUntilStopped(preview: Preview): Promise<void> {
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  console.log(`The preview is at ${preview.url} (Ctrl+C stops it)`);
  await stopped;
  await preview.close();
}
