const { BACKBONES, PLATFORMS, failureOf, start } = require('../support/app');
const { describeSites, wordpressModel } = require('../support/wordpress');

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';

describeSites((wordpress) => {
  async function open(options = {}, device = {}) {
    const app = await start(device);
    return { app, ...wordpressModel(app, { site: wordpress.site, auth: wordpress.auth, ...options }) };
  }

  test('posts have plain text, true dates and their embeds', async () => {
    const { Collection } = await open({ auth: undefined, perPage: 4 });
    const posts = await new Collection().fetch();
    expect(posts.pluck('title')).toEqual([
      'Dawn at the salt marsh',
      'Q&A: what to pack for a night train',
      'It’s quieter at the old observatory',
      'Notes from São Miguel',
    ]);
    expect(posts.at(2).toJSON()).toMatchObject({
      titleHtml: 'It&#8217;s quieter at the old observatory',
      excerpt: expect.stringMatching(/^The light lasts[^<]*$/),
      authorName: 'Field Notes desk',
      image: expect.stringMatching(/hills-2\.png$/),
      terms: [{ name: 'Towns & Trains', taxonomy: 'category' }],
    });
    // 09:00 in the site's zone, Tokyo.
    expect(posts.at(0).get('date').toISOString()).toBe('2024-06-01T00:00:00.000Z');
  });

  test('paging reaches the last post, and a page past the end keeps the rows', async () => {
    const { app, Collection } = await open({ perPage: 67, fields: ['title'], embed: false });
    const posts = await new Collection().fetch();
    await posts.fetchNext();
    expect([posts.length, posts.hasMore, app.requests.length]).toEqual([134, false, 2]);
    expect(Object.keys(posts.at(0).attributes).sort()).toEqual(['id', 'title', 'titleHtml']);
    await posts.fetchAll();
    expect(posts.pluck('id')).toEqual([...posts.pluck('id')].sort((a, b) => a - b));
    await posts.fetch({ data: { page: 3 }, remove: false });
    expect([posts.length, posts.hasMore]).toEqual([134, false]);
    expect(await failureOf(posts.fetch({ data: { orderby: 'nothing' } }))).toMatchObject({
      status: 400,
      code: 'rest_invalid_param',
    });
  });

  test('search, filters and terms', async () => {
    const { app, Collection } = await open({ fields: ['title', 'categories', 'date'] });
    const categories = await new (wordpressModel(app, {
      site: wordpress.site,
      type: 'categories',
    }).Collection)().fetch();
    const { id } = categories.find((category) => category.get('name') === 'Towns & Trains');
    const posts = await new Collection().fetch({ search: 'Tromsø', data: { categories: [id] } });
    expect(posts.length).toBeGreaterThan(1);
    for (const post of posts.models)
      expect(post.toJSON()).toMatchObject({
        title: expect.stringContaining('Tromsø'),
        categories: [id],
        authorName: 'Field Notes desk',
      });
  });

  test.each(BACKBONES.map((backbone, index) => [backbone, PLATFORMS[index % 2]]))(
    'Backbone %s on %s creates, edits and deletes',
    async (backbone, platform) => {
      const { app, Model, Collection } = await open({ query: { status: 'private' } }, { backbone, platform });
      const title = 'R&D <b>is</b> &amp; stays 😀';
      const { id } = await new Model().save({
        title,
        status: 'private',
        date: new Date('2020-01-02T03:04:05Z'),
      });
      const post = (await new Collection().fetch()).get(id);
      expect(post.get('title').replace('Private: ', '')).toBe(title);

      const sent = app.requests.length;
      await post.save();
      expect(app.requests).toHaveLength(sent);
      await wordpress.ask(`posts/${id}`, { content: 'From elsewhere' });
      await post.save({ excerpt: 'Short' });
      expect(await wordpress.ask(`posts/${id}?context=edit`)).toMatchObject({
        date_gmt: '2020-01-02T03:04:05',
        content: { raw: 'From elsewhere' },
        excerpt: { raw: 'Short' },
      });

      await post.destroy();
      expect((await wordpress.ask(`posts/${id}`)).status).toBe('trash');
    },
  );

  test.each([
    ['pages', { title: 'About', status: 'publish' }, 'title'],
    ['routes', { title: 'Coast path', status: 'publish' }, 'title'],
    ['tags', { name: 'Rain & shine' }, 'name'],
    ['users', { name: 'Second desk', username: 'desk', email: 'desk@example.org', password: 'x' }, 'name'],
  ])('%s are written, listed and deleted', async (type, attributes, label) => {
    const { Model, Collection } = await open({ type });
    const model = await new Model().save(attributes);
    expect((await new Collection().fetch()).pluck(label)).toContain(attributes[label]);
    await model.destroy({ reassign: 1 });
    expect((await new Collection().fetch()).get(model.id)).toBeUndefined();
  });

  test('comments are written and listed by post', async () => {
    const { Model, Collection } = await open({ type: 'comments' });
    const [{ id: post }] = await wordpress.ask('posts?per_page=1');
    await new Model().save({ post, content: 'Lovely' });
    expect((await new Collection().fetch({ data: { post } })).toJSON()).toMatchObject([
      { content: '<p>Lovely</p>\n', authorName: 'Field Notes desk' },
    ]);
  });

  test.each(PLATFORMS)('media uploads byte for byte on %s', async (platform) => {
    const { app, Model } = await open({ type: 'media' }, { platform });
    const { Filesystem, Utils } = app.Ti;
    const file = Filesystem.getFile(Filesystem.applicationDataDirectory, 'café "1".png');
    file.write(Utils.base64decode(PIXEL));
    const media = await new Model().upload(file, { title: 'A & B' });
    expect(media.get('title')).toBe('A & B');
    expect(Buffer.from(await (await fetch(media.get('image'))).arrayBuffer()).toString('base64')).toBe(PIXEL);
  });

  test.each(['header', 'query'])('WordPress takes a DELETE named in the %s', async (methodOverride) => {
    const { app, Model } = await open({ methodOverride });
    const { id } = await wordpress.ask('posts', { title: 'Doomed' });
    await new Model({ id }).destroy({ force: true });
    expect([app.requests[0].method, (await wordpress.ask(`posts/${id}`)).code]).toEqual([
      'POST',
      'rest_post_invalid_id',
    ]);
  });

  test('a wrong password is refused, and appears nowhere', async () => {
    const { app, Model } = await open({ auth: () => ({ username: 'admin', password: 'hunter2' }) });
    const error = await failureOf(new Model().save({ title: 'No' }));
    expect(error.status).toBe(401);
    expect(JSON.stringify([error, app.logs, app.requests])).not.toMatch(/hunter2|YWRtaW46/);
  });
});
