const { ALL_SENT, newPost, paragraph, phoneOf, stored } = require('./phone');

module.exports = (wordpress) => {
  test('edits that each start from contentRaw add up, across a relaunch', async () => {
    const { id } = await newPost(wordpress, { content: paragraph('Start') });
    const phone = await phoneOf(wordpress, 'author', { offline: true });
    let post = await phone.edit(id);
    phone.app.setOnline(false);
    for (const word of [' ONE', ' TWO']) await post.save({ content: post.get('contentRaw') + word });
    post = await (await phone.launch({ online: false })).edit(id);
    await post.save({ content: `${post.get('contentRaw')} THREE`, title: 'Renamed' });
    expect(post.get('titleRaw')).toBe('Renamed');
    expect(await phone.sync()).toEqual(ALL_SENT);
    expect((await stored(wordpress, id)).content.raw).toBe(`${paragraph('Start')} ONE TWO THREE`);
  });

  test.each([false, true])('a copy of a model saves only its change (offline: %s)', async (offline) => {
    const phone = await phoneOf(wordpress, 'author', { offline });
    const copies = [
      [(post) => post.clone(), ''],
      [(post) => post.clone(), 'sesame'],
      [(post) => new phone.Model(post.toJSON()), ''],
      [(post) => new phone.Collection([JSON.parse(JSON.stringify(post))]).at(0), 'sesame'],
    ];
    for (const [copyOf, password] of copies) {
      const fields = {
        content: paragraph('Blocks'),
        status: 'publish',
        date: '2018-01-02T03:04:05',
        password,
      };
      const { id, content } = await newPost(wordpress, fields);
      await copyOf(await new phone.Model({ id }).fetch()).save({ title: 'Copied' });
      await phone.sync();
      expect(await stored(wordpress, id)).toMatchObject({
        ...fields,
        title: { raw: 'Copied' },
        content: { raw: content.raw },
        excerpt: { raw: '' },
      });
    }
  });

  test.each([
    ['gallery', 'edit'],
    ['gallery', 'view'],
    ['shortcode', 'view'],
  ])('editing a %s that was read for %s is no conflict', async (kind, context) => {
    // WordPress puts this space in whatever an author saves.
    const raw = (await stored(wordpress, wordpress.posts[kind])).content.raw.replaceAll(`"/>`, `" />`);
    const make = () => newPost(wordpress, { content: raw, status: 'publish', date: '2018-01-01T00:00:00' });
    const ids = [(await make()).id, (await make()).id];
    const phone = await phoneOf(wordpress, 'author', { offline: { resolve: ({ server }) => server } });
    const conflicts = [];
    phone.offline.on('conflict', ({ field }) => conflicts.push(field));
    // A gallery's ids count up within a request, so the second of a list differs from the post alone.
    const posts = await new phone.Collection().fetch({ data: { include: ids, context, orderby: 'include' } });
    await posts.get(ids[1]).save({ content: `${raw}\n${paragraph('More')}` });
    expect([await phone.sync(), conflicts]).toEqual([ALL_SENT, []]);
    expect((await stored(wordpress, ids[1])).content.raw).toBe(`${raw}\n${paragraph('More')}`);
  });

  test("someone else's edit to the body is still a conflict", async () => {
    const { id } = await newPost(wordpress, { content: paragraph('Base') });
    const phone = await phoneOf(wordpress, 'author', { offline: { resolve: ({ server }) => server } });
    const post = await phone.edit(id);
    await wordpress.ask(`posts/${id}`, { content: paragraph('Desk') });
    await post.save({ content: paragraph('Phone'), title: 'Both' });
    expect(await phone.sync()).toEqual(ALL_SENT);
    expect(await stored(wordpress, id)).toMatchObject({
      title: { raw: 'Both' },
      content: { raw: paragraph('Desk') },
    });
  });

  test.each([false, true])(
    "a site's own field named image or count is sent (offline: %s)",
    async (offline) => {
      const phone = await phoneOf(wordpress, 'author', { type: 'books', offline });
      const book = await new phone.Model().save({ title: 'Atlas', image: 'front.png', count: 'two' });
      await phone.sync();
      expect(await stored(wordpress, book.id, 'books')).toMatchObject({ image: 'front.png', count: 'two' });
      await book.save({ image: 'back.png', blurbHtml: '<i>New</i>' });
      await phone.sync();
      expect(await stored(wordpress, book.id, 'books')).toMatchObject({
        image: 'back.png',
        blurbHtml: '<i>New</i>',
      });
      expect(book.get('image')).toBe('back.png');
    },
  );

  test("a menu item's type is sent", async () => {
    const { Model } = await phoneOf(wordpress, 'administrator', { type: 'menu-items' });
    const fields = { type: 'post_type', object: 'post', object_id: wordpress.posts.gallery };
    const { id } = await new Model().save({ title: 'Pictures', ...fields });
    expect(await stored(wordpress, id, 'menu-items')).toMatchObject(fields);
  });

  test.each([false, true])("another client's meta key is kept (offline: %s)", async (offline) => {
    const { id } = await newPost(wordpress, { meta: { isbn: 'old', stock: 1 } });
    const phone = await phoneOf(wordpress, 'author', { offline });
    const post = await new phone.Model({ id }).fetch();
    await wordpress.ask(`posts/${id}`, { meta: { isbn: 'new' } });
    await post.save({ meta: { ...post.get('meta'), stock: 2 } });
    await phone.sync();
    expect((await stored(wordpress, id)).meta).toMatchObject({ isbn: 'new', stock: 2 });

    phone.app.setOnline(!offline);
    await post.save({ meta: { isbn: 'mine' } });
    await post.save({ meta: { stock: 3 } });
    await phone.sync();
    expect((await stored(wordpress, id)).meta).toMatchObject({ isbn: 'mine', stock: 3 });
  });

  test("a private or locked post's title is edited without WordPress's prefix", async () => {
    const { Model } = await phoneOf(wordpress, 'author');
    for (const fields of [{ status: 'private' }, { status: 'publish', password: 'sesame' }]) {
      const { id } = await newPost(wordpress, { title: 'Diary', date: '2018-01-01T00:00:00', ...fields });
      const post = await new Model({ id }).fetch();
      await post.save({ title: `${post.get('title')} two` });
      expect((await stored(wordpress, id)).title.raw).toBe('Diary two');
    }
  });

  test.each([false, true])(
    'a custom term that was never fetched is deleted (offline: %s)',
    async (offline) => {
      const { id } = await wordpress.ask('genres', { name: `Doomed ${offline}` });
      const phone = await phoneOf(wordpress, 'editor', { type: 'genres', offline });
      await new phone.Model({ id }).destroy();
      expect([await phone.sync(), (await stored(wordpress, id, 'genres')).code]).toEqual([
        ALL_SENT,
        'rest_term_invalid',
      ]);
    },
  );

  test('a batch leaves the present image and terms', async () => {
    const [first, second] = await wordpress.ask('media?per_page=2&search=Hills');
    const [old, fresh] = [
      await wordpress.ask('tags', { name: 'Old' }),
      await wordpress.ask('tags', { name: 'Fresh' }),
    ];
    const make = () => newPost(wordpress, { featured_media: first.id, tags: [old.id] });
    const include = [(await make()).id, (await make()).id];
    const phone = await phoneOf(wordpress, 'author', { offline: true, query: { include, status: 'draft' } });
    const posts = await new phone.Collection().fetch();
    phone.app.setOnline(false);
    await posts.get(include[0]).save({ featured_media: second.id, tags: [fresh.id] });
    await posts.get(include[1]).save({ featured_media: 0, tags: [] });
    expect([await phone.sync(), phone.writes().length]).toEqual([ALL_SENT, 1]);
    const tagsOf = (post) => post.get('terms').filter(({ taxonomy }) => taxonomy === 'post_tag');
    expect(
      include
        .map((id) => posts.get(id))
        .map((post) => [post.get('image'), tagsOf(post).map(({ name }) => name)]),
    ).toEqual([
      [expect.stringContaining(new URL(second.source_url).pathname), ['Fresh']],
      [null, []],
    ]);
  });

  test('terms that could not be read after a batch come at the next try', async () => {
    const { id: tag } = await wordpress.ask('tags', { name: 'Late' });
    const include = [(await newPost(wordpress)).id, (await newPost(wordpress)).id];
    const phone = await phoneOf(wordpress, 'author', { offline: true, query: { include, status: 'draft' } });
    const posts = await new phone.Collection().fetch();
    await Promise.all(posts.map((post) => post.save({ tags: [tag] })));
    phone.proxy.intercept = ({ method }) => ({ dropRequest: method === 'GET' && phone.writes().length > 0 });
    const withTag = () =>
      posts.filter((post) => post.get('terms').some(({ name }) => name === 'Late')).length;
    expect([await phone.sync(), withTag()]).toEqual([ALL_SENT, 0]);
    phone.proxy.intercept = undefined;
    await phone.sync();
    expect(withTag()).toBe(2);
  });

  test('100 offline edits to 10 posts take at most 10 requests', async () => {
    const include = await wordpress.php(`return array_map(fn ($n) => wp_insert_post(
      ['post_title' => "Busy $n", 'post_content' => 'Start', 'post_author' => ${wordpress.users.author}]), range(1, 10));`);
    const query = { include, status: 'draft', context: 'edit' };
    const phone = await phoneOf(wordpress, 'author', { offline: true, query });
    const posts = await new phone.Collection().fetch();
    phone.app.setOnline(false);
    for (let round = 0; round < 10; round++) {
      for (const post of posts.models)
        await post.save(
          round % 2 ? { meta: { stock: round } } : { content: `${post.get('contentRaw')} ${round}` },
        );
    }
    phone.proxy.requests.length = 0;
    expect(await phone.sync()).toEqual(ALL_SENT);
    expect(phone.proxy.requests.length).toBeLessThanOrEqual(10);
    expect(await wordpress.ask(`posts?status=draft&context=edit&include=${include}`)).toMatchObject(
      include.map(() => ({ content: { raw: 'Start 0 2 4 6 8' }, meta: { stock: 9 } })),
    );
  });
};
