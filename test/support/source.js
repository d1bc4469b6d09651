const path = require('node:path');
const { buildSync } = require('esbuild');

/** One source file as CommonJS, for pure code that no part exports. */
function bundleSource(file) {
  const entryPoints = [path.join(__dirname, '../..', file)];
  return buildSync({
    entryPoints,
    bundle: true,
    write: false,
    format: 'cjs',
    target: 'es2020',
    external: ['/alloy*', '/nitinol*'],
  }).outputFiles[0].text;
}

function loadSource(file) {
  const module = {};
  new Function('module', bundleSource(file))(module);
  return module.exports;
}

module.exports = { bundleSource, loadSource };
