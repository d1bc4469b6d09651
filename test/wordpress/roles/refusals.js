const { failureOf } = require('../../support/app');
const { ALL_SENT, ONE_FAILED } = require('./phone');
const { newPost, offlinePhoneOf, phoneOf, stored, watchNew, withPlugin } = require('./phone');

const BLANK_LINE = `if (isset($_SERVER['REQUEST_METHOD'])) { while (ob_get_level()) ob_end_flush(); echo "\\n"; flush(); }`;
const codesOf = async ({ offline }) => (await offline.failed()).map(({ error }) => error.data.code);

module.exports = (wordpress) => {
  test('a refusal is one even when a blank line has made its status 200', async () => {
    await withPlugin(wordpress, BLANK_LINE);
    const { Model, proxy } = await phoneOf(wordpress, 'contributor');
    const error = await failureOf(new Model().save({ title: 'Mine', status: 'publish' }));
    expect(proxy.requests.at(-1).reply.status).toBe(200);
    expect(error).toMatchObject({ status: 403, code: 'rest_cannot_publish' });
    expect((await failureOf(new Model({ id: 999_999 }).fetch())).status).toBe(404);
    expect((await failureOf(new Model({ id: wordpress.posts.gallery }).destroy())).status).toBe(403);

    const phone = await phoneOf(wordpress, 'contributor', { offline: true });
    await new phone.Model().save({ title: 'Mine', status: 'publish' });
    expect([await phone.sync(), await codesOf(phone)]).toEqual([ONE_FAILED, ['rest_cannot_publish']]);
  });

  test("a subscriber's second comment waits out the flood limit", async () => {
    const age = () =>
      wordpress.php(
        `global $wpdb; $wpdb->query("UPDATE $wpdb->comments SET comment_date_gmt = '2020-01-01 00:00:00'");`,
      );
    await age();
    const made = await watchNew(wordpress, 'comments');
    const phone = await offlinePhoneOf(wordpress, 'subscriber', { type: 'comments' });
    for (const content of ['First', 'Second'])
      await new phone.Model().save({ post: wordpress.posts.untitled, content });
    expect(await phone.sync()).toEqual({ pending: 1, failed: 0 });
    await age();
    expect(await phone.sync()).toEqual(ALL_SENT);
    expect((await made()).map(({ content }) => content.raw)).toEqual(['First', 'Second']);
  });

  test("a term's taken slug fails", async () => {
    await wordpress.ask('tags', { name: 'Taken' });
    const { id } = await wordpress.ask('tags', { name: 'Free' });
    const phone = await phoneOf(wordpress, 'editor', { type: 'tags', offline: true });
    await (await new phone.Model({ id }).fetch()).save({ slug: 'taken' });
    expect([await phone.sync(), await codesOf(phone)]).toEqual([ONE_FAILED, ['duplicate_term_slug']]);
  });

  test('a delete on a site without a trash fails, and the post stays', async () => {
    await withPlugin(wordpress, `add_filter('rest_post_trashable', '__return_false');`);
    const { id } = await newPost(wordpress);
    const phone = await phoneOf(wordpress, 'author', { offline: true });
    await (await phone.edit(id)).destroy();
    expect([await phone.sync(), await codesOf(phone)]).toEqual([ONE_FAILED, ['rest_trash_not_supported']]);
    expect((await stored(wordpress, id)).status).toBe('draft');
  });

  test.each([
    ['visitor', 'comments', 'rest_comment_login_required'],
    ['subscriber', 'posts', 'rest_cannot_create'],
  ])('what a %s may not add to %s fails', async (role, type, code) => {
    const phone = await offlinePhoneOf(wordpress, role, { type });
    await new phone.Model().save({ post: wordpress.posts.gallery, content: 'Hello' });
    expect([await phone.sync(), await codesOf(phone)]).toEqual([ONE_FAILED, [code]]);
  });

  test.each([[['Rain']], [['Sun & wind', 'Hail']]])(
    'a post takes the id of an offline tag that exists: %j',
    async (names) => {
      const { id } = await wordpress.ask('tags', { name: names[0] });
      const phone = await offlinePhoneOf(wordpress, 'author');
      const { Model: Tag } = phone.define({ type: 'tags' });
      const tags = await Promise.all(names.map((name) => new Tag().save({ name })));
      const post = await new phone.Model().save({ title: 'Weather', tags: tags.map((tag) => tag.id) });
      expect([await phone.sync(), tags[0].id]).toEqual([ALL_SENT, id]);
      expect((await stored(wordpress, post.id)).tags.sort()).toEqual(tags.map((tag) => tag.id).sort());
    },
  );

  test.each([
    ['trashed', ''],
    ['deleted', '?force=true'],
  ])('an edit to a post that was %s meanwhile fails, and keeps its text', async (_, query) => {
    const { id } = await newPost(wordpress);
    const phone = await phoneOf(wordpress, 'author', { offline: true });
    const post = await phone.edit(id);
    await wordpress.ask(`posts/${id}${query}`, undefined, 'DELETE');
    await post.save({ content: 'An hour of work' });
    expect([await phone.sync(), post.syncState]).toEqual([ONE_FAILED, 'failed']);
    expect(await phone.offline.failed()).toMatchObject([{ data: { content: 'An hour of work' } }]);
  });

  test('a post is taken out of the trash on purpose, and trashing it twice is no failure', async () => {
    const [kept, doomed] = [await newPost(wordpress), await newPost(wordpress)];
    const phone = await phoneOf(wordpress, 'author', { offline: true });
    const stale = await phone.edit(doomed.id);
    for (const { id } of [kept, doomed]) await wordpress.ask(`posts/${id}`, undefined, 'DELETE');
    await (await phone.edit(kept.id)).save({ status: 'draft' });
    await stale.destroy();
    expect([await phone.sync(), (await stored(wordpress, kept.id)).status]).toEqual([ALL_SENT, 'draft']);
  });
};
