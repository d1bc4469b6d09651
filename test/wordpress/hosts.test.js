const fc = require('fast-check');
const { PLATFORMS, failureOf, start } = require('../support/app');
const { page, reply, serve } = require('../support/server');
const { wordpressModel } = require('../support/wordpress');

const auth = { username: 'me', password: 'secret' };

describe.each(PLATFORMS)('%s', (platform) => {
  async function open(handle, options = {}, suffix = '') {
    const app = await start({ platform });
    const server = await serve(handle);
    return { app, server, ...wordpressModel(app, { site: server.url + suffix, embed: false, ...options }) };
  }

  test('a site given with ?rest_route= gets one question mark, and ids extend the route', async () => {
    const { server, Collection } = await open(() => [{ id: 44 }], { perPage: 1 }, '/?rest_route=');
    await (await new Collection().fetch({ data: { page: 2 } })).at(0).fetch();
    expect(server.log()).toEqual([
      'GET /?rest_route=/wp/v2/posts&page=2&per_page=1',
      'GET /?rest_route=/wp/v2/posts/44',
    ]);
  });

  test('an HTML 404 falls back to ?rest_route=, and a JSON 404 does not', async () => {
    const plain = await open(({ query }) =>
      query.rest_route ? [{ id: 1 }] : page(404, '<html>Not found</html>'),
    );
    expect((await new plain.Collection().fetch()).length).toBe(1);
    const pretty = await open(() => reply(404, { code: 'rest_no_route' }));
    expect((await failureOf(new pretty.Collection().fetch())).code).toBe('rest_no_route');
    expect(pretty.server.requests).toHaveLength(1);
  });

  test('a write answered with a page is not repeated on a site that has /wp-json', async () => {
    const { server, Model } = await open(({ method }) =>
      method === 'POST' ? page(200, '<html>Oops</html>') : { name: 'Site' },
    );
    expect((await failureOf(new Model().save({ title: 'a' }))).name).toBe('ParseError');
    expect(server.requests.filter(({ method }) => method === 'POST')).toHaveLength(1);
  });

  test('a host that blocks PUT and DELETE still gets both', async () => {
    const { server, Model } = await open(({ method }) =>
      method === 'POST' ? { id: 44 } : page(403, '<html>Forbidden</html>'),
    );
    await (await new Model({ id: 44 }).save({ title: 'a' })).destroy();
    expect(server.log().map((line) => line.replace('/wp-json/wp/v2', ''))).toEqual([
      'POST /posts/44',
      'DELETE /posts/44',
      'POST /posts/44?_method=DELETE',
    ]);
  });

  test('a host that drops the Authorization header is named as a cause', async () => {
    const { server, Model } = await open(() => reply(401, { code: 'rest_cannot_create', message: 'Sorry' }), {
      auth,
    });
    const error = await failureOf(new Model().save({ title: 'a' }));
    expect(error).toMatchObject({
      status: 401,
      code: 'rest_cannot_create',
      message: expect.stringContaining('drop the Authorization header'),
    });
    expect(server.log()).toEqual(['POST /wp-json/wp/v2/posts']);
  });

  test('only changed fields are sent, a change inside an array included', async () => {
    const record = {
      id: 1,
      date: '2016-02-24T20:45:36',
      date_gmt: '2016-02-24T11:45:36',
      title: { rendered: 'Q&amp;A: it&#8217;s &amp;amp; here' },
      tags: [1],
    };
    const { server, Model } = await open(() => record);
    const post = await new Model({ id: 1 }).fetch();
    expect([post.get('title'), post.get('date').toISOString()]).toEqual([
      'Q&A: it’s &amp; here',
      '2016-02-24T11:45:36.000Z',
    ]);
    post.get('tags').push(2);
    await post.save();
    expect(server.requests[1].json).toEqual({ tags: [1, 2] });
  });

  test('a title is text on its way out and back', async () => {
    const { Model } = await open(({ json }) => ({ id: 1, title: { rendered: json.title } }));
    const pieces = fc.constantFrom('&', 'amp', ';', '#', '38', '<', 'b', '>', '<!--', 'copy', 'é', '&lt');
    await fc.assert(
      fc.asyncProperty(fc.string({ unit: pieces, minLength: 1 }), async (title) => {
        expect((await new Model().save({ title })).get('title')).toBe(title);
      }),
      { seed: 3, numRuns: 80 },
    );
  });

  test('bad settings are refused at once', async () => {
    const { app, server, Collection } = await open(() => []);
    const { definition } = app.require('/nitinol/wordpress');
    expect(() => definition({ site: server.url, perPage: 101 })).toThrow('from 1 to 100');
    expect(() => definition({ site: 'example.org' })).toThrow('site must be an address');
    expect(() => definition({ site: server.url, auth: { user: 'x' } })).toThrow('username and a password');
    await expect(new Collection().fetch({ data: { per_page: 101 } })).rejects.toThrow('from 1 to 100');
  });

  test('the JSON API plugin: paging, search, one post, and errors in the body', async () => {
    const post = (id) => ({ id, title: 'It&#8217;s', date: '2009-11-11T12:50:19+02:00' });
    const { server, Model, Collection } = await open(
      ({ query }) => {
        if (query.json !== 'get_post') return { status: 'ok', pages: 2, posts: [post(Number(query.page))] };
        return query.id === '1'
          ? { status: 'ok', post: post(1) }
          : reply(Number(query.id), { status: 'error', error: 'Not found.' });
      },
      { api: 'json-api', perPage: 1 },
    );
    const posts = await (await new Collection().fetch({ search: 'x' })).fetchNext();
    expect([posts.pluck('title'), posts.hasMore]).toEqual([['It’s', 'It’s'], false]);
    expect(server.requests[1].query).toMatchObject({
      json: 'get_search_results',
      search: 'x',
      page: '2',
      count: '1',
    });
    expect((await new Model({ id: 1 }).fetch()).get('date').toISOString()).toBe('2009-11-11T10:50:19.000Z');
    for (const id of [200, 404]) await expect(new Model({ id }).fetch()).rejects.toThrow('Not found.');
    await expect(posts.at(0).save()).rejects.toThrow('only reads');
  });
});
