const fc = require('fast-check');
const { PLATFORMS, failureOf, makeProject, start } = require('../support/app');
const { gate, reply, serve, until } = require('../support/server');

const project = makeProject({ 'controllers/index.js': "require('alloy/moment'); $.index.open();" });

const typed = (type, body, status = 200) => reply(status, body, type ? { 'Content-Type': type } : {});
const json = (text) => typed('application/json', text);
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

describe.each(PLATFORMS)('%s', (platform) => {
  async function setUp(handle = () => ({})) {
    const [app, server] = [await start({ platform, project }), await serve(handle)];
    return { app, server, url: server.url, xhr: app.require('xhr'), last: () => server.requests.at(-1) };
  }

  describe('what is sent', () => {
    test("a collection, a model and Alloy's moment go as their toJSON", async () => {
      const { app, xhr, url, last } = await setUp();
      const { Collection, Model } = app.require('/alloy/backbone');
      const since = app.require('/alloy/moment')(0);
      await xhr.post(url, { lines: new Collection([{ n: 1 }]) }, { query: { since } });
      expect([last().text, last().query]).toEqual([
        '{"lines":[{"n":1}]}',
        { since: '1970-01-01T00:00:00.000Z' },
      ]);
      await xhr.get(url, { query: new Model({ a: 1 }) });
      expect(last().url).toBe('/?a=1');
    });

    test('a body, a query and a form all hold what JSON.stringify sees', async () => {
      const { xhr, url, last } = await setUp();
      const odd = [
        undefined,
        NaN,
        Infinity,
        () => 1,
        Symbol('s'),
        new Date(0),
        new Date(NaN),
        Object(5),
        Object('s'),
      ];
      const { value } = fc.letrec((tie) => ({
        value: fc.oneof(
          { maxDepth: 3 },
          fc.oneof(fc.constantFrom(null, true, ...odd), fc.integer(), fc.string()),
          fc.array(tie('value'), { maxLength: 3 }),
          fc.dictionary(fc.constantFrom('a', 'b', 'getTime'), tie('value')),
          tie('value').map((inner) => ({ hidden: 1, toJSON: () => inner })),
        ),
      }));
      const sent = async (data) => {
        await xhr.post(url, data, { query: data });
        const { text, url: query } = last();
        await xhr.post(url, data, { bodyType: 'form' });
        const form = last().text;
        await xhr.post(url, data, { bodyType: 'multipart' });
        return { text, query, form, parts: last().text.replace(/--[\w-]{36,}/g, '') };
      };
      await fc.assert(
        fc.asyncProperty(fc.record({ x: value, y: value }), async (data) => {
          const text = JSON.stringify(data);
          expect(await sent(data)).toEqual({ ...(await sent(JSON.parse(text))), text });
        }),
        { seed: 11, numRuns: 25 },
      );
    });

    test('a cycle and excess depth are refused by name, and a shared value is no cycle', async () => {
      const { xhr, url, server } = await setUp();
      const [cycle, shared] = [{}, { a: 1 }];
      cycle.self = [cycle];
      const endless = { toJSON: () => ({ more: endless }) };
      for (const [data, message] of [
        [cycle, /circular/],
        [endless, /circular/],
        [JSON.parse(nested(2000)), /1000 levels/],
      ]) {
        expect((await failureOf(xhr.post(url, data))).message).toMatch(message);
        expect((await failureOf(xhr.create({ query: { data } }).get(url))).message).toMatch(message);
      }
      await xhr.post(url, [shared, shared]);
      await xhr.post(url, JSON.parse(nested(1000)));
      expect(server.requests).toHaveLength(2);
    });

    test.each([
      [{ key: 'k' }, 'a=1', 'key=k&a=1'],
      ['key=k', { a: 1 }, 'key=k&a=1'],
      ['key=k', undefined, 'key=k'],
      ['?key=k', 'a=1', 'key=k&a=1'],
      ['a=0&ab=1&c[d]=1', { a: 1, c: undefined }, 'ab=1&a=1'],
      [{ ids: [1, 2], b: 1 }, { ids: [3] }, 'b=1&ids%5B%5D=3'],
    ])("a client's query %j and a call's %j are joined", async (shared, query, expected) => {
      const { xhr, url, last } = await setUp();
      await xhr.create({ query: shared }).create().get(url, { query });
      expect(last().url).toBe(`/?${expected}`);
    });

    test.each([
      [undefined, 'ids[]=1&ids[]=2'],
      ['repeat', 'ids=1&ids=2'],
      ['comma', 'ids=1,2'],
      ['indices', 'ids[0]=1&ids[1]=2'],
    ])('arrayFormat %s', async (arrayFormat, expected) => {
      const { xhr, url, last } = await setUp();
      const data = { ids: [1, 2] };
      await xhr.post(url, data, { query: data, bodyType: 'form', arrayFormat });
      expect([last().url, last().text].map(decodeURIComponent)).toEqual([`/?${expected}`, expected]);
    });

    test('repeated names survive beside a file, and an unknown format is refused', async () => {
      const { app, xhr, url, last } = await setUp();
      const file = app.Ti.Utils.base64decode('aGk=');
      await xhr.post(url, { file, tags: ['a', 'b'] }, { arrayFormat: 'repeat' });
      expect(last().text.match(/name="tags"/g)).toHaveLength(2);
      expect((await failureOf(xhr.get(url, { query: { a: [1] }, arrayFormat: 'csv' }))).message).toMatch(
        /arrayFormat must be/,
      );
    });
  });

  describe('numbers', () => {
    test('one that would be rounded arrives as a string, and goes back as it came', async () => {
      let text;
      const { xhr, url, last } = await setUp(() => json(text));
      const big = fc
        .bigInt({ min: 2n ** 53n, max: 10n ** 30n })
        .filter((digits) => `${Number(digits)}` !== `${digits}`);
      const inexact = fc.oneof(
        big.map(String),
        big.map((digits) => `-${digits}`),
        big.map((digits) => `0.1234567${digits}1`),
        fc.constantFrom('1e400', '1.5E-400'),
      );
      const float = fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((number) => number + 0);
      await fc.assert(
        fc.asyncProperty(inexact, float, async (digits, number) => {
          text = `{"id":${digits},"id_str":"${digits}","all":[${digits},${number}],"note":"\\":${digits},"}`;
          const { data } = await xhr.get(url);
          expect(data).toEqual({ id: digits, id_str: digits, all: [digits, number], note: `":${digits},` });
          await xhr.put(url, data);
          expect(last().text).toBe(text);
        }),
        { seed: 11, numRuns: 40 },
      );
    });

    test("an id stays a number as a foreign key, and a user's digits stay text", async () => {
      const { xhr, url, last } = await setUp(() => json('{"id":9007199254740993,"lat":0.10000000000000001}'));
      const { id, lat } = (await xhr.get(url)).data;
      await xhr.post(url, { project_id: id, title: id, lat }, { query: { id } });
      expect([last().text, last().query.id]).toEqual([`{"project_id":${id},"title":"${id}","lat":0.1}`, id]);
    });
  });

  describe('replies', () => {
    const rss = '<?xml version="1.0"?><rss><![CDATA[<!DOCTYPE html><html></html>]]></rss>';
    test.each([
      ['text/plain', '1.10'],
      ['text/plain', 'true'],
      ['text/plain', '"quoted"'],
      ['text/html', '007'],
      ['', 'null'],
      ['text/markdown', 'Start with <html>.'],
      ['application/rss+xml', rss],
      ['application/x-ndjson', '{"id":1}\n{"id":2}\n'],
    ])('%s %j is text', async (type, body) => {
      const { xhr, url } = await setUp(() => typed(type, body));
      expect((await xhr.get(url)).data).toBe(body);
    });

    const longer = '\n{"debug":"a longer object"}\n';
    test.each([
      `{"id":1}\n<!--${longer}-->`,
      `<!--${longer}-->\n{"id":1}`,
      `{"id":1}<br><pre>${longer}</pre>`,
      `${longer}{"id":1}\n<!-- cached -->`,
    ])('the record is found in %j', async (body) => {
      const { xhr, url } = await setUp(() => json(body));
      expect((await xhr.get(url)).data).toEqual({ id: 1 });
    });

    test('excess depth is a ParseError that names the limit', async () => {
      const { xhr, url } = await setUp(({ query }) => json(nested(Number(query.depth))));
      const error = await failureOf(xhr.get(url, { query: { depth: 20_000 } }));
      expect([error.name, error.message]).toEqual(['ParseError', expect.stringContaining('1000 levels')]);
      expect((await xhr.get(url, { query: { depth: 1000 } })).data).toHaveLength(1);
    });
  });

  describe('renewing a token', () => {
    test("the hook's own late request gets its 401 promptly", async () => {
      const { xhr, url } = await setUp(() => reply(401));
      const unauthorized = async () => (await pause(5), api.post('/token'));
      const api = xhr.create({ baseUrl: url, hooks: { unauthorized } });
      expect(await failureOf(api.get('/notes'))).toMatchObject({ status: 401, renewing: true });
    });

    test('another request that begins meanwhile waits for a slow token server', async () => {
      const slow = gate();
      let token = 'old';
      const { xhr, url, server } = await setUp(async ({ path, headers }) =>
        path === '/token' ? (await slow, {}) : reply(headers.authorization === 'new' ? 200 : 401),
      );
      const unauthorized = async () => (await xhr.post(`${url}/token`), (token = 'new'));
      const api = xhr.create({ headers: { Authorization: () => token }, hooks: { unauthorized } });
      const first = api.get(url);
      await until(() => server.requests.length === 2);
      const second = api.post(url);
      await pause(700);
      slow.open();
      expect((await Promise.all([first, second])).map(({ status }) => status)).toEqual([200, 200]);
    });
  });
});
