import fs from 'node:fs';
import path from 'node:path';
import type { PHP } from '@php-wasm/universal';
import { keyOf, writeWhole } from '../../tools/files';
import { readSiteFiles, type SiteFiles } from './site-files';

// Installing and filling a site takes most of a start, so later starts begin from a copy of the result.

const FOLDERS = ['database', 'uploads', 'mu-plugins'].map((name) => `/wordpress/wp-content/${name}`);

/** Named by all that the site is made from. */
function copyPath(): string {
  const sources = fs.readdirSync(__dirname, { withFileTypes: true }).filter((entry) => entry.isFile());
  const key = keyOf(...sources.map(({ name }) => fs.readFileSync(path.join(__dirname, name))));
  return path.join(__dirname, 'node_modules/.cache', `site-${key}.json`);
}

export function readFilled(): SiteFiles | undefined {
  const copy = copyPath();
  if (!fs.existsSync(copy)) return undefined;
  const files = JSON.parse(fs.readFileSync(copy, 'utf8')) as [file: string, base64: string][];
  return new Map(files.map(([file, content]) => [file, Buffer.from(content, 'base64')]));
}

export function keepFilled(php: PHP): void {
  const files = [...readSiteFiles(php, FOLDERS)].map(([file, content]) => [file, content.toString('base64')]);
  const copy = copyPath();
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  writeWhole(copy, JSON.stringify(files));
}
