import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { keyOf } from '../files';
import { alloyOf, findProject, sourcesOf } from '../project';
import { HOOK } from '../typescript/hook';
import type { Origin } from './code/origins';
import type { Job } from './compiler/alloy-host';
import { runAlone, runInHost } from './compiler/alloy-process';
import { openCache, type Cache } from './compiler/cache';
import { copyProject } from './compiler/copy';
import { reuseLibraries } from './compiler/libraries';
import { readOutput, type Output } from './compiler/output';
import type { Platform } from './platform';
import type { Tiapp } from './tiapp';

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

/** Changes whenever the same sources would give another output. */
const FORMAT = 3;
const compiledHere = new Map<string, Omit<Build, 'project'>>();

/**
 * Compiles a copy of the project with the real Alloy compiler, so the project stays untouched and tests can run
 * in parallel.
 */
export async function compile(given: CompileOptions): Promise<Build> {
  const project = findProject(given.project);
  const options = { ...given, project };
  const alloyPackage = fs.readFileSync(path.join(alloyOf(project), 'package.json'), 'utf8');
  const settings = JSON.stringify([FORMAT, options.platform, options.deployType, alloyPackage]);
  const sources = sourcesOf(project).flatMap((file) => [file, fs.readFileSync(path.join(project, file))]);
  const key = keyOf(settings, JSON.stringify(options.config ?? null), ...sources);
  const known = compiledHere.get(key);
  if (known) return { ...known, project };

  const hook = hookOf(project);
  const cache = hook === 'own' ? undefined : openCache();
  // What TypeScript makes depends on the project's packages too, so such a build is not kept.
  const builds = hook ? undefined : cache;
  let output = builds?.read<Output>(key);
  if (!output) {
    const run = hook ? succeedsAlone : runInHost;
    output =
      (cache && (await compileQuickly(options, run, cache, settings))) ?? (await compilePlainly(options));
    builds?.write(key, output);
  }
  const { files, origins, tiapp } = output;
  const resources = new Map(Object.entries(files).map(([file, data]) => [file, Buffer.from(data, 'base64')]));
  if (compiledHere.size >= 20) compiledHere.clear();
  compiledHere.set(key, { resources, origins, tiapp });
  return { project, resources, origins, tiapp };
}

/** What runs inside Alloy. The app's `own` code may read and change anything, so its compiles share nothing. */
function hookOf(project: string): 'typescript' | 'own' | undefined {
  if (fs.readdirSync(project).some((name) => name.startsWith('babel.config.'))) return 'own';
  const file = path.join(project, 'app/alloy.jmk');
  const tasks = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n').trim() : '';
  if (!tasks) return undefined;
  return tasks === HOOK.trim() ? 'typescript' : 'own';
}

const succeedsAlone = async (job: Job): Promise<boolean> => (await runAlone(job)) === undefined;

async function inCopy<Result>(options: CompileOptions, work: (job: Job) => Promise<Result>): Promise<Result> {
  const { project, platform, deployType, config } = options;
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'nitinol-build-')));
  const cwd = path.join(scratch, 'project');
  try {
    copyProject(project, cwd, config);
    const args = ['compile', '--config', `platform=${platform},deploytype=${deployType}`, '-l', '0', '-b'];
    return await work({ alloy: alloyOf(project), cwd, args });
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Gives nothing if it fails, so that every error comes from a plain compile of the user's own files. */
const compileQuickly = (
  options: CompileOptions,
  run: (job: Job) => Promise<boolean>,
  cache: Cache,
  settings: string,
): Promise<Output | undefined> =>
  inCopy(options, async (job) => {
    const complete = reuseLibraries(job.cwd, cache, settings);
    return (await run(job)) ? readOutput(options.project, job.cwd, options.platform, complete) : undefined;
  });

const compilePlainly = (options: CompileOptions): Promise<Output> =>
  inCopy(options, async (job) => {
    const failure = await runAlone(job);
    if (failure === undefined) return readOutput(options.project, job.cwd, options.platform);
    const report = stripVTControlCharacters(failure).replaceAll(job.cwd + path.sep, '');
    throw new Error(`Alloy could not compile ${options.project}:\n${report.trim()}`);
  });
