import { fork } from 'node:child_process';
import path from 'node:path';

export interface WordPress {
  site: string;
  auth: { username: string; password: string };
  stop(): void;
}

/** Boots a real WordPress on loopback. It keeps nothing: each start is a new site. */
export function startWordPress({ plainPermalinks = false } = {}): Promise<WordPress> {
  const child = fork(path.join(__dirname, 'server.ts'), plainPermalinks ? ['--plain-permalinks'] : [], {
    cwd: __dirname,
    execArgv: ['--import', 'tsx'],
  });
  return new Promise((resolve, reject) => {
    child.once('message', (ready: Omit<WordPress, 'stop'>) =>
      resolve({ ...ready, stop: () => void child.kill() }),
    );
    child.once('exit', (code) =>
      reject(new Error(`WordPress stopped with code ${code} before it was ready.`)),
    );
  });
}
