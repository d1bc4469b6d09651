const http = require('node:http');
const { buffer } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');
const { listen, reply } = require('../server');

/** These describe one connection, and a replaced body outdates them. */
const PER_HOP = ['connection', 'keep-alive', 'content-length', 'transfer-encoding', 'accept-encoding'];
const passedOn = (headers = {}) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !PER_HOP.includes(name.toLowerCase())));

/** One request to a port on loopback. A body that is no string or Buffer goes as JSON. */
async function exchange(port, { method = 'GET', url, headers, body = '' }) {
  const isJson = typeof body !== 'string' && !Buffer.isBuffer(body);
  const sent = Buffer.from(isJson ? JSON.stringify(body) : body);
  const allHeaders = {
    ...passedOn(headers),
    ...(isJson && { 'content-type': 'application/json' }),
    'content-length': sent.length,
  };
  const incoming = await new Promise((resolve, reject) =>
    http
      .request({ host: '127.0.0.1', port, method, path: url, headers: allHeaders, agent: false }, resolve)
      .on('error', reject)
      .end(sent),
  );
  const bytes = await buffer(incoming);
  const json = bytes.length && /json/.test(incoming.headers['content-type']) ? JSON.parse(bytes) : undefined;
  return { status: incoming.statusCode, headers: passedOn(incoming.headers), body: bytes, json };
}

const waitFor = (delay) => (typeof delay === 'number' ? sleep(delay) : delay);

/**
 * A proxy before `port`. It keeps the Host header, so the server's links lead back through it.
 *
 * Set `proxy.intercept` to a function of `{ method, url, path, query, headers, text, json, bytes }`. It returns
 * nothing to let the request pass, or any of these, which apply in this order:
 * - `delayRequest`: milliseconds, or a promise to wait for.
 * - `dropRequest: true` cuts the connection, and the server sees nothing.
 * - `answer: { status, body, headers }` is the reply, and the server sees nothing.
 * - `replaceRequest: { method, url, headers, body }` replaces the parts that it names.
 * - `delayReply`: milliseconds, or a promise to wait for.
 * - `dropReply: true` cuts the connection after the server has done the work.
 * - `replaceReply: { status, body, headers }`, or a function of the real reply that returns one.
 *
 * Each of `proxy.requests` that has reached the server holds the real reply as `reply`. With
 * `proxy.oneAtATime`, the server finishes each request before it sees the next. `exchangeWith` stands in for the port.
 */
async function startProxy(port, exchangeWith = (request) => exchange(port, request)) {
  const atServer = new Set();
  let round = 0;

  async function forward(request, replacement) {
    const { method, url, headers, bytes } = request;
    const send = () => exchangeWith({ method, url, headers, body: bytes, ...replacement });
    const exchanging = proxy.oneAtATime ? Promise.allSettled(atServer).then(send) : send();
    atServer.add(exchanging);
    request.reply = await exchanging.finally(() => atServer.delete(exchanging));
    return request.reply;
  }

  const proxy = await listen(async (request, response) => {
    const arrivedIn = round;
    const cut = () => void response.destroy();
    const send = ({ status = 200, body, headers }) => reply(status, body, passedOn(headers));
    const verdict = (await proxy.intercept?.(request)) ?? {};
    await waitFor(verdict.delayRequest);
    if (verdict.dropRequest || arrivedIn !== round) return cut();
    if (verdict.answer) return send(verdict.answer);
    const real = await forward(request, verdict.replaceRequest);
    await waitFor(verdict.delayReply);
    if (verdict.dropReply) return cut();
    const { replaceReply = real } = verdict;
    return send(typeof replaceReply === 'function' ? await replaceReply(real) : replaceReply);
  });

  /** Forgets the log and the interceptor. A request that is still held back never reaches the server. */
  proxy.clear = async () => {
    round++;
    proxy.intercept = undefined;
    proxy.requests.length = 0;
    await Promise.allSettled(atServer);
  };
  return proxy;
}

module.exports = { exchange, startProxy };
