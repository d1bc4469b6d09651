import childProcess, { execFile, fork, type ChildProcess } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import type { Job } from './alloy-host';

// Jest loads this module anew for each test file, but Node's own only once.
const idleHosts = ((childProcess as unknown as Record<symbol, ChildProcess[]>)[Symbol.for(__filename)] ??=
  []);

/** Runs the `alloy` command in a new process. Resolves with what it printed if it failed. */
export function runAlone({ alloy, cwd, args }: Job): Promise<string | undefined> {
  return new Promise((resolve) => {
    // In Jest, `process.env` is a copy, which a child would not get by itself.
    execFile(
      process.execPath,
      [path.join(alloy, 'bin/alloy'), ...args],
      { cwd, env: process.env },
      (error, stdout, stderr) => resolve(error ? stdout + stderr || error.message : undefined),
    );
  });
}

function startHost(): ChildProcess {
  const host = fork(path.join(__dirname, 'alloy-host.js'), {
    cwd: os.tmpdir(),
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  // A job that meets an error is run again, alone.
  return host.on('error', () => {});
}

/** Runs the `alloy` command in a process that stays for the next one. Resolves with whether it succeeded. */
export async function runInHost(job: Job): Promise<boolean> {
  const idle = idleHosts.pop();
  const host = idle?.connected ? idle : startHost();
  host.ref();
  host.channel?.ref();
  const succeeded = await new Promise<boolean>((resolve) => {
    const fail = (): void => resolve(false);
    host.once('exit', fail).once('message', () => {
      host.off('exit', fail);
      resolve(true);
    });
    host.send(job, (error) => error && fail());
  });
  // An idle host keeps no test run from ending.
  host.unref();
  host.channel?.unref();
  if (succeeded) idleHosts.push(host);
  return succeeded;
}
