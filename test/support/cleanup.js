const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const steps = { test: [], file: [] };

const afterTest = (step) => steps.test.push(step);

/** Runs every step, last first, and then fails with the first error: an app's fault fails its test. */
async function cleanUp(level) {
  const errors = [];
  for (const step of steps[level].splice(0).reverse())
    await (async () => step())().catch((error) => errors.push(error));
  if (errors.length) throw errors[0];
}

function tempDir() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'nitinol-test-')));
  steps.file.push(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

module.exports = { afterTest, cleanUp, tempDir };
