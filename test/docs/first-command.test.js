const fs = require('node:fs');
const path = require('node:path');
const { filesUnder } = require('../../dist/tools/project');
const { PAGES, textOf } = require('../support/manual');
const { ROOT } = require('../support/tools');

/** Commands that would download whatever the registry has under the kit's name. */
const BY_NAME = [
  /\b(?:npx|npm (?:exec|x)|bunx|dlx)(?: +(?!--no )-[\w=-]*)* +nitinol(?![\w./-])/g,
  /\b(?:npm|yarn|pnpm|bun) +(?:i|install|add)(?: +[\w@-]+)* +nitinol(?![\w/-]|\.\w)/g,
];
const downloadsIn = (text) => BY_NAME.flatMap((pattern) => text.match(pattern) ?? []);

test.each([
  ['npx nitinol add', 1],
  ['`npx -y nitinol@latest`', 1],
  ['npm i -D jest nitinol', 1],
  ['Run npm install nitinol.', 1],
  ['npx --no nitinol add', 0],
  ['npm i -D nitinol-0.1.0.tgz', 0],
])('the check finds in "%s" %i downloads by name', (text, count) => {
  expect(downloadsIn(text)).toHaveLength(count);
});

test.each(PAGES)('%s downloads nothing by the name, and installs the kit before it runs it', (page) => {
  const text = textOf(page);
  expect(downloadsIn(text)).toEqual([]);
  const [before, ...rest] = text.split(/npx --no nitinol/);
  if (rest.length) expect(before).toMatch(/npm i -D \S+\.tgz|\]\((docs\/)?installing\.md/);
  for (const [, version] of text.matchAll(/nitinol-(\S+)\.tgz/g))
    expect(version).toBe(require('../../package.json').version);
});

test('nor does any message or generated file', () => {
  const files = [
    ...filesUnder(path.join(ROOT, 'dist')).map((file) => `dist/${file}`),
    ...fs
      .readdirSync(path.join(ROOT, 'example'))
      .flatMap((name) => (name.includes('.') ? `example/${name}` : [])),
  ].filter((file) => /\.(js|ts|json|xml|html|md|jmk|tss)$/.test(file));
  expect(files).toEqual(expect.arrayContaining(['dist/tools/doctor/app-checks.js', 'example/start.ts']));
  expect(files.flatMap((file) => downloadsIn(textOf(file)).map((found) => `${file}: ${found}`))).toEqual([]);
});
