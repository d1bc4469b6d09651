const fs = require('node:fs');
const path = require('node:path');
const { tempDir } = require('../support/cleanup');
const { run } = require('../support/cli');
const { writeFiles } = require('../support/project');
const { ROOT } = require('../support/tools');

const TREE = {
  'widget.json': '{}',
  'package.json': '{}',
  'package-lock.json': '{}',
  'tsconfig.json': '{}',
  'lib/a.ts': 'one',
  'dist/a.js': 'built',
};

/** Tells whether the build in `folder` is current, and then stamps it as a build would. */
async function wasCurrent(folder) {
  const code = `const stamp = require('./tools/build/stamp.ts').stampOf(process.argv[1]);
    console.log(stamp.isCurrent);
    stamp.write();`;
  const { output } = await run(process.execPath, ['--require', 'tsx/cjs', '-e', code, folder], ROOT);
  return JSON.parse(output);
}

test('npm builds again after any change to the sources or the output, and only then', async () => {
  const folder = tempDir();
  writeFiles(folder, TREE);
  expect([await wasCurrent(folder), await wasCurrent(folder)]).toEqual([false, true]);
  writeFiles(folder, { 'lib/a.ts': 'two' });
  expect(await wasCurrent(folder)).toBe(false);
  fs.rmSync(path.join(folder, 'dist/a.js'));
  expect(await wasCurrent(folder)).toBe(false);
});
