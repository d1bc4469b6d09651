import fs from 'node:fs';
import path from 'node:path';
import { HOOK, HOOK_MARK } from '../typescript/hook';
import type { Change } from './changes';

const PLACEHOLDER = '// Alloy needs this file before any hook runs. The controller is index.ts.\n';
const TSCONFIG = '{\n  "extends": "nitinol/tsconfig",\n  "include": ["app"]\n}\n';

/** What `add --typescript` changes. It only ever adds to the user's files. */
export function typeScriptChanges(project: string): Change[] {
  const read = (file: string): string | undefined =>
    fs.existsSync(path.join(project, file)) ? fs.readFileSync(path.join(project, file), 'latin1') : undefined;
  const tasks = read('app/alloy.jmk')?.replace(/^\xef\xbb\xbf/, '');
  const changes: Change[] = [];
  if (!tasks?.includes(HOOK_MARK)) {
    const hook = tasks?.includes('\r\n') ? `${HOOK}\n`.replaceAll('\n', '\r\n') : tasks ? `${HOOK}\n` : HOOK;
    changes.push({
      file: 'app/alloy.jmk',
      content: Buffer.from(hook + (tasks ?? ''), 'latin1'),
      note: 'added the TypeScript hook to',
    });
  }
  if (read('app/controllers/index.js') === undefined)
    changes.push({ file: 'app/controllers/index.js', content: PLACEHOLDER, note: 'added' });
  const tsconfig = read('tsconfig.json');
  if (tsconfig === undefined) changes.push({ file: 'tsconfig.json', content: TSCONFIG, note: 'added' });
  return changes;
}

export function typeScriptAdvice(project: string): string[] {
  const extended = fs.readFileSync(path.join(project, 'tsconfig.json'), 'utf8').includes('nitinol/tsconfig');
  return extended
    ? []
    : ['Your tsconfig.json was left alone. For the types, add "extends": "nitinol/tsconfig" to it.'];
}
