import fs from 'node:fs';
import path from 'node:path';
import { readConfig } from '../../project';

const COPIED = ['app', 'tiapp.xml'];
const OWNER_WRITES = 0o200;
const GENERATED = ['Resources', 'build', 'i18n', 'platform', 'plugins', '.git', 'node_modules'];

function nearestNodeModules(folder: string): string | undefined {
  const candidate = path.join(folder, 'node_modules');
  if (fs.existsSync(candidate)) return candidate;
  return path.dirname(folder) === folder ? undefined : nearestNodeModules(path.dirname(folder));
}

/** Copies get written to, so they are never read-only, nor links that would reach the user's own file. */
function copyContents(from: string, to: string): void {
  const entry = fs.statSync(from, { throwIfNoEntry: false });
  if (entry?.isFile()) fs.writeFileSync(to, fs.readFileSync(from), { mode: entry.mode | OWNER_WRITES });
  if (!entry?.isDirectory()) return;
  fs.mkdirSync(to);
  for (const name of fs.readdirSync(from)) copyContents(path.join(from, name), path.join(to, name));
}

/** Makes a project that Alloy may write to, with `config` laid over its config.json. */
export function copyProject(project: string, copy: string, config?: Record<string, unknown>): void {
  fs.mkdirSync(copy);
  for (const name of fs.readdirSync(project)) {
    const [from, to] = [path.join(project, name), path.join(copy, name)];
    if (GENERATED.includes(name)) continue;
    if (COPIED.includes(name) || fs.statSync(from, { throwIfNoEntry: false })?.isFile())
      copyContents(from, to);
    else fs.symlinkSync(from, to, 'junction');
  }
  const modules = nearestNodeModules(project);
  if (modules) fs.symlinkSync(modules, path.join(copy, 'node_modules'), 'junction');
  if (!config) return;
  const file = path.join(copy, 'app/config.json');
  fs.writeFileSync(file, JSON.stringify({ ...readConfig(project).values, ...config }));
}
