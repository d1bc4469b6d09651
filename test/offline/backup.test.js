const { offlineWorld } = require('../support/offline');

test("iOS leaves the cache and outbox out of backups, but not the app's own databases", async () => {
  const { app, notes } = await offlineWorld({ platform: 'ios' }, []);
  await notes.fetch();
  app.require('/nitinol/db').open('own');
  const isBackedUp = (name) => app.Ti.Database.open(name).file.remoteBackup;
  expect(['nitinol_offline', 'own'].map(isBackedUp)).toEqual([false, true]);
});
