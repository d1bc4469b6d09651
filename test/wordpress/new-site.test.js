const { startSite } = require('../support/wordpress');

test('a Playground that serves again keeps nothing of its last use', async () => {
  const first = await startSite('playground', '--plain-permalinks');
  const { id } = await first.ask('posts', { title: 'Left behind' });
  await first.plugin("define('LEFT_BEHIND', true);");
  await first.php(`
    file_put_contents(ABSPATH . 'wp-includes/version.php', "define('PATCHED', true);", FILE_APPEND);
    opcache_invalidate(ABSPATH . 'wp-includes/version.php', true);
    unlink(ABSPATH . 'wp-cron.php');`);
  expect(await first.php("return defined('PATCHED');")).toBe(true);
  await first.php(`file_put_contents(ABSPATH . '.maintenance', '<?php $upgrading = time();');`);
  await first.stop();

  const second = await startSite('playground');
  try {
    expect(second.site).toBe(first.site);
    expect(
      await second.php(
        `return [get_post(${id}), defined('LEFT_BEHIND'), get_option('permalink_structure')];`,
      ),
    ).toEqual([null, false, '/%postname%/']);
    expect(await second.php("return [defined('PATCHED'), file_exists(ABSPATH . 'wp-cron.php')];")).toEqual([
      false,
      true,
    ]);
  } finally {
    await second.stop();
  }
});
