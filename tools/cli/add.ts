import fs from 'node:fs';
import path from 'node:path';
import { findProject, readConfig } from '../project';
import { applyChanges, type Change } from './changes';
import { registerWidget } from './config-edit';
import {
  digest,
  installedParts,
  kitFile,
  kitParts,
  readReceipt,
  RECEIPT,
  stateOf,
  withNeeds,
  type Part,
} from './parts';
import { typeScriptAdvice, typeScriptChanges } from './typescript';

export interface AddOptions {
  project: string;
  /** Empty means all. */
  parts: string[];
  force?: boolean;
  typescript?: boolean;
}

const NOTES = { missing: 'added', outdated: 'updated', edited: 'overwrote', foreign: 'overwrote' };

function fileChanges(project: string, parts: Part[], force: boolean): Change[] {
  const receipt = readReceipt(project);
  const files = parts.flatMap((part) => part.files).sort();
  const changes: Change[] = [];
  const refused: string[] = [];
  for (const file of files) {
    const state = stateOf(project, file, receipt);
    if (state === 'current') continue;
    if (state === 'edited') refused.push(`  app/${file} (you changed it)`);
    if (state === 'foreign') refused.push(`  app/${file} (it is not from Nitinol)`);
    changes.push({ file: `app/${file}`, content: kitFile(file), note: NOTES[state] });
  }
  if (refused.length && !force) {
    throw new Error(
      `These files would be overwritten:\n${refused.join('\n')}\nNothing was changed. Move them away, name other parts, or pass --force.`,
    );
  }
  for (const file of Object.keys(receipt.files).filter((name) => !files.includes(name))) {
    if (stateOf(project, file, receipt, false) === 'outdated')
      changes.push({ file: `app/${file}`, note: 'removed' });
  }
  const digests = Object.fromEntries(files.map((file) => [file, digest(kitFile(file))]));
  if (JSON.stringify(digests) !== JSON.stringify(receipt.files)) {
    changes.push({ file: `app/${RECEIPT}`, content: `${JSON.stringify({ files: digests }, null, 2)}\n` });
  }
  return changes;
}

function configChanges(project: string, parts: Part[]): Change[] {
  const { text, encoding, values } = readConfig(project);
  const registered = values.dependencies ?? {};
  // The umbrella widget is for apps that list it themselves; it then stands for both.
  const ids = parts.flatMap(({ widget }) =>
    widget && widget !== 'nitinol' && !(widget in registered) ? [widget] : [],
  );
  const missing = 'nitinol' in registered ? [] : ids;
  const notes = [
    ...(missing.length ? [`registered ${missing.join(' and ')} in`] : []),
    ...(encoding === 'utf-8' ? [] : [`made plain UTF-8 (Alloy cannot read ${encoding}) of`]),
  ];
  return notes.length
    ? [{ file: 'app/config.json', content: missing.reduce(registerWidget, text), note: notes.join(', and ') }]
    : [];
}

/** Copies parts of the kit into an app. Returns the lines of its report. */
export function add(options: AddOptions): string[] {
  const project = findProject(options.project);
  const named = options.parts.length ? options.parts : Object.keys(kitParts());
  // Parts that are already there come along, so that versions never mix.
  const chosen = withNeeds([...named, ...installedParts(project, readReceipt(project))]);
  const parts = [...chosen.values()];
  const changes = [
    ...configChanges(project, parts),
    ...fileChanges(project, parts, options.force ?? false),
    ...(options.typescript ? typeScriptChanges(project) : []),
  ];
  applyChanges(project, changes);

  const report = changes.flatMap(({ file, note }) => (note ? [`${note} ${file}`] : []));
  const names = [...chosen.keys()].sort().join(', ');
  const { version } = JSON.parse(fs.readFileSync(path.join(__dirname, '../../../package.json'), 'utf8')) as {
    version: string;
  };
  return [
    ...report,
    ...(options.typescript ? typeScriptAdvice(project) : []),
    `Nitinol ${version} is ${report.length ? 'in the app' : 'already up to date'}: ${names}.`,
  ];
}
