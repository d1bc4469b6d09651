import fs from 'node:fs';
import path from 'node:path';
import type { Change } from './changes';

export const HOOK_MARK = "'nitinol/typescript'";

/** Alloy keeps one task for each event, so the app's own `pre:load` is taken aside and called first. */
const HOOK = `// Nitinol: builds the app's TypeScript. Keep this above your own tasks, which run as before.
task = (function (register, own) {
	register('pre:load', function (config, logger) {
		if (own) own(config, logger);
		require(require.resolve(${HOOK_MARK}, { paths: [config.dir.project] })).buildTypeScript(config, logger, require);
	});
	return function (event, run) {
		if (event === 'pre:load') own = run;
		else register(event, run);
	};
})(task);
`;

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
