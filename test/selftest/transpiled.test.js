const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const { compile } = require('../../dist/tools/simulator/compile');
const { serveSelfTest } = require('../../dist/tools/selftest/serve');
const { PLATFORMS } = require('../support/app');
const { afterTest } = require('../support/cleanup');
const { openApp, runToEnd, writeApp } = require('./user');

async function asTitaniumBuilds(resources, platform) {
  const scripts = [...resources].flatMap(([file, code]) =>
    file.endsWith('.js') ? [[file, String(code)]] : [],
  );
  const worker = new Worker(require.resolve('./titanium-build'), { workerData: { platform, scripts } });
  return (await once(worker, 'message'))[0];
}

test.each(PLATFORMS)(
  "after Titanium's transpile and minify step, the kit passes the self-test on %s",
  async (platform) => {
    const server = await serveSelfTest();
    afterTest(() => server.close());
    const build = { project: writeApp(server.address), platform, deployType: 'production' };
    // A launch with the same settings runs this very map of files.
    const { resources } = await compile(build);
    for (const [file, code] of await asTitaniumBuilds(resources, platform))
      resources.set(file, Buffer.from(code));

    for (const otherReading of [false, true]) {
      const app = await openApp({ ...build, otherReading });
      expect(String(app.require('/nitinol/offline').flush)).toMatch(/^async function flush\(\)\{/);
      expect(await runToEnd(app)).toMatch(/^Nitinol .*: \d+ passed, 0 failed, 0 skipped\.\n/);
    }
  },
  300_000,
);
