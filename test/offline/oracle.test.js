const { tempDir, afterTest } = require('../support/cleanup');
const { REAL_SERVERS } = require('../support/servers');
const { describeServer } = require('../support/servers/jest');
const { startMemoryServer } = require('../support/servers/memory');
const { runSeeds } = require('./oracle/runner');
const world = require('./oracle/tasks');

const TIMEOUT = 600_000;

async function inProcess() {
  const server = await startMemoryServer();
  afterTest(server.close);
  return server;
}

test(
  '100 scripts end as they do without offline',
  async () => {
    const project = world.writeApp(tempDir());
    const tally = await runSeeds({ world, project, server: await inProcess(), count: 100 });
    expect(Math.min(tally.faults, tally.lists)).toBeGreaterThan(100);
    expect(Math.min(tally.kills, tally.cutOff, tally.expiries)).toBeGreaterThan(10);
  },
  TIMEOUT,
);

for (const name of REAL_SERVERS) {
  describeServer(name, (server) => {
    test(
      '20 scripts end as they do without offline',
      async () => {
        const project = world.writeApp(tempDir());
        const tally = await runSeeds({ world, project, server: server(), count: 20 });
        expect(tally.faults).toBeGreaterThan(20);
      },
      TIMEOUT,
    );
  });
}
