import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { commandFor } from './command';
import { ADAPTER, ADAPTER_WITH_FETCH_EVENT, hasFetchEventAdapter } from './napp';

export interface Part {
  /** Paths from the app/ folder. */
  files: string[];
  needs: string[];
  /** The id to register in config.json. */
  widget?: string;
}

/** app/nitinol.json: how the kit's files were when they were copied, which tells an edit from an older version. */
export interface Receipt {
  /** The app came from napp restapi, and its adapter fires `fetch`. */
  fetchEvent?: boolean;
  files: Record<string, string>;
}

export type FileState = 'missing' | 'current' | 'outdated' | 'edited' | 'foreign';

export const RECEIPT = 'nitinol.json';
const dist = path.resolve(__dirname, '../..');

export const kitParts = (): Record<string, Part> =>
  JSON.parse(fs.readFileSync(path.join(dist, 'parts.json'), 'utf8')) as Record<string, Part>;

export const kitFile = (file: string, { fetchEvent }: Partial<Receipt> = {}): Buffer =>
  fetchEvent && file === ADAPTER
    ? Buffer.from(ADAPTER_WITH_FETCH_EVENT)
    : fs.readFileSync(path.join(dist, 'app', file));

/** Git may change line endings on checkout, and that is no edit. */
export const digest = (content: Buffer): string =>
  createHash('sha256').update(content.toString('latin1').replaceAll('\r\n', '\n'), 'latin1').digest('hex');

export function readReceipt(project: string): Receipt {
  const file = path.join(project, 'app', RECEIPT);
  if (!fs.existsSync(file)) return { fetchEvent: hasFetchEventAdapter(project), files: {} };
  try {
    const { fetchEvent, files } = JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as Receipt;
    return {
      fetchEvent: fetchEvent === true,
      files: Object.fromEntries(Object.entries(files).filter(([name]) => !/(^|[\\/])\.\.[\\/]/.test(name))),
    };
  } catch {
    throw new Error(
      `app/${RECEIPT} is damaged. Restore it, or delete it and run "${commandFor(project, 'add', '--force')}".`,
    );
  }
}

/** `shipped` is false for a file that only an older version had. */
export function stateOf(project: string, file: string, receipt: Receipt, shipped = true): FileState {
  const target = path.join(project, 'app', file);
  if (!fs.existsSync(target)) return 'missing';
  if (!fs.statSync(target).isFile())
    throw new Error(`app/${file} is a folder, but the kit has a file of that name.`);
  const found = digest(fs.readFileSync(target));
  if (shipped && found === digest(kitFile(file, receipt))) return 'current';
  if (!receipt.files[file]) return 'foreign';
  return found === receipt.files[file] ? 'outdated' : 'edited';
}

/** The parts that have been copied in and, unless `stillThere` is false, not deleted since. */
export function installedParts(project: string, receipt: Receipt, stillThere = true): string[] {
  const present = (file: string): boolean =>
    file in receipt.files && (!stillThere || fs.existsSync(path.join(project, 'app', file)));
  return Object.entries(kitParts()).flatMap(([name, part]) => (part.files.some(present) ? [name] : []));
}

/** The named parts and all that they need. */
export function withNeeds(names: string[]): Map<string, Part> {
  const all = new Map(Object.entries(kitParts()));
  const chosen = new Map<string, Part>();
  const choose = (given: string): void => {
    const name = given === 'restapi' ? 'rest' : given.replace(/^nitinol\./, '');
    const part = all.get(name);
    if (!part) throw new Error(`There is no part "${given}". The parts are: ${[...all.keys()].join(', ')}.`);
    chosen.set(name, part);
    part.needs.forEach(choose);
  };
  names.forEach(choose);
  return chosen;
}
