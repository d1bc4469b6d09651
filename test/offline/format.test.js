const fs = require('node:fs');
const path = require('node:path');
const { PLATFORMS, restModel, start } = require('../support/app');
const { afterTest, tempDir } = require('../support/cleanup');
const { syncServer } = require('../support/sync-server');

// Written by the first release, and never to be written again: every later one must open it whole.
// It holds a page of four notes and, unsent: an edit of 1, a delete of 2, a refused edit of 3, a create whose reply
// was lost and that was edited since, and a create that refers to that one.
const FORMAT_1 = path.join(__dirname, '../fixtures/offline-format-1.sqlite');
const SITE = 'https://notes.example.org';

test.each(PLATFORMS)('a database of format 1 opens and drains on %s', async (platform) => {
  const dataDir = tempDir();
  fs.cpSync(FORMAT_1, path.join(dataDir, 'databases/nitinol_offline.sqlite'));
  const server = await syncServer([...'abcd'].map((title, index) => ({ id: index + 1, title })));
  afterTest(server.close);
  const app = await start({ platform, dataDir, online: false });
  const client = {
    send: (request) => app.require('xhr').send({ ...request, url: request.url.replace(SITE, server.url) }),
  };
  const { Collection } = restModel(app, { URL: `${SITE}/notes`, client, offline: { account: () => 'ann' } });
  const offline = app.require('/nitinol/offline');

  const notes = await new Collection().fetch();
  expect(notes.map((note) => `${note.get('title')} ${note.syncState}`)).toEqual([
    'A pending',
    'C failed',
    'd synced',
    'parent, edited pending',
    'child pending',
  ]);
  expect(notes.at(0).get('at').getTime()).toBe(86_400_000);
  expect(await offline.failed()).toMatchObject([{ id: 3, error: { status: 422 } }]);

  app.setOnline(true);
  await offline.retry();
  expect(server.records.map(({ title, parent }) => parent ?? title)).toEqual([
    'A',
    'C',
    'd',
    'parent, edited',
    101,
  ]);
  expect(server.requests.find(({ method }) => method === 'POST')).toMatchObject({
    json: { title: 'parent' },
    headers: { 'idempotency-key': 'f51e82dc-2fb9-4671-92e6-cd680eb4f7f6' },
  });
});
