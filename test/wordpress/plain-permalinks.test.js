const { start } = require('../support/app');
const { describeSites, wordpressModel } = require('../support/wordpress');

describeSites((wordpress) => {
  test('a real site without /wp-json is read and paged through ?rest_route=', async () => {
    const app = await start();
    const { Collection } = wordpressModel(app, { site: wordpress.site, perPage: 2 });
    const posts = await new Collection().fetch();
    await posts.fetchNext();
    expect(posts.length).toBe(4);
    expect(app.requests.at(-1).url).toMatch(/\/\?rest_route=\/wp\/v2\/posts&[^?]*page=2/);
  });

  test('a write as the first request makes one post', async () => {
    const app = await start({ platform: 'ios' });
    const { Model } = wordpressModel(app, { site: wordpress.site, auth: wordpress.auth });
    const post = await new Model().save({ title: 'Only once' });
    await post.save({ excerpt: 'Edited' });
    expect(await wordpress.ask('posts?status=draft&search=Only once&context=edit')).toMatchObject([
      { excerpt: { raw: 'Edited' } },
    ]);
  });
}, '--plain-permalinks');
