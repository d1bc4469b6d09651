const fs = require('node:fs');
const path = require('node:path');
const { transformSync } = require('esbuild');

test('xhr and the adapter are at most 28 KB minified', () => {
  const sizes = ['xhr.js', 'nitinol/xhr.js', 'alloy/sync/restapi.js', 'nitinol/rest.js'].map((file) => {
    const source = fs.readFileSync(path.join(__dirname, '../../dist/app/lib', file), 'utf8');
    return Buffer.byteLength(transformSync(source, { minify: true, format: 'cjs', target: 'es2020' }).code);
  });
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(28_000);
});
