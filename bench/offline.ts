import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import type { App } from 'nitinol/testing';
import { countTarget, median, printTable, startApp, target, time } from './measure';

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

async function benchStartAndSave(): Promise<void> {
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

interface Posts {
  app: App;
  posts: ReturnType<App['Alloy']['createCollection']>;
  stored: { id: number; title: string }[];
  close(): Promise<void>;
}

/** An app with `count` posts in a fetched list, on a server that keeps what it is sent. */
async function withPosts(count: number): Promise<Posts> {
  const stored = Array.from({ length: count }, (_, id) => ({ id, title: `Post ${id}` }));
  const server = http.createServer(async (request, response) => {
    const sent = await text(request);
    const part = new URL(request.url ?? '', 'http://host').pathname.split('/')[2];
    const id = part ? Number(part) : stored.length;
    if (sent) stored[id] = { ...JSON.parse(sent), id };
    response.writeHead(request.method === 'POST' ? 201 : 200, { 'Content-Type': 'application/json' });
    response.end(JSON.stringify(stored[id] ?? stored));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/posts`;
  const app = await startApp({ properties: { URL: address } });
  const posts = app.Alloy.createCollection('post');
  await posts.fetch();
  await app.idle();
  return { app, posts, stored, close: () => (server.close(), app.close()) };
}

/** What it costs to send `count` queued edits or creates, while a list shows them. */
async function drain(kind: 'edits' | 'creates', count: number): Promise<{ ms: number; calls: number }> {
  const { app, posts, stored, close } = await withPosts(kind === 'edits' ? count : 0);
  const offline = app.require('/nitinol/offline');
  app.setOnline(false);
  for (let index = 0; index < count; index++)
    await (kind === 'edits' ? posts.at(index) : app.Alloy.createModel('post')).save({ title: 'Sent' });
  await app.idle();
  app.resetCalls();
  const ms = await time(() => {
    app.setOnline(true);
    return offline.flush();
  });
  await app.idle();
  const calls = app.calls().total;
  await close();
  if (stored.filter(({ title }) => title === 'Sent').length !== count)
    throw new Error(`The server did not get exactly ${count} ${kind}.`);
  return { ms, calls };
}

async function benchGrowth(): Promise<void> {
  const { app, posts, close } = await withPosts(10_000);
  app.resetCalls();
  await posts.fetch();
  await app.idle();
  const refetch = app.calls().total;
  await close();
  const single = await drain('edits', 1);

  const rows: [string, number, number][] = [];
  for (const kind of ['edits', 'creates'] as const) {
    // Without a first round, the small queue would pay for compiling the code.
    await drain(kind, 300);
    rows.push([kind, (await drain(kind, 1000)).ms, (await drain(kind, 10_000)).ms]);
  }
  printTable('Draining', [['queued', '1,000: ms', '10,000: ms'], ...rows]);
  countTarget('native calls to fetch a stored list of 10,000 again', refetch, 300);
  countTarget('native calls to drain one edit', single.calls, 60);
  for (const [kind, small, large] of rows)
    target(`draining 10,000 ${kind}, as a multiple of 1,000`, large / small, 'at most', 13);
}

export async function benchOffline(): Promise<void> {
  await benchStartAndSave();
  await benchGrowth();
}
