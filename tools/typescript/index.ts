import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { filesUnder } from '../project';
import { isTypeScript, overlay } from './overlay';
import { transpile } from './transpile';

interface CompileConfig {
  dir: { home: string; resources: string };
}

const hasCode = (file: string): boolean =>
  fs.existsSync(file) &&
  fs
    .readFileSync(file, 'utf8')
    .replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '')
    .trim() !== '';

/** What alloy.jmk calls at `pre:load`. `alloyRequire` is the `require` that Alloy gives that file. */
export function buildTypeScript(
  { dir }: CompileConfig,
  logger: { error(message: string): void },
  alloyRequire: NodeJS.Require,
): void {
  const app = dir.home;
  const staging = fs.mkdtempSync(path.join(os.tmpdir(), 'nitinol-typescript-'));
  process.once('exit', () => fs.rmSync(staging, { recursive: true, force: true }));
  const faults: string[] = [];
  const compiled = new Map<string, string>();
  for (const file of filesUnder(app).filter(
    (name) => isTypeScript(name) && !name.endsWith('.d.ts') && !name.includes('node_modules/'),
  )) {
    const twin = file.replace(/\.ts$/, '.js');
    if (hasCode(path.join(app, twin)))
      faults.push(
        `app/${file}:1: app/${twin} has code too; remove it, or for controllers/index.js leave only a comment`,
      );
    const staged = path.join(staging, `${compiled.size}.js`);
    fs.writeFileSync(staged, transpile(app, file, faults));
    compiled.set(path.join(app, twin), staged);
  }
  if (faults.length) {
    for (const fault of faults) logger.error(fault);
    process.exit(1);
  }
  // A build without this hook copies them.
  const assets = new Set(
    filesUnder(app)
      .filter((file) => !isTypeScript(file))
      .map((file) => path.basename(file)),
  );
  for (const file of filesUnder(dir.resources))
    if (file.endsWith('.ts') && !assets.has(path.basename(file))) fs.rmSync(path.join(dir.resources, file));
  overlay(
    ['fs', 'fs-extra', 'path'].map((name) => alloyRequire(name)),
    app,
    compiled,
  );
}
