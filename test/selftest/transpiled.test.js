const { analyzeJs } = require('node-titanium-sdk/lib/jsanalyze');
const { compile } = require('../../dist/tools/simulator/compile');
const { serveSelfTest } = require('../../dist/tools/selftest/serve');
const { PLATFORMS } = require('../support/app');
const { afterTest } = require('../support/cleanup');
const { openApp, runToEnd, writeApp } = require('./user');

/** The oldest engines of SDK 12.2. */
const TARGETS = { android: { chrome: 88 }, ios: { ios: 13 } };

/** What `titanium build` does to each script of a release. */
function asTitaniumBuilds(filename, source, platform) {
  const known = platform === 'android' ? { osname: 'android', name: 'android' } : {};
  const transform = { platform, deploytype: 'production', Ti: { version: '14.0.0', Platform: known } };
  const options = { filename, transpile: true, minify: true, targets: TARGETS[platform], transform };
  return analyzeJs(source, options).contents;
}

test.each(PLATFORMS)(
  "after Titanium's transpile and minify step, the kit passes the self-test on %s",
  async (platform) => {
    const server = await serveSelfTest();
    afterTest(() => server.close());
    const build = { project: writeApp(server.address), platform, deployType: 'production' };
    // A launch with the same settings runs this very map of files.
    const { resources } = await compile(build);
    for (const [file, source] of resources) {
      if (file.endsWith('.js'))
        resources.set(file, Buffer.from(asTitaniumBuilds(file, String(source), platform)));
    }

    for (const otherReading of [false, true]) {
      const app = await openApp({ ...build, otherReading });
      expect(String(app.require('/nitinol/offline').flush)).toMatch(/^async function flush\(\)\{/);
      expect(await runToEnd(app)).toMatch(/^Nitinol .*: \d+ passed, 0 failed, 0 skipped\.\n/);
    }
  },
  300_000,
);
