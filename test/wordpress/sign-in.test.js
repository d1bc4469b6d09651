const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { PLATFORMS, failureOf, start } = require('../support/app');
const { afterTest, tempDir } = require('../support/cleanup');
const { describeSites, wordpressModel } = require('../support/wordpress');
const { openApproval } = require('../support/wordpress-browser');

const kitOf = (app) => app.require('/nitinol/wordpress');
const finishing = (app, url) => failureOf((async () => kitOf(app).finishSignIn(url))());
const replyTo = (address, fields) =>
  `${new URL(address).searchParams.get('success_url')}&${new URLSearchParams(fields)}`;

const storedText = (folder) =>
  fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => fs.readFileSync(path.join(entry.parentPath, entry.name), 'latin1'))
    .join();

async function siteWithIndex(authentication) {
  const server = http.createServer((_, response) =>
    response.setHeader('content-type', 'application/json').end(JSON.stringify({ authentication })),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  afterTest(() => (server.closeAllConnections(), server.close()));
  return `http://127.0.0.1:${server.address().port}`;
}

describeSites((wordpress) => {
  const begin = (app, options) =>
    kitOf(app).beginSignIn({
      site: wordpress.site,
      appName: 'Tides & times',
      returnUrl: 'tides://signed-in',
      ...options,
    });
  const passwordNames = async () =>
    (await wordpress.ask('users/me/application-passwords')).map(({ name }) => name);

  test.each(PLATFORMS)('on %s a user signs in across a kill, writes, and signs out', async (platform) => {
    const options = { platform, dataDir: tempDir() };
    const before = await passwordNames();
    const first = await start(options);
    const address = await begin(first, {
      returnUrl: 'https://app.example/back?from=a',
      appId: '5D0F5A0E-6C1B-4B53-9C55-0D6B1F6F7A21',
    });
    first.kill();
    await first.close();
    const reply = await (await openApproval(address)).submit('approve');

    const app = await start(options);
    const login = kitOf(app).finishSignIn(reply);
    expect(login).toEqual({ site: wordpress.site, username: 'admin', password: expect.any(String) });
    expect(await passwordNames()).toEqual([
      ...before,
      expect.stringMatching(/^Tides &(amp;)? times \(\w{4}\)$/),
    ]);
    const { Model } = wordpressModel(app, { site: login.site, auth: login });
    expect((await new Model().save({ title: 'Signed in' })).id).toBeGreaterThan(0);

    const replayed = await finishing(app, reply);
    expect(replayed.code).toBe('sign_in_unexpected');

    app.setOnline(false);
    const unreachable = await failureOf(kitOf(app).revokeSignIn(login));
    app.setOnline(true);
    expect(await kitOf(app).revokeSignIn(login)).toBe(true);
    expect(await passwordNames()).toEqual(before);
    expect((await failureOf(new Model().save({ title: 'Signed out' }))).status).toBe(401);
    expect(await kitOf(app).revokeSignIn(login)).toBe(false);

    const errors = [replayed, unreachable].map((error) => [error.stack, { ...error }]);
    const traces = JSON.stringify([app.logs, errors, storedText(options.dataDir)]);
    for (const secret of [login.password, btoa(`admin:${login.password}`)])
      expect(traces).not.toContain(secret);
  });

  test("two phones sign in through the app's own scheme", async () => {
    for (const platform of PLATFORMS) {
      const app = await start({ platform });
      const auth = kitOf(app).finishSignIn(await (await openApproval(await begin(app))).approveByScript());
      const { Collection } = wordpressModel(app, { site: auth.site, auth, query: { status: 'draft' } });
      expect((await new Collection().fetch()).length).toBeGreaterThan(0);
    }
  });

  test('a refusal says so', async () => {
    const app = await start();
    const byForm = await openApproval(await begin(app, { returnUrl: 'https://app.example/back' }));
    expect(await finishing(app, await byForm.submit('reject'))).toMatchObject({
      code: 'sign_in_refused',
      message: expect.stringContaining('did not approve'),
    });
    const { rejection } = await openApproval(await begin(app));
    expect((await finishing(app, rejection)).code).toBe('sign_in_refused');
  });

  test('a link that answers no request is refused, and leaves the real one open', async () => {
    const app = await start();
    const fields = { site_url: wordpress.site, user_login: 'a b@c', password: 'secret' };
    const earlier = replyTo(await begin(app), fields);
    const latest = replyTo(await begin(app), fields);
    for (const url of [
      earlier,
      `tides://signed-in?${new URLSearchParams(fields)}`,
      '?state=%',
      null,
      undefined,
    ])
      expect((await finishing(app, url)).code).toBe('sign_in_unexpected');
    expect(kitOf(app).finishSignIn(`${latest}#`)).toMatchObject({ username: 'a b@c', password: 'secret' });
  });

  test.each([
    ['sign_in_wrong_site', { site_url: 'https://other.example' }],
    ['sign_in_wrong_site', { site_url: '' }],
    ['sign_in_incomplete', { user_login: '' }],
    ['sign_in_unavailable', { success: 'false', error: 'disabled' }],
    ['sign_in_expired', {}, 25 * 3_600_000],
  ])('%s for %j', async (code, fields, wait = 0) => {
    const app = await start();
    const address = await begin(app);
    await app.advance(wait);
    const error = await finishing(
      app,
      replyTo(address, { site_url: wordpress.site, user_login: 'admin', password: 'secret', ...fields }),
    );
    expect(error.code).toBe(code);
    expect(error.stack).not.toContain('secret');
  });

  test("the site's index says where to sign in, or that nobody can", async () => {
    const app = await start();
    const authorization = 'https://cms.example/wp/wp-admin/authorize-application.php';
    const site = await siteWithIndex({ 'application-passwords': { endpoints: { authorization } } });
    const address = await begin(app, { site });
    expect(address.split('?')[0]).toBe(authorization);
    const reply = replyTo(address, { site_url: 'https://cms.example/wp', user_login: 'a', password: 'b' });
    expect(kitOf(app).finishSignIn(reply).site).toBe(site);
    expect((await failureOf(begin(app, { site: await siteWithIndex([]) }))).code).toBe('sign_in_unavailable');
  });

  test.each([
    { site: 'example.org' },
    { appName: ' ' },
    { returnUrl: 'http://app.example/back' },
    { returnUrl: 'tides://back#here' },
    { returnUrl: undefined },
    { appId: 'tides' },
  ])('%j is named as the mistake', async (options) => {
    const app = await start();
    expect((await failureOf(begin(app, options))).message).toContain(Object.keys(options)[0]);
    expect(app.requests).toEqual([]);
  });
});
