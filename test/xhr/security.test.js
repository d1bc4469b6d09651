const { generate } = require('selfsigned');
const { DEVICES, failureOf, start } = require('../support/app');
const { reply, serve } = require('../support/server');

describe.each(DEVICES)('%s', (_, device) => {
  let xhr;
  beforeEach(async () => (xhr = (await start(device)).require('xhr')));
  const headers = {
    Authorization: 'secret',
    Cookie: 'secret',
    'X-Api-Key': 'secret',
    Accept: 'application/json',
  };

  test('credentials follow a redirect within the origin only', async () => {
    const other = await serve(() => ({}));
    const home = await serve(({ path }) =>
      reply(302, '', { Location: path === '/a/b/c' ? '../d?x=1' : other.url }),
    );
    const response = await xhr.get(`${home.url}/a/b/c`, {
      headers,
      beforeSend: (client) => client.setRequestHeader('X-Own', 'secret'),
    });
    expect(response.redirects).toEqual([302, 302]);
    expect(home.requests[1]).toMatchObject({
      url: '/a/d?x=1',
      headers: { authorization: 'secret', 'x-own': 'secret' },
    });
    expect(JSON.stringify(other.requests)).not.toContain('secret');
    expect(other.requests[0].headers.accept).toBe('application/json');
  });

  test('a body is resent within the origin, dropped by a 303, and never sent elsewhere', async () => {
    const other = await serve(() => ({}));
    const home = await serve(({ path, query }) =>
      path === '/' ? {} : reply(Number(path.slice(1)), '', { Location: query.to ?? '/' }),
    );
    await xhr.post(`${home.url}/307`, { a: 1 });
    await xhr.post(`${home.url}/303`, { a: 1 });
    expect([home.requests[1], home.requests[3]]).toMatchObject([
      { method: 'POST', json: { a: 1 } },
      { method: 'GET', text: '' },
    ]);
    await expect(xhr.post(`${home.url}/307`, { a: 1 }, { query: { to: other.url } })).rejects.toThrow(
      'another origin',
    );
    expect(other.requests).toEqual([]);
  });

  test('a redirect loop ends', async () => {
    const { url } = await serve(() => reply(302, '', { Location: '/' }));
    await expect(xhr.get(url)).rejects.toThrow('too many redirects');
  });

  test('certificates are checked unless the app opts out', async () => {
    const pair = await generate([{ name: 'commonName', value: 'localhost' }], {
      keySize: 2048,
      algorithm: 'sha256',
    });
    const { url, requests } = await serve(() => ({}), { key: pair.private, cert: pair.cert });
    expect((await failureOf(xhr.get(url, { retry: 0 }))).name).toBe('NetworkError');
    expect(requests).toEqual([]);
    expect((await xhr.get(url, { validatesSecureCertificate: false })).status).toBe(200);
  });
});
