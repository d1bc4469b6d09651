const decodeHTML = (value) => value.replace(/&(amp|#038);/g, '&');

/** Logs in to a test site as its administrator, and opens the page that asks for approval. */
async function openApproval(address) {
  const cookies = new Map([['wordpress_test_cookie', 'WP%20Cookie%20check']]);
  async function visit(url, form, headers) {
    const response = await fetch(url, {
      method: form ? 'POST' : 'GET',
      body: form && new URLSearchParams(form),
      redirect: 'manual',
      headers: { cookie: [...cookies].map((pair) => pair.join('=')).join('; '), ...headers },
    });
    for (const cookie of response.headers.getSetCookie()) cookies.set(...cookie.split(';')[0].split('='));
    return response;
  }
  const { origin, pathname } = new URL(address);
  await visit(`${origin}/wp-login.php`, { log: 'admin', pwd: 'password' });
  const page = await (await visit(address)).text();
  const inputs = page.matchAll(/<input type="(?:hidden|text)"[^>]* name="(\w+)" value="([^"]*)"/g);
  const form = Object.fromEntries([...inputs].map(([, name, value]) => [name, decodeHTML(value)]));
  const given = JSON.parse(/var authApp = (.*);/.exec(page)[1]);

  return {
    /** Presses `approve` or `reject` in a browser without JavaScript, and gives the address that follows. */
    submit: async (button) =>
      (await visit(origin + pathname, { ...form, [button]: '1' })).headers.get('location'),
    /** Where the page's script goes after a refusal. */
    rejection: given.reject,
    /** Stands in for the page's script, which the embedded WordPress is built without. */
    async approveByScript() {
      const nonce = await (await visit(`${origin}/wp-admin/admin-ajax.php?action=rest-nonce`)).text();
      const route = `${origin}/?rest_route=/wp/v2/users/me/application-passwords`;
      const { password } = await (
        await visit(route, { name: form.app_name }, { 'x-wp-nonce': nonce })
      ).json();
      const fields = Object.entries({ site_url: given.site_url, user_login: given.user_login, password });
      return given.success + fields.map(([name, value]) => `&${name}=${encodeURIComponent(value)}`).join('');
    },
  };
}

module.exports = { openApproval };
