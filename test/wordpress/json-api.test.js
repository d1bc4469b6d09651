const { PLATFORMS, start } = require('../support/app');
const { jsonApi } = require('../support/json-api');
const { serve } = require('../support/server');
const { wordpressModel } = require('../support/wordpress');

describe.each(PLATFORMS)('%s', (platform) => {
  async function open(options, site) {
    const app = await start({ platform });
    const server = await serve(jsonApi(site));
    return { app, server, ...wordpressModel(app, { site: server.url, api: 'json-api', ...options }) };
  }

  test.each(['book', 'books'])('a custom type is found as %s', async (type) => {
    const listed = await open({ type });
    expect((await new listed.Collection().fetch()).pluck('title')).toEqual(['Tides']);
    const sent = listed.server.requests.length;
    await new listed.Collection().fetch();
    expect(listed.server.requests).toHaveLength(sent + 1);
    const { Model } = await open({ type });
    expect((await new Model({ id: 301 }).fetch()).get('title')).toBe('Tides');
    await expect(new Model({ id: 999 }).fetch()).rejects.toThrow('Not found.');
  });

  test('an empty list of a type that the site cannot confirm is explained in the log', async () => {
    const { app, Collection } = await open({ type: 'books' }, { rest: false });
    expect((await new Collection().fetch()).length).toBe(0);
    expect(JSON.stringify(app.logs)).toContain('not its REST base');
  });

  test.each([[undefined], [['title']]])('every page is listed, with fields %j', async (fields) => {
    const { Collection } = await open({ type: 'pages', fields });
    const pages = await new Collection().fetch();
    expect(pages.pluck('title')).toEqual(['About', 'Ferry times', 'Winter', 'Contact']);
    expect(pages.get(203).get('parent')).toBe(202);
  });

  test('pages are searched', async () => {
    const { Collection } = await open({ type: 'pages' });
    expect((await new Collection().fetch({ search: 'Ferry' })).pluck('id')).toEqual([202]);
  });

  test.each([[undefined], [['modified']]])('modified is the true time, with fields %j', async (fields) => {
    const { Model } = await open({ fields });
    expect((await new Model({ id: 1 }).fetch()).get('modified').toISOString()).toBe(
      '2024-06-02T01:30:00.000Z',
    );
  });

  test.each([
    [{}, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]],
    [{ category: 3 }, [1, 3, 5, 7, 9, 11]],
    [{ category: 'towns', author: 'ann' }, [8, 10, 12]],
    [{ tag: 7, category_id: 3 }, [1, 7]],
    [{ tag: 'rain', author: 1 }, [1, 4]],
    [{ date: '2024-05' }, [1, 2]],
  ])('a search keeps to posts and to %j', async (data, ids) => {
    const { Collection } = await open();
    expect((await new Collection().fetch({ search: 'Ferry', data })).pluck('id')).toEqual(ids);
  });

  test('fetchAll brings every page of a list, and an index whole', async () => {
    const { server, Collection } = await open({ perPage: 5 });
    expect([(await new Collection().fetchAll()).length, server.requests.length]).toEqual([120, 2]);
    expect((await new Collection().fetchAll({ data: { category: 3 } })).length).toBe(60);
    const pages = await open({ type: 'pages' });
    expect((await new pages.Collection().fetchAll()).length).toBe(4);
  });
});
