const { failureOf } = require('../../support/app');
const { WIDGETS, show } = require('../../support/widgets');
const { newPost, paragraph, phoneOf } = require('./phone');

const PUBLISHED = { status: 'publish', date: '2018-01-01T00:00:00' };

module.exports = (wordpress) => {
  test.each([false, true])(
    'a forbidden image and lost terms do not linger (offline: %s)',
    async (offline) => {
      const [picture] = await wordpress.ask('media?per_page=1&search=Hills');
      const { id } = await newPost(wordpress, { ...PUBLISHED, featured_media: picture.id });
      const { Model, app } = await phoneOf(wordpress, 'visitor', { offline });
      const post = await new Model({ id }).fetch();
      expect([post.get('image'), post.get('terms').length]).toEqual([expect.stringContaining('hills'), 1]);
      // An attachment is as private as the post that it belongs to.
      await wordpress.php(`wp_set_object_terms(${id}, [], 'category');
      update_post_meta(${id}, '_thumbnail_id', wp_insert_attachment(
        ['post_title' => 'Hidden', 'post_mime_type' => 'image/png'], 'hidden.png', ${wordpress.posts.private}));`);
      await post.fetch();
      await app.idle();
      expect(post.toJSON()).toMatchObject({ image: null, thumbnail: null, terms: [] });
    },
  );

  test('a feed keeps a stored contentRaw while it is current, and no longer', async () => {
    const { id } = await newPost(wordpress, { ...PUBLISHED, content: paragraph('Mine') });
    const phone = await phoneOf(wordpress, 'author', { offline: true, query: { include: [id] } });
    async function rawAfterFeed() {
      await new phone.Collection().fetch();
      await phone.app.idle();
      await phone.launch({ online: false });
      const post = await new phone.Model({ id }).fetch();
      phone.app.setOnline(true);
      return post.get('contentRaw');
    }
    await phone.edit(id);
    expect(await rawAfterFeed()).toBe(paragraph('Mine'));
    await wordpress.ask(`posts/${id}`, { content: paragraph('Theirs') });
    expect([undefined, null, paragraph('Theirs')]).toContain(await rawAfterFeed());
  });

  test('a local record is listed only under the filters that it matches', async () => {
    const [poems, plays] = [
      await wordpress.ask('genres', { name: 'Poems' }),
      await wordpress.ask('genres', { name: 'Plays' }),
    ];
    const { app, Model, Collection } = await phoneOf(wordpress, 'author', { offline: true });
    const filters = [
      [{ genres: [poems.id] }, ['Ode']],
      [{ genres: [plays.id] }, []],
      [{ genres_exclude: [poems.id] }, ['Bare']],
      [{ slug: 'ode' }, ['Ode']],
      [{ slug: 'other' }, []],
      [{ include: [wordpress.posts.gallery] }, []],
    ];
    const lists = [];
    for (const [data] of filters)
      lists.push(await new Collection().fetch({ data: { ...data, per_page: 2 } }));
    app.setOnline(false);
    await new Model().save({ title: 'Ode', slug: 'ode', status: 'publish', genres: [poems.id] });
    await new Model().save({ title: 'Bare', status: 'publish' });
    await app.idle();
    const local = (list) => list.filter((post) => post.isPending()).map((post) => post.get('title'));
    expect(lists.map((list, index) => [filters[index][0], local(list)])).toEqual(filters);
  });

  test('a post with 45 tags has them all', async () => {
    const { id } = await newPost(wordpress, PUBLISHED);
    await wordpress.php(`wp_set_post_tags(${id}, array_map(fn ($n) => "Many $n", range(1, 45)));`);
    const { Model, Collection } = await phoneOf(wordpress, 'visitor');
    const listed = await new Collection().fetch({ data: { include: [id] } });
    for (const post of [await new Model({ id }).fetch(), listed.at(0)])
      expect(post.get('terms').filter(({ taxonomy }) => taxonomy === 'post_tag')).toHaveLength(45);
  });

  test.each([
    ['visitor', false],
    ['subscriber', true],
  ])('a locked post says so to a %s, and takes its password', async (role, offline) => {
    const { app, Model } = await phoneOf(wordpress, role, { offline });
    const post = await new Model({ id: wordpress.posts.locked }).fetch();
    expect(post.toJSON()).toMatchObject({ locked: true, content: '' });
    const error = await failureOf(post.unlock('not-sesame'));
    expect([error.code, post.get('locked')]).toEqual(['rest_post_incorrect_password', true]);
    await post.unlock('sesame');
    expect(post.get('content')).toContain('under the mat');
    expect(post.get('locked')).toBeFalsy();
    expect(JSON.stringify([error, error.message, app.logs])).not.toContain('sesame');
    expect((await new Model({ id: wordpress.posts.gallery }).fetch()).get('locked')).toBeFalsy();
  });

  test("an address copied from the browser's bar works", async () => {
    const { define, proxy } = await phoneOf(wordpress, 'visitor');
    const tails = [
      '/wp-admin',
      '/wp-admin/edit.php?post_type=page',
      '/wp-login.php?loggedout=true',
      '/#top',
      '#top',
      ' ',
      '/\n',
    ];
    for (const site of [...tails.map((tail) => proxy.url + tail), ` ${proxy.url}`]) {
      const post = await new (define({ site, embed: false }).Model)({ id: wordpress.posts.untitled }).fetch();
      expect([site, post.get('content')]).toEqual([site, expect.stringContaining('A thought')]);
      expect(proxy.requests.at(-1).path).toMatch(/^\/(wp-json\/|$)/);
    }
  });

  test.each([false, true])('including nothing lists nothing (offline: %s)', async (offline) => {
    const { Collection } = await phoneOf(wordpress, 'visitor', { offline, perPage: 2 });
    const posts = await new Collection().fetch({ data: { include: [] } });
    expect([posts.length, posts.hasMore]).toEqual([0, false]);
    expect(await new Collection().fetch({ data: { exclude: [] } })).toHaveLength(2);
  });

  test('search results and attribute values become plain text', async () => {
    const { app, Collection } = await phoneOf(wordpress, 'visitor', { type: 'search' });
    const results = await new Collection().fetch({ search: 'pack for a night train' });
    expect(results.pluck('title')).toContain('Q&A: what to pack for a night train');
    const { plainText } = app.require('/nitinol/wordpress');
    expect([`<img alt="a > b">Hi`, `<a title='>'>Hi</a>`, '<!-- a > b -->Hi'].map(plainText)).toEqual([
      'Hi',
      'Hi',
      'Hi',
    ]);
  });

  test.each(WIDGETS)('%s has something to read for an untitled post and for a comment', async (widget) => {
    const { untitled, shortcode } = wordpress.posts;
    const { id } = await wordpress.ask('comments', {
      post: shortcode,
      content: `<b>Well</b> said & ${widget}`,
    });
    const bare = await newPost(wordpress, { ...PUBLISHED, title: '', content: '<img src="/a.png" alt="">' });
    for (const [type, shown, words] of [
      ['posts', untitled, /^[^|]*\p{L}/u],
      ['posts', bare.id, /^[^|]*\p{L}/u],
      ['comments', id, /Well said & nitinol/],
    ]) {
      const { app, Collection } = await phoneOf(wordpress, 'visitor', { type, query: { include: [shown] } });
      await show(app, widget, { collection: await new Collection().fetch() });
      expect(app.rows()).toEqual([expect.stringMatching(words)]);
    }
  });

  test("a post that is dated offline takes its place in WordPress's default order", async () => {
    const { app, Model, Collection } = await phoneOf(wordpress, 'author', { offline: true });
    const data = {
      author: wordpress.users.author,
      after: '2019-03-17T12:00:00',
      before: '2019-04-01T00:00:00',
    };
    const posts = await new Collection().fetch({ data });
    app.setOnline(false);
    await new Model().save({ title: 'Between', status: 'publish', date: new Date('2019-03-19T12:00:00Z') });
    expect(posts.pluck('title')).toEqual(['A gallery', 'Between', 'Shortcodes']);
    await posts.at(2).save({ date: new Date('2019-03-25T00:00:00Z') });
    expect(posts.pluck('title')).toEqual(['Shortcodes', 'A gallery', 'Between']);
  });
};
