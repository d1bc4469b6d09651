import fs from 'node:fs';
import path from 'node:path';
import { readConfig } from '../../project';

const COPIED = ['app', 'tiapp.xml'];
const GENERATED = ['Resources', 'build', 'i18n', 'platform', 'plugins', '.git', 'node_modules'];

function nearestNodeModules(folder: string): string | undefined {
  const candidate = path.join(folder, 'node_modules');
  if (fs.existsSync(candidate)) return candidate;
  return path.dirname(folder) === folder ? undefined : nearestNodeModules(path.dirname(folder));
}

/** Makes a project that Alloy may write to, with `config` laid over its config.json. */
export function copyProject(project: string, copy: string, config?: Record<string, unknown>): void {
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
