import fs from 'node:fs';
import path from 'node:path';
import { filesUnder } from '../../project';
import { toCommonJs } from '../code/es-modules';
import { originOf, type Origin } from '../code/origins';
import type { Platform } from '../platform';
import { readTiapp, type Tiapp } from '../tiapp';

/** A build as the cache holds it. */
export interface Output {
  /** In base64, by their path from Resources. */
  files: Record<string, string>;
  origins: Record<string, Origin>;
  tiapp: Tiapp;
}

/** Gathers what a device would hold from the compiled `copy` of a project. Each script goes through `complete`. */
export function readOutput(
  project: string,
  copy: string,
  platform: Platform,
  complete = (script: string): string => script,
): Output {
  const output: Output = { files: {}, origins: {}, tiapp: readTiapp(project, platform) };
  for (const [folder, prefix] of [
    ['i18n', '/i18n/'],
    ['Resources', '/'],
    [`Resources/${platform === 'ios' ? 'iphone' : 'android'}`, '/'],
  ]) {
    for (const file of filesUnder(path.join(copy, folder))) {
      if (/^(android|iphone)\//.test(file)) continue;
      let content = fs.readFileSync(path.join(copy, folder, file));
      if (file.endsWith('.js')) {
        const code = complete(content.toString());
        // Before SDK 9, whatever alloy.js declared was global.
        const declaresGlobals = file === 'app.js' && parseInt(output.tiapp.sdk ?? '') < 9;
        const commonJs = toCommonJs(code, { declaresGlobals });
        output.origins[prefix + file] = {
          ...originOf(copy, platform, prefix + file, code),
          map: commonJs?.map,
        };
        content = Buffer.from(commonJs?.code ?? code);
      }
      output.files[prefix + file] = content.toString('base64');
    }
  }
  return output;
}
