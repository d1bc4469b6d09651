const { DEVICES, collectGarbage, failureOf, start } = require('../support/app');
const { gate, page, reply, serve, until } = require('../support/server');

describe.each(DEVICES)('%s', (_, device) => {
  let app, xhr;
  beforeEach(async () => {
    app = await start(device);
    xhr = app.require('xhr');
  });

  /** The outcome, with the waits skipped. */
  async function outcome(promise) {
    const settled = promise.catch((error) => error);
    await app.idle();
    return settled;
  }

  test('callbacks get the text and the error, once, and no rejection is lost', async () => {
    const { url } = await serve(({ path }) => (path === '/page' ? page(200, '<html>') : reply(404, 'no')));
    const [success, error] = [jest.fn(), jest.fn()];
    xhr.send({ method: 'GET', url: `${url}/page`, success, error });
    xhr.send({ method: 'GET', url, success, error });
    xhr.send({ method: 'GET', url, success });
    await app.idle();
    expect(success.mock.calls).toEqual([['<html>', expect.objectContaining({ status: 200 })]]);
    expect(error.mock.calls).toEqual([
      [expect.objectContaining({ code: 404, error: expect.stringContaining('404') })],
    ]);
  });

  test('a callback that throws is an uncaught error, not a failed request', async () => {
    const { url } = await serve(() => ({}));
    const error = jest.fn();
    xhr.send({ url, error, success: () => JSON.parse('{') });
    await expect(app.idle()).rejects.toThrow('Uncaught error');
    expect(error).not.toHaveBeenCalled();
  });

  test('offline, timeout and abort are told apart', async () => {
    const { url, requests } = await serve(() => undefined);
    expect((await failureOf(xhr.get(url, { timeout: 30 }))).name).toBe('TimeoutError');
    const aborted = xhr.get(`${url}/abort`);
    await until(() => requests.some(({ path }) => path === '/abort'));
    aborted.abort();
    expect((await failureOf(aborted)).name).toBe('AbortError');
    app.setOnline(false);
    expect(await failureOf(xhr.get(url))).toMatchObject({ name: 'NetworkError', status: 0, text: '' });
    expect(app.alive()).toMatchObject({ requests: 0, timers: 0 });
  });

  test('the timeout is total, even while bytes trickle in', async () => {
    const { url } = await serve((_request, response) => {
      const timer = setInterval(() => response.write(' '), 5);
      response.on('close', () => clearInterval(timer));
    });
    expect((await failureOf(xhr.get(url, { timeout: 80 }))).name).toBe('TimeoutError');
  });

  test('a reply that breaks off is a network error', async () => {
    const { url } = await serve(
      (_request, response) =>
        void response.writeHead(200, { 'Content-Length': 99 }).write('[]', () => response.destroy()),
    );
    expect((await failureOf(xhr.get(url, { retry: 0 }))).name).toBe('NetworkError');
  });

  test('only idempotent requests are retried, twice, and only for passing faults', async () => {
    const { url, requests } = await serve(({ path }) => reply(Number(path.slice(1))));
    const attempts = async (method, status) => {
      requests.length = 0;
      await outcome(xhr.send({ method, url: `${url}/${status}` }));
      return requests.length;
    };
    expect([
      await attempts('GET', 503),
      await attempts('PUT', 500),
      await attempts('POST', 503),
      await attempts('PATCH', 503),
      await attempts('GET', 404),
    ]).toEqual([3, 3, 1, 1, 1]);
  });

  test('a short Retry-After is waited for, and a long one is passed on', async () => {
    const times = [];
    const { url } = await serve(({ path }) =>
      times.push(app.global.Date.now()) === 2 ? {} : reply(429, '', { 'Retry-After': path.slice(1) }),
    );
    expect((await outcome(xhr.get(`${url}/1`))).status).toBe(200);
    expect(times[1] - times[0]).toBeGreaterThanOrEqual(1000);
    expect((await outcome(xhr.get(`${url}/120`))).retryAfter).toBe(120_000);
    expect(times).toHaveLength(3);
  });

  test('an abort between attempts stops them', async () => {
    const { url, requests } = await serve(() => reply(503));
    const request = xhr.get(url, { retry: { delay: 20_000 } });
    await until(() => requests.length && !app.alive().requests);
    request.abort();
    await app.advance(60_000);
    expect(requests).toHaveLength(1);
  });

  test('many 401s renew the token once, even one that arrives after the renewal', async () => {
    const slow = gate();
    const { url } = await serve(async ({ path, headers }) => {
      if (path === '/token') return { token: 'new' };
      if (path === '/slow') await slow;
      return headers.authorization === 'new' ? { path } : reply(401);
    });
    let token = 'old';
    const unauthorized = jest.fn(async () => (token = (await api.post('/token')).data.token));
    const api = xhr.create({
      baseUrl: url,
      headers: { Authorization: () => token },
      hooks: { unauthorized },
    });
    const late = api.get('/slow');
    await Promise.all([api.get('/a'), api.post('/b', {}), api.get('/c')]);
    slow.open();
    expect((await late).status).toBe(200);
    expect(unauthorized).toHaveBeenCalledTimes(1);
  });

  test('a renewal that is itself refused fails the request', async () => {
    const { url, requests } = await serve(() => reply(401));
    const api = xhr.create({ baseUrl: url, hooks: { unauthorized: () => api.post('/token') } });
    expect((await failureOf(api.get('/a'))).status).toBe(401);
    expect(requests).toHaveLength(2);
  });

  test('a settled request lets go of its callbacks, even if its promise is kept', async () => {
    const { url } = await serve(({ path }) => reply(Number(path.slice(1))));
    const send = (status) => {
      const callback = () => {};
      return [
        new WeakRef(callback),
        xhr.get(`${url}/${status}`, { success: callback, error: callback, onProgress: callback }),
      ];
    };
    const kept = [send(200), send(404)];
    await app.idle();
    await collectGarbage();
    expect(kept.map(([callback]) => callback.deref())).toEqual([undefined, undefined]);
  });
});
