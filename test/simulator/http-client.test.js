const { PLATFORMS, start } = require('../support/app');
const { reply, serve } = require('../support/server');

function request(app, method, url, { data, headers = [], ...props } = {}) {
  return new Promise((resolve) => {
    const client = app.Ti.Network.createHTTPClient({
      onload: (event) => resolve({ client, event, callback: 'onload' }),
      onerror: (event) => resolve({ client, event, callback: 'onerror' }),
      ...props,
    });
    client.open(method, url);
    for (const header of headers) client.setRequestHeader(...header);
    client.send(data);
  });
}

describe.each(PLATFORMS)('%s', (platform) => {
  const on = (android, ios) => (platform === 'android' ? android : ios);
  let app;
  beforeEach(async () => (app = await start({ platform })));

  test('statuses, empty bodies and missing headers', async () => {
    const { url } = await serve(({ path }) => reply(Number(path.slice(1))));
    expect(await request(app, 'GET', `${url}/404`)).toMatchObject({
      callback: 'onerror',
      event: { code: 404 },
    });
    const { client, event } = await request(app, 'GET', `${url}/204`);
    expect([event.code, client.responseText, client.getResponseHeader('x')]).toEqual(
      on([0, '', ''], [0, undefined, undefined]),
    );
    expect(client.getAllResponseHeaders().startsWith('null:HTTP/1.1 204')).toBe(on(true, false));
  });

  test('offline', async () => {
    const { url, requests } = await serve(() => ({}));
    app.setOnline(false);
    const { client, event } = await request(app, 'GET', url);
    expect([event.code, client.readyState, client.responseText]).toEqual(
      on([-1, 1, ''], [-1009, 4, event.error]),
    );
    expect(requests).toEqual([]);
  });

  test('bodies are mangled as on the device', async () => {
    const { url, requests } = await serve(() => ({}));
    await request(app, 'POST', url, { data: { a: 1, none: null, nested: { b: 2 } } });
    await request(app, 'DELETE', url, {
      data: 'gone',
      headers: [
        ['X-A', '1'],
        ['X-A', '2'],
      ],
    });
    expect(requests.map(({ text }) => text)).toEqual(on(['a=1', ''], ['{"b":2}', 'gone']));
    expect(requests[1].headers['x-a']).toBe('1, 2');
  });

  test('a redirect leaks as on the device', async () => {
    const other = await serve(() => ({}));
    const { url } = await serve(() => reply(303, '', { Location: other.url }));
    await request(app, 'POST', url, { data: 'secret', headers: [['Authorization', 'x']] });
    const [{ method, text, headers }] = other.requests;
    expect([method, text, headers.authorization]).toEqual(
      on(['GET', '', undefined], ['POST', 'secret', 'x']),
    );
  });

  test('abort() calls nothing back', async () => {
    const { url } = await serve(() => ({}));
    const callback = jest.fn();
    const client = app.Ti.Network.createHTTPClient({ onload: callback, onerror: callback });
    client.open('GET', url);
    client.send();
    client.abort();
    await app.idle();
    expect(callback).not.toHaveBeenCalled();
  });
});
