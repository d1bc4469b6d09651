const { failureOf } = require('../../support/app');
const { newPost, offlinePhoneOf, phoneOf, stored } = require('./phone');

const BODY = '<!-- wp:paragraph --><p>Body</p><!-- /wp:paragraph -->';

module.exports = (wordpress) => {
  describe.each([
    ['online', phoneOf],
    ['offline', offlinePhoneOf],
  ])('%s', (mode, open) => {
    async function opened(fields, data) {
      const { id } = await newPost(wordpress, {
        content: BODY,
        status: 'publish',
        author: wordpress.users.author,
        ...fields,
      });
      const phone = await open(wordpress, 'author');
      phone.app.setOnline(true);
      const post = await new phone.Model({ id }).fetch({ data });
      const save = async (attributes) => (await post.save(attributes), mode === 'offline' && phone.sync());
      return { id, post, save, form: { content: post.get('content'), excerpt: post.get('excerpt') } };
    }

    test.each([{ password: 'sesame' }, {}])(
      'a form that saves every field of %j twice harms none',
      async (fields) => {
        const { id, save, form } = await opened(fields);
        await wordpress.ask(`posts/${id}`, { content: `${BODY}\n\nTheirs` });
        for (const title of ['One', 'Two']) await save({ ...form, title });
        expect(await stored(wordpress, id)).toMatchObject({
          title: { raw: 'Two' },
          content: { raw: `${BODY}\n\nTheirs` },
          excerpt: { raw: '' },
        });
      },
    );

    test('an undo brings the blocks back', async () => {
      const { id, save, form } = await opened({}, { context: 'edit' });
      await save({ content: 'Other' });
      await save({ content: form.content });
      expect((await stored(wordpress, id)).content.raw).toBe(BODY);
    });

    test('a copy of an unlocked post without a password, and an invalid date, are refused', async () => {
      const { post } = await opened({ password: 'sesame' });
      await post.unlock('sesame');
      expect((await failureOf(post.clone().unset('id').save())).message).toMatch('`password`');
      expect((await failureOf(post.save({ date: new Date(NaN) }))).message).toMatch('invalid Date');
    });
  });
};
