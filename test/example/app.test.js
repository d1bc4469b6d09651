const { PLATFORMS, start } = require('../support/app');
const { tempDir } = require('../support/cleanup');
const { run } = require('../support/cli');
const { ROOT, exampleProject } = require('../support/tools');
const { useWordPress } = require('../support/wordpress');

const wordpress = useWordPress();
const project = exampleProject();

test.each(PLATFORMS)(
  'on %s it reads a post and adds a draft with no network, after one launch with it',
  async (platform) => {
    const options = {
      project,
      platform,
      backbone: '1.6.0',
      dataDir: tempDir(),
      properties: { site: wordpress.site, auth: wordpress.auth },
    };
    const first = await start(options);
    await first.idle();
    await first.close();

    const app = await start({ ...options, online: false });
    await app.idle();
    await app.tap('Notes from São Miguel');
    await app.idle();
    expect(app.text()).toMatch(/^Post\nNotes from São Miguel\nField Notes desk · .*\nBy noon[^]*Offline/);
    await app.back();
    await app.tap('Drafts');
    await app.tap('New draft');
    await app.idle();
    await app.type('Name', `From ${platform}`, { submit: true });
    expect(app.rows()[0]).toBe(`From ${platform} · Not sent yet`);
    app.setOnline(true);
    await app.idle();
    expect((await wordpress.ask('posts?status=draft&orderby=menu_order&order=asc'))[0].title.rendered).toBe(
      `From ${platform}`,
    );
  },
);

test('the start script reads a given site to its last page', async () => {
  const { code, output } = await run(
    process.execPath,
    ['--import', 'tsx', 'example/start.ts', '--once', '--site', wordpress.site],
    ROOT,
  );
  expect([code, output]).toEqual([
    0,
    expect.stringMatching(
      /Pulled to refresh: 20 posts[^]*130 posts[^]*Winter light on a tidal island.*\nNo more to load/,
    ),
  ]);
});
