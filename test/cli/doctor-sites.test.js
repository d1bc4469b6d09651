const { tempDir } = require('../support/cleanup');
const { nitinol } = require('../support/cli');
const { describeSites } = require('../support/wordpress');

const REFUSE_VISITORS = `add_filter('rest_authentication_errors', fn ($result) =>
  $result ?: (is_user_logged_in() ? $result : new WP_Error('rest_login_required', 'Sign in', ['status' => 401])), 99);`;
const REDIRECT_VISITORS = `add_action('parse_request', function () {
  add_filter('application_password_is_api_request', '__return_true');
  if (!wp_validate_application_password(false)) exit(wp_redirect(wp_login_url('/')) ? 0 : 1);
}, 0);`;
const HIDE_POSTS = `add_filter('rest_pre_dispatch', fn ($result, $server, $request) =>
  is_user_logged_in() || $request->get_route() === '/' ? $result : new WP_Error('private', 'No', ['status' => 401]), 10, 3);`;

describeSites((wordpress) => {
  afterEach(() => wordpress.plugin());

  function doctor(password, site = wordpress.site) {
    process.env.NITINOL_PASSWORD = password ?? '';
    return nitinol(tempDir(), 'doctor', '--site', site, ...(password ? ['--user', 'author'] : []));
  }
  const rightPassword = () => wordpress.authOf('author').password;

  test('a blank line that costs the status and headers is named, and a wrong password still fails', async () => {
    await wordpress.plugin(
      `ini_set('display_errors', 0); while (ob_get_level()) ob_end_flush(); echo "\\n";`,
    );
    const { code, output } = await doctor('hunter2');
    expect(output).toMatch(/FAULT .*a blank line[^]*FAULT .*(password is wrong|incorrect_password)/);
    expect(output).not.toMatch(/is clean|password works|cache or proxy/);
    expect(code).toBe(1);
    expect((await doctor(rightPassword())).output).toContain('the password works');
  });

  test.each([
    ['refuses visitors', REFUSE_VISITORS],
    ['sends visitors to its login page', REDIRECT_VISITORS],
    ['hides its posts', HIDE_POSTS],
  ])('a site that %s is sound with a good --user only', async (_, plugin) => {
    await wordpress.plugin(plugin);
    expect(await doctor(rightPassword())).toEqual({
      code: 0,
      output: expect.stringMatching(/give your models auth[^]*the password works/),
    });
    for (const [password, advice] of [
      [undefined, '--user'],
      ['hunter2', 'new application password'],
    ]) {
      const { code, output } = await doctor(password);
      expect([code, output]).toEqual([1, expect.stringContaining(advice)]);
      expect(output).not.toMatch(/use that address|firewall/);
    }
  });

  test.each(['/wp-admin/edit.php', '/wp-login.php', '/#top', ' '])(
    'the address may end in "%s"',
    async (end) => {
      expect((await doctor(undefined, wordpress.site + end)).code).toBe(0);
    },
  );

  // This comes last, because WordPress runs nothing more once it is in maintenance.
  test('maintenance is not blamed on a firewall', async () => {
    await wordpress.php(`file_put_contents(ABSPATH . '.maintenance', '<?php $upgrading = time();');`);
    const { code, output } = await doctor();
    expect([code, output]).toEqual([1, expect.stringContaining('maintenance')]);
    expect(output).not.toContain('firewall');
  });
});
