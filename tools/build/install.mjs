// Plain JavaScript, because it runs before anything is installed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';

async function run(command, cwd) {
  const [status] = await once(spawn(command, { cwd, shell: true, stdio: 'inherit' }), 'exit');
  if (status !== 0) throw new Error(`"${command}" failed in ${resolve(cwd)}.`);
}

async function install(folder) {
  const installed = join(folder, 'node_modules/.package-lock.json');
  const wanted = join(folder, 'package-lock.json');
  // npm writes the two files together, in either order.
  if (existsSync(installed) && statSync(installed).mtimeMs + 5000 >= statSync(wanted).mtimeMs) return;
  console.log(`Installing the packages of ${folder === '.' ? 'nitinol' : folder}...`);
  await run('npm ci --ignore-scripts --no-audit --no-fund', folder);
  // The example boots WordPress from a zip. This folder has 360 MB of files for running other versions in a browser.
  rmSync(join(folder, 'node_modules/@wp-playground/wordpress-builds/public'), {
    recursive: true,
    force: true,
  });
}

const results = await Promise.allSettled([
  install('.').then(() => run('npm run --silent prepare', '.')),
  install('example/wordpress'),
]);
for (const { reason } of results) if (reason) console.error(reason.message);
if (results.some(({ reason }) => reason)) process.exit(1);

// The example finds the kit as any app does.
if (!existsSync('example/node_modules/nitinol')) {
  mkdirSync('example/node_modules', { recursive: true });
  rmSync('example/node_modules/nitinol', { force: true });
  symlinkSync(resolve('.'), 'example/node_modules/nitinol', 'junction');
}
