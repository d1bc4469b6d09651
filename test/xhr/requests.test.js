const fc = require('fast-check');
const { DEVICES, failureOf, start } = require('../support/app');
const { serve } = require('../support/server');

describe.each(DEVICES)('%s', (_, device) => {
  let app, xhr, url, requests;
  beforeEach(async () => {
    app = await start(device);
    xhr = app.require('xhr');
    ({ url, requests } = await serve(() => ({ ok: true })));
  });

  test('both names give one module', () => {
    expect(app.require('/nitinol/xhr')).toBe(xhr);
  });

  test('each method sends JSON, nulls and nesting included', async () => {
    const data = { a: null, b: { c: ['é', 2] } };
    for (const method of ['post', 'put', 'patch']) await xhr[method](url, data);
    await xhr.send({ method: 'post', url, data });
    await xhr.delete(url);
    expect(requests.map(({ method, json }) => [method, json])).toEqual([
      ['POST', data],
      ['PUT', data],
      ['PATCH', data],
      ['POST', data],
      ['DELETE', undefined],
    ]);
  });

  test('queries nest, and data on a GET joins them', async () => {
    await xhr.get(`${url}/a b?x=[1]#part`, {
      query: { user: { token: 'a&b=%20' }, ids: [1, 2], skip: undefined, at: new Date(0) },
      data: { rows: [{ n: 0 }] },
    });
    expect(requests[0].url).toBe(
      '/a%20b?x=%5B1%5D&user%5Btoken%5D=a%26b%3D%2520&ids%5B%5D=1&ids%5B%5D=2&at=1970-01-01T00%3A00%3A00.000Z&rows%5B0%5D%5Bn%5D=0',
    );
    expect(requests[0].text).toBe('');
  });

  test('any text survives a query and a form', async () => {
    await fc.assert(
      fc.asyncProperty(fc.string({ unit: 'binary' }), async (text) => {
        await xhr.post(url, { a: { b: text } }, { query: { q: text }, bodyType: 'form' });
        const last = requests.at(-1);
        expect([last.query.q, new URLSearchParams(last.text).get('a[b]')]).toEqual([text, text]);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test('multipart works with a file and without one', async () => {
    const file = app.Ti.Utils.base64decode('AP8Q');
    await xhr.post(url, { file, meta: { tags: ['a', 'b'] } });
    await xhr.post(url, { note: 'é\r\n' }, { bodyType: 'multipart' });
    const [first, second] = await Promise.all(
      requests.map(({ bytes, headers }) => new Response(bytes, { headers }).formData()),
    );
    expect([...new Uint8Array(await first.get('file').arrayBuffer())]).toEqual([0, 255, 16]);
    expect([first.get('meta[tags][1]'), second.get('note')]).toEqual(['b', 'é\r\n']);
  });

  test('a client has a base URL, and headers that are asked for each time', async () => {
    let token = 1;
    const api = xhr.create({
      baseUrl: `${url}/v1/`,
      headers: { Authorization: async () => `T${token++}`, 'X-A': 'default', 'User-Agent': 'Mine' },
    });
    await api.get('/one', { headers: { 'x-a': 'own' } });
    await api.get('two', { headers: { 'X-A': null } });
    expect(
      requests.map(({ path, headers }) => [
        path,
        headers.authorization,
        headers['x-a'],
        headers['user-agent'],
      ]),
    ).toEqual([
      ['/v1/one', 'T1', 'own', 'Mine'],
      ['/v1/two', 'T2', undefined, 'Mine'],
    ]);
  });

  test('methodOverride names the method in a header or in the query', async () => {
    await xhr.delete(url, { data: { why: 'x' }, methodOverride: 'header' });
    await xhr.put(url, {}, { methodOverride: 'query' });
    expect(requests).toMatchObject([
      { method: 'POST', json: { why: 'x' }, headers: { 'x-http-method-override': 'DELETE' } },
      { method: 'POST', url: '/?_method=PUT' },
    ]);
  });

  test('bad input is refused by name, and nothing is sent', async () => {
    const broken = await failureOf(xhr.get(url, { headers: { Authorization: 'secret\r\nX-Evil: 1' } }));
    expect(broken.message).toBe('xhr: the value of the header "authorization" has a line break');
    await expect(xhr.delete(url, { data: { a: 1 } })).rejects.toThrow('Android drops the body');
    await expect(xhr.get('/relative')).rejects.toThrow('must start with http');
    await expect(xhr.send()).rejects.toThrow('must start with http');
    expect(requests).toEqual([]);
  });
});
