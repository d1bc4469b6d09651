import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { alloyOf, filesUnder, findProject, readConfig, sourcesOf } from '../project';
import { toCommonJs } from './code/es-modules';
import { originOf, type Origin } from './code/origins';
import type { Platform } from './platform';
import { readTiapp, type Tiapp } from './tiapp';

export interface CompileOptions {
  project: string;
  platform: Platform;
  deployType: string;
  config?: Record<string, unknown>;
}

export interface Build {
  /** The folder with tiapp.xml. */
  project: string;
  /** The files that a device would hold, by their path from Resources. */
  resources: Map<string, Buffer>;
  /** Where the scripts among them came from. */
  origins: Record<string, Origin>;
  tiapp: Tiapp;
}

/** A build as the cache holds it, with its files in base64. */
type Output = Pick<Build, 'origins' | 'tiapp'> & { files: Record<string, string> };

/** Changes whenever the same sources would give another output. */
const FORMAT = 3;
const COPIED = ['app', 'tiapp.xml'];
const GENERATED = ['Resources', 'build', 'i18n', 'platform', 'plugins', '.git', 'node_modules'];
const DAY = 86_400_000;
const compiledHere = new Map<string, Omit<Build, 'project'>>();

/**
 * Compiles a copy of the project with the real Alloy compiler, so the project stays untouched and tests can run
 * in parallel.
 */
export async function compile(options: CompileOptions): Promise<Build> {
  const project = findProject(options.project);
  const alloy = alloyOf(project);
  const key = fingerprint(project, [
    FORMAT,
    options.platform,
    options.deployType,
    options.config,
    fs.readFileSync(path.join(alloy, 'package.json'), 'utf8'),
  ]);
  const known = compiledHere.get(key);
  if (known) return { ...known, project };

  // A build hook may read anything, so its output is not kept between processes.
  const hook = path.join(project, 'app/alloy.jmk');
  const folder = fs.existsSync(hook) && fs.statSync(hook).size > 0 ? undefined : cacheFolder();
  const cached = folder && path.join(folder, `${key}.json`);
  let output: Output;
  if (cached && fs.existsSync(cached)) output = JSON.parse(fs.readFileSync(cached, 'utf8')) as Output;
  else {
    output = await runAlloy(project, path.join(alloy, 'bin/alloy'), options);
    if (cached) {
      fs.writeFileSync(`${cached}.${process.pid}`, JSON.stringify(output));
      fs.renameSync(`${cached}.${process.pid}`, cached);
    }
  }
  const { files, origins, tiapp } = output;
  const resources = new Map(Object.entries(files).map(([file, data]) => [file, Buffer.from(data, 'base64')]));
  if (compiledHere.size >= 20) compiledHere.clear();
  compiledHere.set(key, { resources, origins, tiapp });
  return { project, resources, origins, tiapp };
}

function fingerprint(project: string, settings: unknown[]): string {
  const hash = createHash('sha256').update(JSON.stringify(settings));
  for (const file of sourcesOf(project)) {
    hash.update(`\0${file}\0`).update(fs.readFileSync(path.join(project, file)));
  }
  return hash.digest('hex');
}

/** The cache holds code that will run, so it is used only if no other user can write to it. */
function cacheFolder(): string | undefined {
  const user = process.getuid?.();
  const folder = path.join(os.tmpdir(), `nitinol-cache-${user ?? 'user'}`);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (user !== undefined && fs.lstatSync(folder).uid !== user) return undefined;
  for (const file of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
    const written = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - written > DAY) fs.rmSync(file, { force: true });
  }
  return folder;
}

function nearestNodeModules(folder: string): string | undefined {
  const candidate = path.join(folder, 'node_modules');
  if (fs.existsSync(candidate)) return candidate;
  return path.dirname(folder) === folder ? undefined : nearestNodeModules(path.dirname(folder));
}

function copyProject(project: string, copy: string, config: CompileOptions['config']): void {
  fs.mkdirSync(copy);
  for (const name of fs.readdirSync(project)) {
    const [from, to] = [path.join(project, name), path.join(copy, name)];
    if (GENERATED.includes(name)) continue;
    if (COPIED.includes(name) || fs.statSync(from, { throwIfNoEntry: false })?.isFile()) {
      fs.cpSync(from, to, { recursive: true, dereference: true });
    } else fs.symlinkSync(from, to, 'junction');
  }
  const modules = nearestNodeModules(project);
  if (modules) fs.symlinkSync(modules, path.join(copy, 'node_modules'), 'junction');
  if (config) {
    fs.writeFileSync(
      path.join(copy, 'app/config.json'),
      JSON.stringify({ ...readConfig(project).values, ...config }),
    );
  }
}

async function runAlloy(project: string, bin: string, options: CompileOptions): Promise<Output> {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'nitinol-build-')));
  const copy = path.join(scratch, 'project');
  try {
    copyProject(project, copy, options.config);
    const settings = `platform=${options.platform},deploytype=${options.deployType}`;
    await promisify(execFile)(process.execPath, [bin, 'compile', '--config', settings, '-l', '0', '-b'], {
      cwd: copy,
    }).catch((failure: { stdout: string; stderr: string }) => {
      const report = stripVTControlCharacters(failure.stdout + failure.stderr).replaceAll(
        copy + path.sep,
        '',
      );
      throw new Error(`Alloy could not compile ${project}:\n${report.trim()}`);
    });
    const output: Output = { files: {}, origins: {}, tiapp: readTiapp(project, options.platform) };
    const platformFolder = options.platform === 'ios' ? 'iphone' : 'android';
    for (const [folder, prefix] of [
      ['i18n', '/i18n/'],
      ['Resources', '/'],
      [`Resources/${platformFolder}`, '/'],
    ]) {
      for (const file of filesUnder(path.join(copy, folder))) {
        if (/^(android|iphone)\//.test(file)) continue;
        let content = fs.readFileSync(path.join(copy, folder, file));
        if (file.endsWith('.js')) {
          const code = content.toString();
          // Before SDK 9, whatever alloy.js declared was global.
          const declaresGlobals = file === 'app.js' && parseInt(output.tiapp.sdk ?? '') < 9;
          const commonJs = toCommonJs(code, { declaresGlobals });
          const origin = originOf(copy, options.platform, prefix + file, code);
          output.origins[prefix + file] = { ...origin, map: commonJs?.map };
          if (commonJs) content = Buffer.from(commonJs.code);
        }
        output.files[prefix + file] = content.toString('base64');
      }
    }
    return output;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
