import fs from 'node:fs';
import path from 'node:path';
import { sourcesOf } from '../project';

/** Polls, because editors that save by renaming are missed by the system's watchers. Returns the function that stops it. */
export function watchSources(project: string, onChange: () => void, setup?: string): () => void {
  const stamp = (): string => {
    try {
      return sourcesOf(project)
        .filter((file) => !/\/\.|~$/.test(file))
        .concat(setup ?? [])
        .map((file) => `${file} ${fs.statSync(path.resolve(project, file)).mtimeMs}`)
        .join();
    } catch {
      // A save is under way.
      return last;
    }
  };
  let last = '';
  last = stamp();
  const timer = setInterval(() => {
    const now = stamp();
    if (now !== last) onChange();
    last = now;
  }, 300);
  return () => clearInterval(timer);
}
