import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { launch } from '../tools/simulator';
import { startWordPress } from './wordpress';

/** Keeps a run on a large site short, and polite. */
const MOST_PAGES = 25;

async function readFeed(properties: Record<string, unknown>): Promise<void> {
  console.log('Compiling the example app and starting it in the simulator...');
  const app = await launch({ project: __dirname, properties });
  try {
    const feed = app.Alloy.Collections.post;
    let failure: Error | undefined;
    feed.on('error', (_: unknown, error: Error) => (failure = error));
    const settle = async (step: string): Promise<void> => {
      await app.idle({ timeout: 120_000 });
      if (failure) throw failure;
      console.log(`${step}: ${app.rows().length} posts`);
    };
    await settle('Opened');
    await app.pull();
    await settle('Pulled to refresh');
    for (let page = 1; feed.hasMore && page < MOST_PAGES; page++) {
      await app.scroll('end');
      await settle('Scrolled');
    }
    console.log(`\n${app.text()}`);
    if (feed.hasMore) console.log(`\nStopped after ${MOST_PAGES} pages.`);
  } finally {
    await app.close();
  }
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { site: { type: 'string' } } });
  execFileSync(process.execPath, [path.join(__dirname, '../dist/tools/cli/index.js'), 'add', '--force'], {
    cwd: __dirname,
    stdio: 'inherit',
  });
  if (values.site) return readFeed({ site: values.site });
  console.log('Starting WordPress...');
  const { site, auth, stop } = await startWordPress();
  await readFeed({ site, auth }).finally(stop);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
