const { failureOf } = require('../../support/app');
const { ALL_SENT, LOST_REPLY, NEVER_ARRIVES, ONE_FAILED } = require('./phone');
const { newPost, offlinePhoneOf, phoneOf, stored, watchNew, withPlugin } = require('./phone');

module.exports = (wordpress) => {
  test('a lost refusal that came after the insert leaves one post, and the refusal', async () => {
    const made = await watchNew(wordpress);
    const phone = await offlinePhoneOf(wordpress, 'author');
    await new phone.Model().save({ title: 'Half lost', meta: { stock: 'many' } });
    await phone.syncWith(LOST_REPLY);
    expect([await phone.sync(), (await made()).length]).toEqual([ONE_FAILED, 1]);
  });

  test("a subscriber's held comment with an ampersand is stored once", async () => {
    const { id: post } = await newPost(wordpress, { status: 'publish' });
    const phone = await offlinePhoneOf(wordpress, 'subscriber', { type: 'comments' });
    await withPlugin(wordpress, `add_filter('wp_is_comment_flood', '__return_false', 99);`);
    await new phone.Model().save({ post, content: 'Tom & Jerry < 3' });
    await phone.syncWith(LOST_REPLY);
    expect(await phone.sync()).toEqual(ALL_SENT);
    expect(await wordpress.ask(`comments?post=${post}&status=all`)).toHaveLength(1);
  });

  test.each(['author', 'contributor'])(
    "the %s's older post is not taken for one that never arrived",
    async (role) => {
      const title = `Notes of the ${role}`;
      const older = await newPost(wordpress, { title, author: wordpress.users[role] });
      await newPost(wordpress, { author: 1 });
      const made = await watchNew(wordpress);
      const phone = await offlinePhoneOf(wordpress, role);
      const post = await new phone.Model().save({ title });
      await phone.syncWith(NEVER_ARRIVES);
      await post.save({ content: 'New text' });
      expect(await phone.sync()).toEqual(ALL_SENT);
      expect(await made()).toMatchObject([{ id: post.id, content: { raw: 'New text' } }]);
      expect((await stored(wordpress, older.id)).content.raw).toBe('');
    },
  );

  test("a lost create is found behind a whole page of other people's drafts", async () => {
    const phone = await offlinePhoneOf(wordpress, 'author');
    await new phone.Model().save({ title: 'Buried' });
    await phone.syncWith(LOST_REPLY);
    await wordpress.php(`global $wpdb; foreach (range(1, 105) as $n) $wpdb->insert($wpdb->posts, [
      'post_title' => "Pile $n", 'post_author' => 1, 'post_status' => 'draft', 'post_date' => current_time('mysql'),
      'post_content' => '', 'post_excerpt' => '', 'to_ping' => '', 'pinged' => '', 'post_content_filtered' => '']);`);
    expect(await phone.sync()).toEqual(ALL_SENT);
    expect(await wordpress.ask('posts?status=draft&search=Buried')).toHaveLength(1);
  });

  test.each([
    ['meta', { meta: { isbn: 'one' } }, { meta: { isbn: 'two' } }],
    ['format', { format: 'aside' }, { format: 'quote' }],
  ])('of two creates that differ only in %s, each is stored once', async (name, first, second) => {
    const made = await watchNew(wordpress);
    const phone = await offlinePhoneOf(wordpress, 'author');
    const posts = [];
    for (const fields of [first, second])
      posts.push(await new phone.Model().save({ title: `Twin ${name}`, ...fields }));
    // Only the second of the batch is stored, and the phone hears nothing.
    await phone.syncWith(({ json }) =>
      json.requests
        ? { ...LOST_REPLY, replaceRequest: { body: { requests: json.requests.slice(1) } } }
        : NEVER_ARRIVES,
    );
    expect(await made()).toMatchObject([second]);
    expect(await phone.sync()).toEqual(ALL_SENT);
    expect(await made()).toMatchObject([
      { ...second, id: posts[1].id },
      { ...first, id: posts[0].id },
    ]);
  });

  test.each([
    { content: 'if x < 5 and y > 3' },
    { content: '<p onclick="go()">Tom & Jerry</p><script>go()</script><iframe src="/map">Map</iframe>' },
    { title: 'a < b > c & "d"', excerpt: 'x <y', content: '<a href="/a" target="_blank">Link</a> 😀 \\' },
  ])('a lost create that WordPress rewrites is stored once: %j', async (fields) => {
    const made = await watchNew(wordpress);
    const phone = await offlinePhoneOf(wordpress, 'author');
    await new phone.Model().save({ title: 'Sums', ...fields });
    await phone.syncWith(LOST_REPLY);
    expect([await phone.sync(), (await made()).length]).toEqual([ALL_SENT, 1]);
  });

  test.each([
    ['subscriber', 'Held for a moderator', {}],
    ['author', 'Lovely :) -- "really"', {}],
    ['visitor', 'Passing by :)', { author_name: 'Guest', author_email: 'guest@example.org' }],
  ])("a lost reply to the %s's comment leaves one, and no failure", async (role, content, who) => {
    await withPlugin(
      wordpress,
      `add_filter('rest_allow_anonymous_comments', '__return_true');
       add_filter('wp_is_comment_flood', '__return_false', 99);`,
    );
    const made = await watchNew(wordpress, 'comments');
    const phone = await offlinePhoneOf(wordpress, role, { type: 'comments' });
    await new phone.Model().save({ post: wordpress.posts.gallery, content, ...who });
    await phone.syncWith(LOST_REPLY);
    expect([await phone.sync(), (await made()).length]).toEqual([ALL_SENT, 1]);
  });

  test.each([false, true])(
    'a create with invalid meta, then mended, is one post (offline: %s)',
    async (offline) => {
      const made = await watchNew(wordpress);
      const phone = await phoneOf(wordpress, 'author', { offline });
      const post = new phone.Model();
      const saving = post.save({ title: `Stock ${offline}`, meta: { stock: 'many' } });
      if (offline) expect(await saving.then(phone.sync)).toEqual(ONE_FAILED);
      else expect((await failureOf(saving)).status).toBe(400);
      await post.save({ title: 'Stock, mended', meta: { stock: 3 } });
      expect(await phone.sync()).toEqual(ALL_SENT);
      expect(await made()).toMatchObject([
        { id: post.id, title: { raw: 'Stock, mended' }, meta: { stock: 3 } },
      ]);
    },
  );

  test('a create that a plugin refuses outright does not take over a like post', async () => {
    await withPlugin(
      wordpress,
      `add_filter('rest_pre_insert_post', fn ($post, $request) =>
        $request['format'] === 'chat' ? new WP_Error('no_chats', 'No chats.', ['status' => 400]) : $post, 10, 2);`,
    );
    const made = await watchNew(wordpress);
    const { Model } = await phoneOf(wordpress, 'author');
    await new Model().save({ title: 'Daily', content: 'Monday' });
    const second = new Model();
    expect((await failureOf(second.save({ title: 'Daily', format: 'chat' }))).code).toBe('no_chats');
    await second.save({ title: 'Daily', content: 'Tuesday', format: 'aside' });
    expect((await made()).map(({ content }) => content.raw)).toEqual(['Monday', 'Tuesday']);
  });

  test('a lost create whose meta the site tidies is stored once', async () => {
    await withPlugin(
      wordpress,
      `add_filter('sanitize_post_meta_isbn', fn ($isbn) => str_replace('-', '', $isbn));`,
    );
    const made = await watchNew(wordpress);
    const phone = await offlinePhoneOf(wordpress, 'author');
    await new phone.Model().save({ title: 'Tidied', meta: { isbn: '978-0-00' } });
    await phone.syncWith(LOST_REPLY);
    expect(await phone.sync()).toEqual(ALL_SENT);
    expect((await made()).map(({ meta }) => meta.isbn)).toEqual(['978000']);
  });
};
