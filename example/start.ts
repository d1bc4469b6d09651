import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { startPreview, runUntilStopped } from '../dist/tools/preview';
import { launch } from '../dist/tools/simulator';
import { startWordPress } from './wordpress';

const HELP = `npm start -- [--once] [--site URL]

Shows the example app in the browser, against an embedded WordPress.

  --once      Read the whole feed in the terminal instead
  --site URL  Use your own site, which is only read`;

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
      if (feed.stale)
        throw new Error(
          `The site could not be read. To see why, run this in the clone: node dist/tools/cli/index.js doctor --site ${String(properties.site)}`,
        );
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

async function showPreview(properties: Record<string, unknown>): Promise<void> {
  console.log('Compiling and starting the example app...');
  const preview = await startPreview({ project: __dirname, properties });
  await runUntilStopped(preview);
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: { site: { type: 'string' }, once: { type: 'boolean' }, help: { type: 'boolean' } },
  });
  if (values.help) return console.log(HELP);
  const run = values.once ? readFeed : showPreview;
  execFileSync(
    process.execPath,
    [path.join(__dirname, '../dist/tools/cli/index.js'), 'add', '--force', '--typescript'],
    { cwd: __dirname, stdio: 'inherit' },
  );
  if (values.site) return run({ site: values.site });
  console.log('Starting WordPress...');
  const { site, auth, stop } = await startWordPress();
  await run({ site, auth }).finally(stop);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
