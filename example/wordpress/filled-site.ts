import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { PHP } from '@php-wasm/universal';

// Installing and filling a site takes most of a start, so later starts begin from a copy of the result.

/** In base64, by their path in PHP's file system. */
export type SiteFiles = Record<string, string>;

const FOLDERS = ['database', 'uploads', 'mu-plugins'].map((name) => `/wordpress/wp-content/${name}`);

/** While this file is there, WordPress answers nothing else. */
const MAINTENANCE = '/wordpress/.maintenance';

/** Named by all that the site is made from. */
function copyPath(): string {
  const hash = createHash('sha256');
  for (const entry of fs.readdirSync(__dirname, { withFileTypes: true }))
    if (entry.isFile()) hash.update(fs.readFileSync(path.join(__dirname, entry.name)));
  return path.join(__dirname, 'node_modules/.cache', `site-${hash.digest('hex')}.json`);
}

const filesIn = (php: PHP, folder: string): string[] =>
  php
    .listFiles(folder, { prependPath: true })
    .flatMap((file) => (php.isDir(file) ? filesIn(php, file) : file));

export function readFilled(): SiteFiles | undefined {
  const copy = copyPath();
  return fs.existsSync(copy) ? (JSON.parse(fs.readFileSync(copy, 'utf8')) as SiteFiles) : undefined;
}

export function keepFilled(php: PHP): SiteFiles {
  const files = FOLDERS.flatMap((folder) => filesIn(php, folder)).map((file) => [
    file,
    Buffer.from(php.readFileAsBuffer(file)).toString('base64'),
  ]);
  const filled = Object.fromEntries(files) as SiteFiles;
  const copy = copyPath();
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  // Another start may be reading it.
  fs.writeFileSync(`${copy}.${process.pid}`, JSON.stringify(filled));
  fs.renameSync(`${copy}.${process.pid}`, copy);
  return filled;
}

/** Puts the filled site in the place of whatever content there is. */
export function restoreFilled(php: PHP, filled: SiteFiles): void {
  for (const folder of FOLDERS) if (php.isDir(folder)) php.rmdir(folder, { recursive: true });
  if (php.fileExists(MAINTENANCE)) php.unlink(MAINTENANCE);
  for (const [file, content] of Object.entries(filled)) {
    php.mkdir(path.posix.dirname(file));
    php.writeFile(file, Buffer.from(content, 'base64'));
  }
}
