const { restModel, start } = require('./app');
const { afterTest, tempDir } = require('./cleanup');
const { syncServer } = require('./sync-server');

/** A server, and an app with an offline model that can be killed and launched again on the same data. */
async function offlineWorld(device, records, config = {}, serverOptions) {
  const server = await syncServer(records, serverOptions);
  afterTest(server.close);
  const dataDir = tempDir();
  const world = {
    server,
    async relaunch(options) {
      world.app?.kill();
      world.app = await start({ ...device, dataDir, ...options });
      Object.assign(world, restModel(world.app, { URL: server.URL, offline: true, ...config }));
      world.offline = world.app.require('/nitinol/offline');
      world.notes = new world.Collection();
      return world;
    },
  };
  return world.relaunch();
}

module.exports = { offlineWorld };
