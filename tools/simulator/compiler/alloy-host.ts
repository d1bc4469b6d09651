// A process that runs the `alloy` command again and again, so that Babel loads and warms up only once.
import { createRequire } from 'node:module';
import path from 'node:path';

export interface Job {
  /** The folder of the alloy package. */
  alloy: string;
  cwd: string;
  args: string[];
}

const IDLE_LIFE = 120_000;
let idleTimer: NodeJS.Timeout | undefined;

/** Alloy and its argument parser keep one command's state in their modules. */
function forgetAlloy(alloy: string): void {
  const parser = createRequire(path.join(alloy, 'package.json')).resolve('commander');
  const packages = path.join(alloy, 'node_modules', path.sep);
  for (const file of Object.keys(require.cache)) {
    const isAlloy = file.startsWith(alloy + path.sep) && !file.startsWith(packages);
    if (isAlloy || file.startsWith(path.dirname(parser) + path.sep)) delete require.cache[file];
  }
  module.children = [];
}

process.on('message', ({ alloy, cwd, args }: Job) => {
  clearTimeout(idleTimer);
  const bin = path.join(alloy, 'bin/alloy');
  const home = process.cwd();
  // The command is over when a process of its own would end. If it fails, Alloy does end this one.
  process.channel?.unref();
  process.once('beforeExit', () => {
    process.chdir(home);
    forgetAlloy(alloy);
    if (!process.connected) return;
    process.channel?.ref();
    process.send?.('done');
    idleTimer = setTimeout(() => process.exit(), IDLE_LIFE).unref();
  });
  process.chdir(cwd);
  process.argv = [process.execPath, bin, ...args];
  require(bin);
});
