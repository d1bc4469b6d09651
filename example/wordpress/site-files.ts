import path from 'node:path';
import type { PHP } from '@php-wasm/universal';

/** By their path in PHP's file system. */
export type SiteFiles = Map<string, Buffer>;

const filesIn = (php: PHP, folder: string): string[] =>
  php
    .listFiles(folder, { prependPath: true })
    .flatMap((file) => (php.isDir(file) ? filesIn(php, file) : file));

export const readSiteFiles = (php: PHP, folders: string[]): SiteFiles =>
  new Map(
    folders
      .flatMap((folder) => filesIn(php, folder))
      .map((file) => [file, Buffer.from(php.readFileAsBuffer(file))]),
  );

export function writeSiteFiles(php: PHP, files: SiteFiles): void {
  for (const [file, content] of files) {
    php.mkdir(path.posix.dirname(file));
    // Given a Buffer, PHP's file system would keep it and write into it.
    php.writeFile(file, new Uint8Array(content));
  }
}

/** Notes a folder's files. The returned function puts them back, and names those that had changed. */
export function rememberFolder(php: PHP, folder: string): () => string[] {
  const before = readSiteFiles(php, [folder]);
  return () => {
    const now = readSiteFiles(php, [folder]);
    const added = [...now.keys()].filter((file) => !before.has(file));
    const altered = new Map([...before].filter(([file, content]) => !now.get(file)?.equals(content)));
    for (const file of added) php.unlink(file);
    writeSiteFiles(php, altered);
    return [...added, ...altered.keys()];
  };
}
