const { fork } = require('node:child_process');
const path = require('node:path');
const { defineModel } = require('./app');

/** Boots a real WordPress for this test file. The fields are set once it is up. */
function useWordPress(...flags) {
  const cwd = path.join(__dirname, '../../example/wordpress');
  const wordpress = {
    /** Asks the site directly, as its administrator. */
    async ask(route, body, method = body ? 'POST' : 'GET') {
      const authorization = `Basic ${btoa(`${this.auth.username}:${this.auth.password}`)}`;
      const url = `${this.site}/?rest_route=/wp/v2/${route.replace('?', '&')}`;
      const response = await fetch(url, {
        method,
        body: JSON.stringify(body),
        headers: { authorization, 'content-type': 'application/json' },
      });
      return response.json();
    },
  };
  let child;
  beforeAll(async () => {
    child = fork(path.join(cwd, 'server.ts'), flags, { cwd, execArgv: ['--import', 'tsx'] });
    Object.assign(
      wordpress,
      await new Promise((resolve, reject) => child.once('message', resolve).once('exit', reject)),
    );
  });
  afterAll(() => child.kill());
  return wordpress;
}

const wordpressModel = (app, options) =>
  defineModel(app, app.require('/nitinol/wordpress').definition(options), options.type ?? 'post');

module.exports = { useWordPress, wordpressModel };
