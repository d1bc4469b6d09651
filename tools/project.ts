import fs from 'node:fs';
import path from 'node:path';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';

export interface Config {
  /** The file's text, without a byte-order mark. */
  text: string;
  encoding: 'utf-8' | 'utf-8 with a byte-order mark' | 'utf-16';
  values: Record<string, unknown> & { dependencies?: Record<string, unknown> };
}

/** The root of the Alloy project at `folder`, which may also be its app/ folder. */
export function findProject(folder: string): string {
  const given = path.resolve(folder);
  const root =
    path.basename(given) === 'app' && !fs.existsSync(path.join(given, 'app')) ? path.dirname(given) : given;
  const missing = ['tiapp.xml', 'app'].find((name) => !fs.existsSync(path.join(root, name)));
  if (missing) throw new Error(`${given} is not an Alloy project: it has no ${missing}.`);
  return root;
}

/** The folder of the project's own Alloy, or else of the one that comes with the kit. */
export const alloyOf = (project: string): string =>
  path.dirname(require.resolve('alloy/package.json', { paths: [project, __dirname] }));

/** Every file below a folder, sorted, with forward slashes. */
export function filesUnder(folder: string): string[] {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const entry = fs.statSync(path.join(folder, name), { throwIfNoEntry: false });
      if (entry?.isDirectory()) return filesUnder(path.join(folder, name)).map((file) => `${name}/${file}`);
      return entry ? [name] : [];
    });
}

/** What Alloy compiles, by its path from the project's root. */
export const sourcesOf = (project: string): string[] => [
  'tiapp.xml',
  ...filesUnder(path.join(project, 'app')).map((file) => `app/${file}`),
];

function decode(bytes: Buffer): Pick<Config, 'text' | 'encoding'> {
  const mark = bytes.subarray(0, 3).toString('hex');
  const utf16 = mark.startsWith('fffe') ? 'utf-16le' : mark.startsWith('feff') ? 'utf-16be' : undefined;
  try {
    const text = new TextDecoder(utf16 ?? 'utf-8', { fatal: true }).decode(bytes);
    if (text.includes('\0')) throw new RangeError('UTF-16 without a byte-order mark');
    return {
      text,
      encoding: utf16 ? 'utf-16' : mark === 'efbbbf' ? 'utf-8 with a byte-order mark' : 'utf-8',
    };
  } catch {
    throw new Error('app/config.json is not UTF-8 text. Save it as UTF-8.');
  }
}

const isObject = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Reads app/config.json however an editor saved it, or names its fault. A missing file counts as empty. */
export function readConfig(project: string): Config {
  const file = path.join(project, 'app/config.json');
  if (!fs.existsSync(file)) return { text: '{}\n', encoding: 'utf-8', values: {} };
  const { text, encoding } = decode(fs.readFileSync(file));
  const faults: ParseError[] = [];
  const values = parse(text, faults, { disallowComments: true }) as Config['values'];
  if (faults.length) {
    const line = text.slice(0, faults[0].offset).split(/\r\n?|\n/).length;
    const fault = printParseErrorCode(faults[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new Error(`app/config.json is not valid JSON: ${fault} on line ${line}.`);
  }
  if (!isObject(values)) throw new Error('app/config.json must hold a JSON object.');
  if (values.dependencies !== undefined && !isObject(values.dependencies)) {
    throw new Error('"dependencies" in app/config.json must be an object.');
  }
  return { text, encoding, values };
}
