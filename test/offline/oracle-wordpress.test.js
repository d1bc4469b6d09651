const { afterTest, tempDir } = require('../support/cleanup');
const { describeWithDebian } = require('../support/wordpress');
const { runSeeds } = require('./oracle/runner');
const world = require('./oracle/wordpress');
const { startWordPressServer } = require('./oracle/wordpress/site');

describeWithDebian()("on Debian's WordPress", () => {
  test("20 of an author's scripts end as they do without offline", async () => {
    const server = await startWordPressServer();
    afterTest(server.close);
    const tally = await runSeeds({ world, project: world.writeApp(tempDir()), server, count: 20 });
    expect(tally.faults).toBeGreaterThan(20);
    expect(Math.min(tally.kills, tally.expiries)).toBeGreaterThan(3);
  }, 600_000);
});
