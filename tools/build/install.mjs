// Plain JavaScript, because it runs before anything is installed.
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';

for (const folder of ['.', 'example/wordpress']) {
  const installed = join(folder, 'node_modules/.package-lock.json');
  const wanted = join(folder, 'package-lock.json');
  // npm writes the two files together, in either order.
  if (existsSync(installed) && statSync(installed).mtimeMs + 5000 >= statSync(wanted).mtimeMs) continue;
  console.log(`Installing the packages of ${folder === '.' ? 'nitinol' : folder}...`);
  execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: folder, stdio: 'inherit' });
}
execSync('npm run --silent build', { stdio: 'inherit' });
