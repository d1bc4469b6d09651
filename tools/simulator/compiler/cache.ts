import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeWhole } from '../../files';

/** Keeps JSON between processes, for a day. */
export interface Cache {
  read<Value>(key: string): Value | undefined;
  write(key: string, value: unknown): void;
}

const DAY = 86_400_000;
let isSwept = false;

function sweep(folder: string): void {
  isSwept = true;
  for (const file of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
    const written = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - written > DAY) fs.rmSync(file, { force: true });
  }
}

/** The cache holds code that will run, so there is one only if no other user can write to it. */
export function openCache(): Cache | undefined {
  const user = process.getuid?.();
  const folder = path.join(os.tmpdir(), `nitinol-cache-${user ?? 'user'}`);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (user !== undefined && fs.lstatSync(folder).uid !== user) return undefined;
  if (!isSwept) sweep(folder);
  const fileOf = (key: string): string => path.join(folder, `${key}.json`);
  return {
    read<Value>(key: string) {
      try {
        return JSON.parse(fs.readFileSync(fileOf(key), 'utf8')) as Value;
      } catch {
        // It was never there, another process has swept it away, or a crash has cut it short.
        return undefined;
      }
    },
    write: (key, value) => writeWhole(fileOf(key), JSON.stringify(value)),
  };
}
