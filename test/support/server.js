const http = require('node:http');
const https = require('node:https');
const { buffer } = require('node:stream/consumers');
const { afterTest } = require('./cleanup');

class Reply {
  constructor(status, body, headers) {
    Object.assign(this, { status, body, headers });
  }
}

/** A string or Buffer is sent as it is, anything else as JSON. */
const reply = (status, body = '', headers = {}) => new Reply(status, body, headers);
const page = (status, body) => reply(status, body, { 'Content-Type': 'text/html' });

/** A loopback server. `handle` returns JSON, a `reply`, or undefined if it answers by itself or never. */
async function listen(handle, tls) {
  const requests = [];
  const server = (tls ? https : http).createServer(tls ?? {}, async (incoming, response) => {
    const bytes = await buffer(incoming).catch(() => undefined);
    if (!bytes) return;
    const { method, url, headers } = incoming;
    const text = bytes.toString();
    const query = Object.fromEntries(new URLSearchParams(url.split(/\?(.*)/)[1]));
    const json = text && /json/.test(headers['content-type']) ? JSON.parse(text) : undefined;
    const request = { method, url, path: url.split('?')[0], query, headers, bytes, text, json };
    requests.push(request);
    const result = await handle(request, response);
    if (result === undefined) return;
    const { status, body, headers: extra } = result instanceof Reply ? result : reply(200, result);
    const isJson = typeof body !== 'string' && !Buffer.isBuffer(body);
    response.writeHead(status, { ...(isJson && { 'Content-Type': 'application/json' }), ...extra });
    response.end(isJson ? JSON.stringify(body) : body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`,
    requests,
    log: () => requests.map(({ method, url }) => `${method} ${url}`),
    close: () => {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

async function serve(handle, tls) {
  const server = await listen(handle, tls);
  afterTest(server.close);
  return server;
}

/** Holds a reply back until the test calls `open`. */
function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return Object.assign(opened, { open });
}

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 10_000) throw new Error(`Never became true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
}

module.exports = { gate, listen, page, reply, serve, until };
