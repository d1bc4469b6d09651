import fs from 'node:fs';
import path from 'node:path';
import type { TiappModule } from '../tiapp';

interface Manifest {
  dependencies?: object;
  optionalDependencies?: object;
  devDependencies?: object;
}

function manifestOf(folder: string): Manifest {
  const file = path.join(folder, 'package.json');
  if (!fs.existsSync(file)) return {};
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as Manifest;
  } catch (error) {
    throw new Error(`${file} is not valid JSON: ${(error as Error).message}`);
  }
}

function installedAt(folder: string, name: string): string | undefined {
  const candidate = path.join(folder, 'node_modules', name);
  if (fs.existsSync(candidate)) return fs.realpathSync(candidate);
  return path.dirname(folder) === folder ? undefined : installedAt(path.dirname(folder), name);
}

/** The folders of the project's dependencies and of theirs, by name. The nearer to the project wins. */
function productionPackages(project: string): Map<string, string> {
  const packages = new Map<string, string>();
  const folders = new Set([project]);
  for (const folder of folders) {
    const { dependencies, optionalDependencies } = manifestOf(folder);
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
      const found = installedAt(folder, name);
      if (!found) continue;
      folders.add(found);
      // A copy inside another package is found there, by that package alone.
      if (!packages.has(name) && (folder === project || !found.startsWith(folder + path.sep)))
        packages.set(name, found);
    }
  }
  return packages;
}

function commonJsFolder(project: string, { id, version }: TiappModule): string | undefined {
  const folder = path.join(project, 'modules/commonjs', id);
  if (!fs.existsSync(folder)) return undefined;
  const versions = fs.readdirSync(folder).filter((name) => /^\d/.test(name));
  const newest = versions.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1);
  const chosen = !version || version === 'latest' ? newest : versions.find((name) => name === version);
  return chosen && path.join(folder, chosen);
}

const packageOf = (request: string): string => /^(@[^/]+\/)?[^/]*/.exec(request)![0];

/**
 * What Titanium's build copies into Resources from outside app/: the npm dependencies, and the CommonJS modules of
 * tiapp.xml. They are read where they lie, when they are required, so that their size costs a launch nothing.
 */
export class Packages {
  private installed?: Map<string, string>;

  constructor(
    private readonly project: string,
    private readonly declared: TiappModule[],
  ) {}

  /** The file on disk for a path from Resources. */
  locate(script: string): string | undefined {
    const inNpm = script.startsWith('/node_modules/');
    const request = script.slice(inNpm ? '/node_modules/'.length : 1);
    const name = packageOf(request);
    const folder = inNpm
      ? (this.installed ??= productionPackages(this.project)).get(name)
      : this.commonJs(name);
    const file = folder && path.join(folder, request.slice(name.length));
    return file && fs.existsSync(file) && fs.statSync(file).isFile() ? file : undefined;
  }

  /** Why a request was not found, where the project shows the reason. */
  explain(request: string): string | undefined {
    const name = packageOf(request);
    if (!/^[\w@]/.test(name)) return undefined;
    const { dependencies = {}, devDependencies = {} } = manifestOf(this.project);
    if (Object.hasOwn(dependencies, name))
      return installedAt(this.project, name) ? undefined : 'It is in package.json but not installed.';
    if (Object.hasOwn(devDependencies, name)) return 'A build leaves out devDependencies.';
    if (fs.existsSync(path.join(this.project, 'modules/commonjs', name)) && !this.commonJs(name))
      return 'tiapp.xml names no version of it that is in modules/commonjs.';
    return undefined;
  }

  private commonJs(name: string): string | undefined {
    const module = this.declared.find(({ id }) => id === name);
    return module && commonJsFolder(this.project, module);
  }
}
