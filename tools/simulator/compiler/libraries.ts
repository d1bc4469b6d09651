import fs from 'node:fs';
import path from 'node:path';
import { keyOf } from '../../files';
import { sourcesOf } from '../../project';
import type { Cache } from './cache';

const LIBRARY = /^app\/(widgets\/[^/]+\/)?lib\/.*\.js$/;
/** Alloy copies a built-in such as `alloy/moment` into the app when it compiles a file that requires it. */
const NAMES_A_BUILT_IN = /['"]\/?alloy\/(?!(backbone|underscore|CFG)['"])/;
/** A smaller file compiles as fast as it is looked up. */
const SMALLEST = 2000;
const MARK = /\n?\/\/nitinol-library:(\w{64})\s*$/;

/**
 * Most of a compile goes into libraries that have not changed, such as the kit's. So in `copy`, a library that
 * Alloy has compiled before shrinks to a mark, and a new one gains a mark. Alloy still decides where each goes.
 * The returned function takes a compiled script, and gives what Alloy would have made of the whole file.
 */
export function reuseLibraries(copy: string, cache: Cache, settings: string): (script: string) => string {
  const config = path.join(copy, 'app/config.json');
  // That setting makes Alloy leave some files as they are.
  if (fs.existsSync(config) && fs.readFileSync(config).includes('optimizingExceptions'))
    return (script) => script;
  const compiled = new Map<string, string | undefined>();
  for (const name of sourcesOf(copy).filter((source) => LIBRARY.test(source))) {
    const file = path.join(copy, name);
    const code = fs.readFileSync(file, 'utf8');
    if (code.length < SMALLEST || NAMES_A_BUILT_IN.test(code)) continue;
    // The TypeScript hook must see that both files have code.
    if (fs.existsSync(file.replace(/js$/, 'ts'))) continue;
    const key = keyOf(settings, name, code);
    compiled.set(key, cache.read(key));
    fs.writeFileSync(file, `${compiled.get(key) === undefined ? code : ''}\n//nitinol-library:${key}`);
  }
  return (script) => {
    const mark = MARK.exec(script);
    if (!mark || !compiled.has(mark[1])) return script;
    const known = compiled.get(mark[1]);
    if (known !== undefined) return known;
    const code = script.slice(0, mark.index);
    cache.write(mark[1], code);
    return code;
  };
}
