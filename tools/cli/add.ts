import fs from 'node:fs';
import path from 'node:path';
import { findProject, readConfig } from '../project';
import { applyChanges, type Change } from './changes';
import { registerWidget } from './config-edit';
import { ADAPTER, runsOnNapp } from './napp';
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
import { describeShadow, findShadows, moveAside, REPLACED, type Shadow } from './shadows';
import { typeScriptAdvice, typeScriptChanges } from './typescript';

export interface AddOptions {
  project: string;
  /** Empty means all. */
  parts: string[];
  force?: boolean;
  typescript?: boolean;
}

const NOTES = {
  current: 'added',
  missing: 'added',
  outdated: 'updated',
  edited: 'overwrote',
  foreign: 'overwrote',
};

function refusal(overwritten: string[], shadows: Shadow[]): Error {
  const lines = overwritten.length ? ['These files would be overwritten:', ...overwritten] : [];
  if (shadows.length) {
    lines.push(
      `Alloy would keep only one file of each pair (--force moves yours to ${REPLACED}/):`,
      ...shadows.map((shadow) => `  ${describeShadow(shadow)}`),
    );
  }
  return new Error(
    `${lines.join('\n')}\nNothing was changed. Move them away, name other parts, or pass --force.`,
  );
}

function fileChanges(project: string, parts: Part[], force: boolean): Change[] {
  const before = readReceipt(project);
  const files = parts.flatMap((part) => part.files).sort();
  const shadows = findShadows(project, files);
  const replacesNapp = files.includes(ADAPTER) && runsOnNapp(project, shadows);
  const receipt = { ...before, fetchEvent: before.fetchEvent || replacesNapp };
  const changes = shadows.flatMap(({ own }) => moveAside(project, own));
  const refused: string[] = [];
  for (const file of files) {
    const state = stateOf(project, file, receipt);
    // Where the disk ignores case, the file that is moved aside may be the very one that was just read.
    const isMoved = shadows.some(({ own }) => own.toLowerCase() === file.toLowerCase());
    if (state === 'current' && !isMoved) continue;
    if (state === 'edited') refused.push(`  app/${file} (you changed it)`);
    if (state === 'foreign') refused.push(`  app/${file} (it is not from Nitinol)`);
    changes.push({ file: `app/${file}`, content: kitFile(file, receipt), note: NOTES[state] });
  }
  if (!force && (refused.length || shadows.length)) throw refusal(refused, shadows);
  for (const file of Object.keys(receipt.files).filter((name) => !files.includes(name))) {
    if (stateOf(project, file, receipt, false) === 'outdated')
      changes.push({ file: `app/${file}`, note: 'removed' });
  }
  const digests = Object.fromEntries(files.map((file) => [file, digest(kitFile(file, receipt))]));
  if (
    JSON.stringify(digests) !== JSON.stringify(receipt.files) ||
    receipt.fetchEvent !== Boolean(before.fetchEvent)
  ) {
    const note = replacesNapp ? "kept napp's fetch event, as recorded in" : undefined;
    const written = { fetchEvent: receipt.fetchEvent || undefined, files: digests };
    changes.push({ file: `app/${RECEIPT}`, content: `${JSON.stringify(written, null, 2)}\n`, note });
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
