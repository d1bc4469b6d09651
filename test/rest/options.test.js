const { MATRIX, collectGarbage, failureOf, makeProject, restModel, start } = require('../support/app');
const { reply, serve } = require('../support/server');

// A model in the manner of the WordPress JSON plugin tutorials: no URL in the config, and its own url() and parse().
const project = makeProject(
  {
    'models/post.js': `
    var site = Ti.App.Properties.getString('site');
    exports.definition = {
      config: { columns: {}, adapter: { type: 'restapi', collection_name: 'post' } },
      extendModel: function (Model) {
        _.extend(Model.prototype, { url: function () { return site + '/api/get_post/?post_id=' + this.id; } });
        return Model;
      },
      extendCollection: function (Collection) {
        _.extend(Collection.prototype, {
          url: function () { return site + '/api/get_recent_posts/'; },
          parse: function (reply) { return reply.posts; },
        });
        return Collection;
      },
    };`,
  },
  ['rest'],
);

describe.each(MATRIX)('%s', (_, device) => {
  let app, server, answer, URL;
  beforeEach(async () => {
    answer = reply(204);
    server = await serve((request) => (typeof answer === 'function' ? answer(request) : answer));
    app = await start({ ...device, project, properties: { site: server.url } });
    URL = `${server.url}/items`;
  });

  test("a model's own url() and parse() are used untouched", async () => {
    answer = { status: 'ok', posts: [{ id: 1, title: 'Hello' }] };
    const posts = await app.Alloy.createCollection('post').fetch();
    expect(posts.toJSON()).toEqual(answer.posts);
    await posts.at(0).fetch();
    await posts.at(0).destroy();
    expect(server.log()).toEqual([
      'GET /api/get_recent_posts/',
      'GET /api/get_post/?post_id=1',
      'DELETE /api/get_post/?post_id=1',
    ]);
  });

  test("without a URL a model takes its collection's, and the id goes before the query", async () => {
    const { Model, Collection } = restModel(app, { adapter: { idAttribute: 'key' } });
    await expect(new Model().save()).rejects.toThrow('needs config.URL');
    const collection = Object.assign(new Collection([{ key: 30 }]), {
      url: `${server.url}/a&b/contacts/?v=1&w=2`,
    });
    const model = collection.at(0);
    await Promise.all([model.save(), model.destroy()]);
    expect(server.log()).toEqual(['PUT /a&b/contacts/30?v=1&w=2', 'DELETE /a&b/contacts/30?v=1&w=2']);
  });

  test('headers and URLPARAMS may be functions, and beat those of a call', async () => {
    const { Model } = restModel(app, {
      URL,
      URLPARAMS: () => ({ a: 'config' }),
      headers: () => ({ 'X-A': () => 'config' }),
    });
    await new Model().save(null, {
      urlparams: { a: 'call', b: 1 },
      headers: { 'x-a': 'call', 'X-B': 'call' },
    });
    expect(server.requests[0]).toMatchObject({
      query: { a: 'config', b: '1' },
      headers: { 'x-a': 'config', 'x-b': 'call' },
    });
  });

  test('url, data, search and requestMethod of a call', async () => {
    const { Model, Collection } = restModel(app, { URL });
    await new Collection().fetch({ data: { user: { token: 't' } } });
    await new Collection().fetch({ search: 'a/b' });
    await new Collection().fetch({ requestMethod: 'POST', data: { q: 1 } });
    await new Model({ id: 3 }).fetch({ url: `${server.url}/other` });
    await new Model({ id: 3 }).save(null, { url: `${server.url}/other/3` });
    expect(server.log()).toEqual([
      'GET /items?user%5Btoken%5D=t',
      'GET /items/search/a%2Fb',
      'POST /items',
      'GET /other/3',
      'PUT /other/3',
    ]);
    expect(server.requests.slice(0, 3).map(({ text }) => text)).toEqual(['', '', '{"q":1}']);
  });

  test('timeout, beforeOpen and beforeSend', async () => {
    const { Collection } = restModel(app, { URL });
    const beforeOpen = jest.fn();
    await new Collection().fetch({
      beforeOpen,
      beforeSend: (client) => client.setRequestHeader('X-Own', 'yes'),
    });
    expect([beforeOpen.mock.calls[0][0].apiName, server.requests[0].headers['x-own']]).toEqual([
      'Ti.Network.HTTPClient',
      'yes',
    ]);
    answer = undefined;
    expect((await failureOf(new Collection().fetch({ timeout: 20 }))).name).toBe('TimeoutError');
  });

  test('parentNode is a path or a function, and a list of one fills a model', async () => {
    answer = { result: { rows: [{ id: 1, a: 2 }] } };
    const parentNode = jest.fn((data) => data.result.rows);
    expect(
      (await new (restModel(app, { URL, parentNode: 'result.rows' }).Collection)().fetch()).toJSON(),
    ).toEqual(answer.result.rows);
    expect((await new (restModel(app, { URL, parentNode }).Model)({ id: 1 }).fetch()).get('a')).toBe(2);
    expect(parentNode.mock.calls[0][1]).toMatchObject({ success: true, code: 200, responseJSON: answer });
    await expect(new (restModel(app, { URL, parentNode: 'rows' }).Collection)().fetch()).rejects.toThrow(
      'has no "rows"',
    );
  });

  test('emulateHTTP and emulateJSON', async () => {
    Object.assign(app.Alloy.Backbone, { emulateHTTP: true, emulateJSON: true });
    await new (restModel(app, { URL }).Model)({ id: 1 }).save();
    const [{ method, headers, text }] = server.requests;
    expect([method, headers['x-http-method-override'], decodeURIComponent(text)]).toEqual([
      'POST',
      'PUT',
      'model={"id":1}&_method=PUT',
    ]);
  });

  test("a 304 gives the last 200's data, but never another account's", async () => {
    let account = 'a';
    answer = ({ headers }) =>
      headers['if-none-match']
        ? reply(304)
        : reply(200, [{ id: 1, tags: [] }], { ETag: '"1"', 'X-Total': 1 });
    const { Collection } = restModel(app, {
      URL,
      eTagEnabled: true,
      headers: { Authorization: () => account },
    });
    (await new Collection().fetch()).at(0).get('tags').push('changed');
    const success = jest.fn();
    expect((await new Collection().fetch({ success })).toJSON()).toEqual([{ id: 1, tags: [] }]);
    expect(success.mock.calls[0][2].response).toMatchObject({ status: 304, headers: { 'x-total': '1' } });
    account = 'b';
    await new Collection().fetch();
    expect(server.requests.map(({ headers }) => headers['if-none-match'])).toEqual([
      undefined,
      '"1"',
      undefined,
    ]);
  });

  test('debug logs no credentials, and fetchEvent brings the old event back', async () => {
    const { Collection } = restModel(app, {
      URL,
      debug: true,
      fetchEvent: true,
      URLPARAMS: { key: 'secret' },
    });
    const listener = jest.fn();
    await new Collection().on('fetch', listener).fetch();
    await app.idle();
    expect(app.logs).toEqual([{ level: 'info', message: `restapi: GET ${URL} 204` }]);
    expect(listener).toHaveBeenCalledTimes(1);
  });

  test('a collection that lives on does not keep the callbacks of its fetches', async () => {
    answer = [{ id: 1 }];
    const collection = new (restModel(app, { URL, paging: 'page' }).Collection)();
    const callback = await (async (success) => (await collection.fetch({ success }), new WeakRef(success)))(
      () => {},
    );
    await collectGarbage();
    expect([callback.deref(), collection.length]).toEqual([undefined, 1]);
  });
});
