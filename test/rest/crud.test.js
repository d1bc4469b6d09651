const { MATRIX, failureOf, restModel, start } = require('../support/app');
const { gate, page, reply, serve, until } = require('../support/server');

describe.each(MATRIX)('%s', (_, device) => {
  let app, server, answer, Model, Collection;
  beforeEach(async () => {
    app = await start(device);
    server = await serve((request) => (typeof answer === 'function' ? answer(request) : answer));
    ({ Model, Collection } = restModel(app, { URL: `${server.url}/items` }));
  });

  function lifecycleOf(target) {
    const events = [];
    target.on('all', (name) => /^(request|sync|error|fetch|invalid)$/.test(name) && events.push(name));
    return events;
  }

  test('every verb calls back with (model, response, options), fires request and sync, and resolves', async () => {
    answer = ({ json }) => ({ ...json, id: 7 });
    const model = new Model();
    const events = lifecycleOf(model);
    const success = jest.fn();
    const options = { success, mine: 1 };
    expect(await model.save({ a: 1 }, options)).toBe(model);
    await model.save('b', 2, options);
    await model.save({ c: 3 }, { ...options, patch: true });
    await model.fetch(options);
    await model.destroy(options);
    expect(server.requests.map(({ method, url, json }) => [method, url, json])).toEqual([
      ['POST', '/items', { a: 1 }],
      ['PUT', '/items/7', { id: 7, a: 1, b: 2 }],
      ['PATCH', '/items/7', { c: 3 }],
      ['GET', '/items/7', undefined],
      ['DELETE', '/items/7', undefined],
    ]);
    expect(
      success.mock.calls.map(([first, response, { mine }]) => [first === model, response.id, mine]),
    ).toEqual(Array(5).fill([true, 7, 1]));
    expect(events).toEqual(Array(5).fill(['request', 'sync']).flat());
  });

  test('a collection fetches and creates with one sync each, and no fetch event', async () => {
    answer = ({ method }) => (method === 'GET' ? [{ id: 1 }] : { id: 2 });
    const collection = new Collection();
    const events = lifecycleOf(collection);
    const success = jest.fn();
    expect(await collection.fetch()).toBe(collection);
    const model = collection.create({ a: 1 }, { success });
    await app.idle();
    expect([collection.pluck('id'), events]).toEqual([
      [1, 2],
      ['request', 'sync', 'request', 'sync'],
    ]);
    expect(success.mock.calls).toEqual([[model, { id: 2 }, expect.any(Object)]]);
  });

  test('error gets (model, error, options), as callback and as event', async () => {
    answer = reply(422, { message: 'bad' }, { 'X-Why': 'x' });
    for (const [target, call] of [
      [new Model(), (model, options) => model.save({ a: 1 }, options)],
      [new Model({ id: 1 }), (model, options) => model.destroy(options)],
      [new Collection(), (collection, options) => collection.fetch(options)],
    ]) {
      const [error, listener] = [jest.fn(), jest.fn()];
      target.on('error', listener);
      const reason = await failureOf(call(target, { error, mine: 1 }));
      expect(reason).toMatchObject({
        name: 'HttpError',
        status: 422,
        data: { message: 'bad' },
        headers: { 'x-why': 'x' },
      });
      expect([error.mock.calls, listener.mock.calls]).toEqual(
        Array(2).fill([[target, reason, expect.objectContaining({ mine: 1 })]]),
      );
    }
  });

  test('a call whose promise is ignored loses no rejection', async () => {
    app.setOnline(false);
    const collection = new Collection();
    const events = lifecycleOf(collection);
    collection.fetch();
    await app.idle();
    expect(events).toEqual(['request', 'error']);
  });

  test('an invalid model rejects without a request', async () => {
    const model = new (Model.extend({ validate: ({ a }) => (a > 0 ? undefined : 'a is too small') }))({
      a: 1,
    });
    const events = lifecycleOf(model);
    await expect(model.save({ a: 0 })).rejects.toMatchObject({
      name: 'ValidationError',
      message: 'a is too small',
    });
    expect([events, server.requests]).toEqual([['invalid'], []]);
  });

  test('destroying a new model resolves without a request', async () => {
    const collection = new Collection([{ a: 1 }]);
    await collection.at(0).destroy();
    expect([collection.length, server.requests]).toEqual([0, []]);
  });

  test('wait: true changes nothing until the server agrees', async () => {
    const collection = new Collection([{ id: 1, a: 1 }]);
    const model = collection.at(0);
    answer = reply(500);
    await failureOf(model.save({ a: 2 }, { wait: true }));
    await failureOf(model.destroy({ wait: true }));
    expect(collection.toJSON()).toEqual([{ id: 1, a: 1 }]);
    answer = { id: 1, a: 3 };
    await model.save({ a: 2 }, { wait: true });
    expect([server.requests.at(-1).json.a, model.get('a')]).toEqual([2, 3]);
  });

  test('empty and odd replies to a write keep the attributes and invent no id', async () => {
    for (answer of [reply(201), reply(204), reply(201, 'Created'), true, null, [], { id: null }]) {
      const model = new Model({ a: 1 });
      await model.save();
      expect(model.toJSON()).toEqual({ a: 1 });
    }
  });

  test('empty replies to a fetch keep the rows, with one callback; odd ones are errors', async () => {
    const collection = new Collection([{ id: 1 }]);
    for (answer of [null, reply(204), reply(304)]) {
      const success = jest.fn();
      await collection.fetch({ success, reset: true });
      expect(success).toHaveBeenCalledTimes(1);
    }
    for (answer of [{ error: 'x' }, [1, 2], 5, page(200, '<html>Log in</html>')]) {
      expect((await failureOf(collection.fetch())).name).toBe('ParseError');
    }
    expect(collection.toJSON()).toEqual([{ id: 1 }]);
    answer = [];
    expect((await collection.fetch()).length).toBe(0);
  });

  test('a write that a redirect turns into a read is no success', async () => {
    answer = ({ method }) => (method === 'POST' ? reply(301, '', { Location: '/items/' }) : [{ id: 1 }]);
    const model = new Model();
    await expect(model.save()).rejects.toThrow('the write was redirected');
    expect(model.id).toBeUndefined();
  });

  test('a slow old reply never overwrites a newer one', async () => {
    for (const [target, wrap] of [
      [new Collection(), (record) => [record]],
      [new Model({ id: 1 }), (record) => record],
    ]) {
      const slow = gate();
      answer = async ({ query }) => (query.v === 'old' && (await slow), wrap({ id: 1, v: query.v }));
      const old = target.fetch({ data: { v: 'old' } });
      await target.fetch({ data: { v: 'new' } });
      slow.open();
      await old;
      expect(target.toJSON()).toEqual(wrap({ id: 1, v: 'new' }));
    }
  });

  test('writes of one model queue: one record, the last edit kept, and a destroy that reaches it', async () => {
    const slow = gate();
    answer = async ({ json }) => (await slow, { ...json, id: 9 });
    const model = new Model();
    const seen = [];
    model.on('change:a', () => seen.push(model.get('a')));
    const calls = [model.save({ a: 1 }), model.save({ a: 2 }), model.destroy()];
    await until(() => server.requests.length);
    slow.open();
    await Promise.all(calls);
    expect(server.log()).toEqual(['POST /items', 'PUT /items/9', 'DELETE /items/9']);
    expect([seen, server.requests[1].json]).toEqual([[1, 2], { id: 9, a: 2 }]);
  });

  test('any id is placed safely, and an empty one is refused', async () => {
    answer = {};
    for (const id of [0, 'a/b?c#d é%', '..', '$&']) await new Model({ id }).fetch();
    expect(server.requests.map(({ url }) => url)).toEqual([
      '/items/0',
      '/items/a%2Fb%3Fc%23d%20%C3%A9%25',
      '/items/%2E%2E',
      '/items/%24%26',
    ]);
    await expect(new Model({ id: '' }).destroy()).rejects.toThrow('empty id');
  });

  test('a fetch can be aborted', async () => {
    answer = undefined;
    const request = new Collection().fetch();
    request.abort();
    expect((await failureOf(request)).name).toBe('AbortError');
  });
});
