import fs from 'node:fs';
import path from 'node:path';

const KIT = path.resolve(__dirname, '../../..');

function quote(word: string): string {
  if (/^[\w./:@=+-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

function isInstalledHere(): boolean {
  const installed = path.resolve('node_modules/nitinol');
  return fs.existsSync(installed) && fs.realpathSync(installed) === fs.realpathSync(KIT);
}

/**
 * The command line that runs this copy of the kit on a project, from the current folder.
 * It uses npx only where the kit is installed, because npm's package of that name is not ours.
 */
export function commandFor(project: string, ...words: string[]): string {
  const program = isInstalledHere() ? ['npx', '--no', 'nitinol'] : ['node', path.join(__dirname, 'index.js')];
  const target = path.relative('.', project) ? ['--project', project] : [];
  return [...program, ...words, ...target].map(quote).join(' ');
}
