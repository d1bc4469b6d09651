import fs from 'node:fs';
import path from 'node:path';

export interface Change {
  /** From the project's root. */
  file: string;
  /** Undefined removes the file. */
  content?: Buffer | string;
  /** What to tell the user. */
  note?: string;
}

/** Makes all the changes or, if the disk refuses one, none. */
export function applyChanges(project: string, changes: Change[]): void {
  const undo: (() => void)[] = [];
  try {
    for (const { file, content } of changes) {
      const target = path.join(project, file);
      const before = fs.existsSync(target) ? fs.readFileSync(target) : undefined;
      const newFolder = fs.mkdirSync(path.dirname(target), { recursive: true });
      if (newFolder) undo.push(() => fs.rmSync(newFolder, { recursive: true }));
      if (content === undefined) fs.rmSync(target);
      else fs.writeFileSync(target, content);
      undo.push(() => (before ? fs.writeFileSync(target, before) : fs.rmSync(target)));
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw new Error(`${(error as Error).message}\nNothing was changed.`, { cause: error });
  }
}
