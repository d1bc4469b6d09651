import fs from 'node:fs';
import { createRequire } from 'node:module';
import type { LaunchOptions } from '../simulator';

/** The preview's own flags and switches set these. */
const RESERVED = ['project', 'platform', 'dataDir', 'online', 'dark'];

/** The options for `launch` that a file exports. It is read afresh at each call. */
export function readSetup(file: string): LaunchOptions {
  if (!fs.existsSync(file)) throw new Error(`The set-up file ${file} does not exist.`);
  const load = createRequire(file);
  delete load.cache[load.resolve(file)];
  let exported;
  try {
    exported = load(file) as (LaunchOptions & { default?: LaunchOptions }) | undefined;
  } catch (cause) {
    throw new Error(`The set-up file ${file} failed: ${String(cause)}`, { cause });
  }
  const setup = exported?.default ?? exported;
  if (typeof setup !== 'object' || !setup || Array.isArray(setup))
    throw new Error(`The set-up file ${file} must export an object, such as { modules, beforeStart }.`);
  const reserved = RESERVED.find((name) => name in setup);
  if (reserved) throw new Error(`The set-up file ${file} cannot set "${reserved}", which the preview sets.`);
  return setup;
}
