import fs from 'node:fs';
import path from 'node:path';
import { keyOf } from '../files';
import { filesUnder } from '../project';

const SOURCES = ['lib', 'widgets', 'tools', 'types'];
const FILES = ['widget.json', 'package.json', 'package-lock.json', 'tsconfig.json'];
const STAMP = 'dist/.stamp';

const filesIn = (root: string, folder: string): string[] =>
  filesUnder(path.join(root, folder)).map((file) => `${folder}/${file}`);

const hashOf = (root: string, files: string[]): string =>
  keyOf(...files.flatMap((file) => [file, fs.readFileSync(path.join(root, file))]));

/** npm asks for a build at each install and pack, often twice in a row. The stamp tells when dist/ would not change. */
export function stampOf(root: string): { isCurrent: boolean; write(): void } {
  const file = path.join(root, STAMP);
  // The sources are hashed before the build, so that an edit during it leaves the stamp out of date.
  const sources = hashOf(root, [...FILES, ...SOURCES.flatMap((folder) => filesIn(root, folder))]);
  const built = (): string[] => filesIn(root, 'dist').filter((name) => name !== STAMP);
  const stamp = (): string => `${sources} ${hashOf(root, built())}\n`;
  return {
    get isCurrent() {
      return fs.existsSync(file) && fs.readFileSync(file, 'utf8') === stamp();
    },
    write: () => fs.writeFileSync(file, stamp()),
  };
}
