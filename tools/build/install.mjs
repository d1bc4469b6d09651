// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';

function run(command, cwd) {
  const { status } = spawnSync(command, { cwd, shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

for (const folder of ['.', 'example/wordpress']) {
  const installed = join(folder, 'node_modules/.package-lock.json');
  const wanted = join(folder, 'package-lock.json');
  // npm writes the two files together, in either order.
  if (existsSync(installed) && statSync(installed).mtimeMs + 5000 >= statSync(wanted).mtimeMs) continue;
  console.log(`Installing the packages of ${folder === '.' ? 'nitinol' : folder}...`);
  run('npm ci --ignore-scripts --no-audit --no-fund', folder);
  // The example boots WordPress from a zip. This folder has 360 MB of files for running other versions in a browser.
  rmSync(join(folder, 'node_modules/@wp-playground/wordpress-builds/public'), {
    recursive: true,
    force: true,
  });
}
run('npm run --silent prepare');

// The example finds the kit as any app does.
if (!existsSync('example/node_modules/nitinol')) {
  mkdirSync('example/node_modules', { recursive: true });
  rmSync('example/node_modules/nitinol', { force: true });
  symlinkSync(resolve('.'), 'example/node_modules/nitinol', 'junction');
}
