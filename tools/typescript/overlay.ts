import path from 'node:path';

type Functions = Record<string, unknown>;
type Entry = string | { name: string };

const READERS = [
  'existsSync',
  'readFileSync',
  'statSync',
  'lstatSync',
  'openSync',
  'copyFileSync',
  'copySync',
];

/** By its path from app/. Among assets, .ts is video. */
export const isTypeScript = (file: string): boolean =>
  file.endsWith('.ts') && !/^((widgets|themes)[\\/][^\\/]+[\\/])?assets[\\/]/.test(file);

/**
 * Alloy reads its sources from app/ and has no setting for another folder. For the rest of this build, each of
 * `modules` sees the compiled files there in place of the .ts files, so that nothing is written among the sources.
 * `compiled` maps the path that a .js file would have to the file that stands in for it.
 */
export function overlay(modules: Functions[], app: string, compiled: Map<string, string>): void {
  for (const module of modules) {
    for (const name of READERS) {
      const original = module[name];
      if (typeof original !== 'function') continue;
      module[name] = (file: unknown, ...rest: unknown[]): unknown =>
        original((typeof file === 'string' && compiled.get(path.resolve(file))) || file, ...rest);
    }
    const list = module.readdirSync as ((...args: unknown[]) => Entry[]) | undefined;
    if (!list) continue;
    module.readdirSync = (folder: unknown, ...rest: unknown[]): Entry[] => {
      const entries = list(folder, ...rest);
      if (typeof folder !== 'string' || !(path.resolve(folder) + path.sep).startsWith(app + path.sep))
        return entries;
      const nameOf = (entry: Entry): string => (typeof entry === 'string' ? entry : entry.name);
      return entries.flatMap((entry) => {
        if (!isTypeScript(path.relative(app, path.resolve(folder, nameOf(entry))))) return [entry];
        const name = nameOf(entry).replace(/\.ts$/, '.js');
        if (!compiled.has(path.resolve(folder, name)) || entries.some((other) => nameOf(other) === name))
          return [];
        return [typeof entry === 'string' ? name : Object.assign(entry, { name })];
      });
    };
  }
}
