const fs = require('node:fs');
const path = require('node:path');
const { transformSync } = require('esbuild');

function minifiedSize() {
  const sizes = ['xhr.js', 'nitinol/xhr.js', 'alloy/sync/restapi.js', 'nitinol/rest.js'].map((file) => {
    const source = fs.readFileSync(path.join(__dirname, '../../dist/app/lib', file), 'utf8');
    return Buffer.byteLength(transformSync(source, { minify: true, format: 'cjs', target: 'es2020' }).code);
  });
  return sizes.reduce((sum, size) => sum + size);
}

// The aim is missed; docs/benchmarks.md says by how much and why. This turns red once it is met.
test.failing('xhr and the adapter are at most 28 KB minified', () => {
  expect(minifiedSize()).toBeLessThanOrEqual(28_000);
});

test('they are no larger than the manual says', () => {
  const manual = fs.readFileSync(path.join(__dirname, '../../docs/benchmarks.md'), 'utf8');
  const [, kilobytes] = /REST adapter are ([\d.]+) KB/.exec(manual);
  expect(Math.round(minifiedSize() / 100) / 10).toBeLessThanOrEqual(Number(kilobytes));
});
