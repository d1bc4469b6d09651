import { createHash } from 'node:crypto';
import fs from 'node:fs';

/** A name for contents, which changes when any part does. */
export function keyOf(...parts: (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex');
}

/** Another process that reads the file meanwhile never sees half of it. */
export function writeWhole(file: string, text: string): void {
  fs.writeFileSync(`${file}.${process.pid}`, text);
  fs.renameSync(`${file}.${process.pid}`, file);
}
