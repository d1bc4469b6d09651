const { DEVICES, PLATFORMS, makeProject, start } = require('../support/app');
const { tempDir } = require('../support/cleanup');
const { run } = require('../support/cli');
const { samplesOf } = require('../support/manual');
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

async function readToTheEnd(app) {
  await app.idle();
  expect(app.rows()).toHaveLength(20);
  for (let pages = 1; pages < 7; pages++) {
    await app.scroll('end');
    await app.idle();
  }
  expect([app.rows().length, app.rows().includes('')]).toEqual([130, false]);
  expect(app.text()).toMatch(/Winter light on a tidal island.*\nNo more to load/);
}

describe.each(DEVICES)('%s', (_, device) => {
  test('the example shows titles, pages to the end and opens a post', async () => {
    const app = await start({ ...device, project, backbone: '1.6.0', properties: { site: wordpress.site } });
    await readToTheEnd(app);
    await app.tap('Winter light on a tidal island');
    await app.idle();
    expect(app.text()).toMatch(/^Post\nWinter light on a tidal island/);
  });

  test("the README's three files show titles and page to the end, and a tap gives the post", async () => {
    const files = Object.entries(samplesOf('README.md').files).map(([file, code]) => [
      file.slice('app/'.length),
      code.replace('https://wordpress.org/news', wordpress.site),
    ]);
    const app = await start({ ...device, project: makeProject(Object.fromEntries(files)) });
    await readToTheEnd(app);
    const opened = [];
    const { view } = app.screen()[0].children[1].children[0];
    view.proxy.addEventListener('itemclick', ({ itemIndex }) =>
      opened.push(app.Alloy.Collections.post.at(itemIndex)),
    );
    await app.tap('Winter light on a tidal island');
    expect(opened.map((post) => post.get('title'))).toEqual(['Winter light on a tidal island']);
  });
});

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
