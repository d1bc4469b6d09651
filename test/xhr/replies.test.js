const fc = require('fast-check');
const { DEVICES, failureOf, start } = require('../support/app');
const { page, reply, serve } = require('../support/server');

const JSON_TYPE = { 'Content-Type': 'application/json' };

describe.each(DEVICES)('%s', (_, device) => {
  let app, xhr, server, next;
  beforeEach(async () => {
    app = await start(device);
    xhr = app.require('xhr');
    server = await serve(() => next);
  });
  const get = (answer, options) => ((next = answer), xhr.get(server.url, { retry: 0, ...options }));

  test('a reply has its status, headers, text and data', async () => {
    const response = await get(reply(200, [1], { 'X-WP-Total': 26, Link: ['<a>', '<http://b>'] }));
    expect(response).toMatchObject({
      status: 200,
      text: '[1]',
      data: [1],
      headers: { 'x-wp-total': '26', link: '<a>, <http://b>' },
    });
    expect(response.headers).not.toHaveProperty('null');
    expect(await get(reply(204))).toMatchObject({ text: '', data: null });
    expect((await get(reply(200, 'see {"a":1}', { 'Content-Type': 'text/plain' }))).data).toBe('see {"a":1}');
  });

  test('binary replies, with progress', async () => {
    const onProgress = jest.fn();
    const { data } = await get(reply(200, Buffer.from([0, 255, 16]), { 'Content-Length': 3 }), {
      responseType: 'blob',
      onProgress,
    });
    expect(data.toBase64()).toBe('AP8Q');
    expect(onProgress).toHaveBeenLastCalledWith(1);
  });

  test('a byte-order mark is dropped', async () => {
    expect((await get(reply(200, '\uFEFF[{"id":1}]', JSON_TYPE))).data).toEqual([{ id: 1 }]);
  });

  test('PHP notices are skipped with a warning, and the POST is not repeated', async () => {
    next = page(201, '<b>Notice</b>: Undefined index [x] in a.php<br />{"id":7}');
    expect((await xhr.post(server.url, {})).data).toEqual({ id: 7 });
    expect(server.requests).toHaveLength(1);
    expect(app.logs).toEqual([{ level: 'warn', message: expect.stringContaining('debris') }]);
  });

  test('any JSON is found between any of the usual debris', async () => {
    const before = [
      '',
      '<br />\n<b>Warning</b>: offset [12345] of {closure} in <b>a.php</b><br />\n',
      'Deprecated: "x" in [a].php\n',
      'Array\n(\n [0] => 1\n)\n',
      '<!-- cache -->',
    ];
    const after = [
      '',
      '\n<!-- 0.3 s [hit] -->',
      '<script>track({"a":[1,2,3,4,5,6,7,8,9]})</script>',
      '\nNotice: index [0]',
    ];
    const value = fc.oneof(fc.array(fc.jsonValue()), fc.dictionary(fc.string(), fc.jsonValue()));
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...before),
        value,
        fc.constantFrom(...after),
        async (head, json, tail) => {
          const { data } = await get(reply(200, head + JSON.stringify(json) + tail, JSON_TYPE));
          expect(JSON.stringify(data)).toBe(JSON.stringify(json));
        },
      ),
      { seed: 2, numRuns: 200 },
    );
  });

  test.each([
    ['a Wi-Fi login', page(200, '<!DOCTYPE html><html><script>\n{"ok":true}\n</script></html>')],
    ['a bare fragment', page(200, '<h1>Log in</h1><p>Terms [1]</p>')],
    ['a page that claims to be JSON', reply(200, '<form>[]</form>', JSON_TYPE)],
    ['a cut-off list', reply(200, '[{"id":1},\n{"id":2}\n,{"id"', JSON_TYPE)],
    ['a fatal error', reply(200, 'Fatal error: offset [0]', JSON_TYPE)],
  ])('%s is no success', async (_name, answer) => {
    expect(await failureOf(get(answer))).toMatchObject({
      name: 'ParseError',
      status: 200,
      text: answer.body,
    });
  });

  test('a page can be asked for', async () => {
    expect((await get(page(200, '<html>'), { responseType: 'text' })).data).toBe('<html>');
  });

  test('an HTTP error carries the reply, and no credentials', async () => {
    next = reply(422, { message: 'bad' }, { 'X-A': 'b', 'Set-Cookie': 'secret' });
    const error = await failureOf(
      xhr.post(
        `${server.url}/a?key=secret`,
        { password: 'secret' },
        { headers: { Authorization: 'secret' } },
      ),
    );
    expect(error).toBeInstanceOf(xhr.HttpError);
    expect(error).toMatchObject({
      status: 422,
      data: { message: 'bad' },
      headers: { 'x-a': 'b' },
      request: { method: 'POST' },
    });
    expect(JSON.stringify(error) + error.stack).not.toContain('secret');
  });

  test('a reply that hides its size is never read while it grows, and is still held to maxSize', async () => {
    const chunked = await serve((_request, response) => {
      response.write('a'.repeat(1000));
      setTimeout(() => response.end('b'.repeat(1000)), 5);
    });
    expect((await xhr.get(chunked.url)).text).toHaveLength(2000);
    expect((await failureOf(xhr.get(chunked.url, { maxSize: 1500 }))).name).toBe('SizeError');
    await expect(app.idle()).resolves.toBeUndefined();
  });

  test.each([
    ['declares', { 'Content-Length': 2 ** 30 }],
    // iOS has no safe way to count the bytes that have come so far.
    ...(device.platform === 'android' ? [['hides', {}]] : []),
  ])('a huge reply that %s its size is refused before its end', async (_name, headers) => {
    const endless = await serve(
      (_request, response) => void response.writeHead(200, headers).write(Buffer.alloc(2000)),
    );
    expect((await failureOf(xhr.get(endless.url, { maxSize: 1000 }))).name).toBe('SizeError');
    expect(app.alive().requests).toBe(0);
  });

  test('the default limit is 32 MB', async () => {
    const huge = await serve(
      (_request, response) => void response.writeHead(200, { 'Content-Length': 2 ** 25 + 1 }).write('['),
    );
    await expect(xhr.get(huge.url)).rejects.toThrow('33554432 bytes');
  });
});
