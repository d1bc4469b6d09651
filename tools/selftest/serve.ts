import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

type Answer = (response: http.ServerResponse, request: http.IncomingMessage, body: Buffer) => unknown;

export interface SelfTestServer {
  address: string;
  close(): Promise<void>;
}

const MAX_BODY = 1024 * 1024;
const SLOW_REPLY = 4000;

function json(response: http.ServerResponse, status: number, value: unknown): void {
  const body = Buffer.from(JSON.stringify(value));
  response.writeHead(status, {
    'Content-Type': 'application/json; charset=utf-8',
    'Content-Length': body.length,
    'X-Content-Type-Options': 'nosniff',
    'X-Self-Test': 'yes',
  });
  response.end(body);
}

let counted = 0;

/** Fixed answers only: it reads no file, and repeats no header that could hold a credential. */
const ANSWERS: Record<string, Answer> = {
  '/hello': (response) => json(response, 200, { nitinol: 'selftest', text: 'Grüße ✓' }),
  '/echo': (response, { method, url, headers }, body) =>
    json(response, 200, {
      method,
      url,
      body: body.toString(),
      type: headers['content-type'],
      probe: headers['x-probe'],
      agent: headers['user-agent'],
    }),
  '/empty': (response) => response.writeHead(204).end(),
  '/refuse': (response) => json(response, 422, { reason: 'refused' }),
  '/redirect': (response) => response.writeHead(302, { Location: '/hello' }).end(),
  '/count': (response) => json(response.setHeader('Cache-Control', 'max-age=600'), 200, ++counted),
  '/bytes': (response) =>
    response
      .writeHead(200, { 'Content-Type': 'application/octet-stream', 'Content-Length': 200_000 })
      .end(Buffer.alloc(200_000, 0xfe)),
  '/drop': (response) => response.destroy(),
  '/slow': (response) => {
    const timer = setTimeout(() => json(response, 200, {}), SLOW_REPLY);
    response.on('close', () => clearTimeout(timer));
  },
};

function answer(request: http.IncomingMessage, response: http.ServerResponse): void {
  const chunks: Buffer[] = [];
  let size = 0;
  request.on('data', (chunk: Buffer) => (size += chunk.length) <= MAX_BODY && chunks.push(chunk));
  request.on('end', () => {
    const [route] = String(request.url).split('?');
    if (size > MAX_BODY) json(response, 413, { reason: 'The body is larger than 1 MB.' });
    else if (Object.hasOwn(ANSWERS, route)) ANSWERS[route](response, request, Buffer.concat(chunks));
    else json(response, 404, { reason: "This server answers only the self-test app's checks." });
  });
}

/** Answers the self-test's HTTP checks. */
export async function serveSelfTest({ host = '127.0.0.1', port = 0 } = {}): Promise<SelfTestServer> {
  // Node takes an empty host for every interface.
  if (!host.trim()) throw new Error("--host needs the address of one of this computer's interfaces.");
  const server = http.createServer(answer).listen(port, host);
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === 'EADDRINUSE' ? 'it is in use. Name another with --port' : error.message;
    throw new Error(`Cannot listen on ${host}, port ${port}: ${reason}.`);
  });
  return {
    address: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
