import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { median, printTable, startApp, target, time } from './measure';

const SIZES = [100, 10_000];
const body = 'A paragraph of a post. '.repeat(40);

/** From an app that has just started to its first page in the list. The fetch is not awaited, and has no reply yet. */
async function firstPage(dataDir: string, URL: string): Promise<number> {
  const app = await startApp({ dataDir, properties: { URL } });
  const { widget } = app.Alloy.createController('nitinol-list');
  const window = app.Ti.UI.createWindow({});
  window.add(widget.getView());
  await window.open();
  const ms = await time(() => {
    const posts = app.Alloy.createCollection('post');
    widget.setCollection(posts);
    posts.fetch();
  });
  if (app.rows().length !== 20 || app.requests.some(({ status }) => status))
    throw new Error('The first page did not come from the store.');
  await app.close();
  return ms;
}

export async function benchOffline(): Promise<void> {
  const server = http.createServer((request, response) => {
    const page = Number(new URL(request.url ?? '', 'http://host').searchParams.get('page'));
    response.end(
      JSON.stringify(
        Array.from({ length: 20 }, (_, index) => ({ id: page * 20 + index, title: `Post ${index}`, body })),
      ),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/posts`;
  const folders = SIZES.map(() => fs.mkdtempSync(path.join(os.tmpdir(), 'nitinol-bench-')));
  const apps = await Promise.all(
    folders.map((dataDir) => startApp({ dataDir, properties: { URL: address } })),
  );
  for (const [index, app] of apps.entries()) {
    const posts = app.Alloy.createCollection('post');
    while (posts.length < SIZES[index]) await posts.fetchNext();
    app.setOnline(false);
  }

  const starts: number[][] = [[], []];
  for (let round = 0; round < 21; round++)
    for (const [index, folder] of folders.entries()) starts[index].push(await firstPage(folder, address));

  const save = (index: number): Promise<unknown> =>
    apps[index].Alloy.createModel('post').save({ title: 'New', body });
  for (const [index, size] of SIZES.entries()) for (let count = 0; count < size; count++) await save(index);
  const saves: number[][] = [[], []];
  const calls: number[] = [];
  for (let round = 0; round < 101; round++) {
    for (const [index, app] of apps.entries()) {
      app.resetCalls();
      saves[index].push(await time(() => save(index)));
      calls[index] = app.calls().total;
    }
  }
  for (const app of apps) await app.close();
  for (const folder of folders) fs.rmSync(folder, { recursive: true });
  server.close();

  const rows = SIZES.map((size, index) => [size, median(starts[index]), median(saves[index]), calls[index]]);
  printTable('Offline', [['stored or queued', 'first page: ms', 'one save: ms', 'calls'], ...rows]);
  target(
    'first page with 10,000 stored, as a multiple of that with 100',
    rows[1][1] / rows[0][1],
    'at most',
    2,
  );
  target(
    'one save with 10,000 queued, as a multiple of that with 100',
    rows[1][2] / rows[0][2],
    'at most',
    1.2,
  );
}
