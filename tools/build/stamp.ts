import fs from 'node:fs';
import path from 'node:path';
import { keyOf } from '../files';
import { filesUnder } from '../project';

const SOURCES = ['lib', 'widgets', 'tools', 'types'];
const FILES = ['widget.json', 'package.json', 'package-lock.json', 'tsconfig.json'];
const STAMP = 'dist/.stamp';

function hashOf(root: string, folders: string[]): string {
  const files = folders.flatMap((folder) =>
    filesUnder(path.join(root, folder)).map((file) => `${folder}/${file}`),
  );
  const stamped = [...FILES, ...files].filter((file) => file !== STAMP);
  return keyOf(...stamped.flatMap((file) => [file, fs.readFileSync(path.join(root, file))]));
}

/** npm asks for a build at each install and pack, often twice in a row. The stamp tells when dist/ would not change. */
export function stampOf(root: string): { isCurrent: boolean; write(): void } {
  const file = path.join(root, STAMP);
  // The sources are hashed before the build, so that an edit during it leaves the stamp out of date.
  const sources = hashOf(root, SOURCES);
  const stamp = (): string => `${sources} ${hashOf(root, ['dist'])}\n`;
  return {
    isCurrent: fs.existsSync(file) && fs.readFileSync(file, 'utf8') === stamp(),
    write: () => fs.writeFileSync(file, stamp()),
  };
}
