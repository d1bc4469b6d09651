// Runs a seeded script with `offline` under faults, then without it on a perfect network, and compares the two.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setImmediate: nextTurn, setTimeout: sleep } = require('node:timers/promises');
const { isDeepStrictEqual } = require('node:util');
const { launch } = require('nitinol/testing');
const { badNetwork } = require('./network');
const { randomFrom } = require('./random');

const BACKBONES = ['0.9.2', '1.1.2', '1.3.3', '1.4.0', '1.6.0'];
const LAST_ROUNDS = 60;
/** SQLite makes and removes a lock folder for each statement, which on a disk takes half of the time. */
const SCRATCH = fs.existsSync('/dev/shm') ? '/dev/shm' : os.tmpdir();

/**
 * @typedef World The models, scripts and server dump that the runner knows nothing about.
 * @property {(random, server) => object} settings What varies by seed. The app finds it as JSON in the property
 *   `settings`, with the `token` to start with, and a `timeout` if the seed has a short one.
 * @property {(random, settings) => { steps: object[] }} script
 * @property {(server, script) => Promise} prepare Stores the records that exist before the script.
 * @property {(server) => Promise} dump What the server holds, ids aside.
 * @property {(app, run) => Promise<{ perform, fetchFresh }>} onlineUser
 * @property {(run) => OfflineUser} offlineUser
 *
 * @typedef OfflineUser One person, who outlives the app's launches.
 * @property {(app) => Promise} open Opens the screens after a launch.
 * @property {(step) => Promise} perform
 * @property {(step) => boolean} counted Whether a step that a kill cut off shows on the screens.
 * @property {(step) => void} check Throws if the screens are wrong just after that step.
 * @property {(token) => void} signIn
 * @property {(work) => Promise} settleUncertain Links or retries a create that failed as uncertain.
 * @property {() => object[]} lists The live lists as `{ name, rows }`, with whatever `fetchFresh` needs.
 * @property {(request, verdict) => object} [intercept] May replace the network's verdict.
 */

// The app, the server and Jest each have their own Object, which a strict comparison tells apart.
const plain = (value) => JSON.parse(JSON.stringify(value));

function filesUnder(folder) {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile());
}

/** Waits for a call, or for the kill that keeps it from ever ending. False if the app is gone. */
async function survives(app, call) {
  let outcome;
  (async () => call())().then(
    () => (outcome = {}),
    (error) => (outcome = { error }),
  );
  const deadline = Date.now() + 30_000;
  for (let turns = 0; !outcome && app.running; turns++) {
    assert.ok(Date.now() < deadline, 'a call never ended');
    await (turns < 20 ? nextTurn() : sleep(1));
  }
  if (app.running && outcome.error) throw outcome.error;
  return app.running;
}

/** Returns the live lists once everything is sent. */
async function runOffline(world, run) {
  const { server, project, device, settings, script, seed, tally, note } = run;
  const random = randomFrom(seed, 'device');
  const appRandom = randomFrom(seed, 'app');
  const timeout = random.chance(0.08) ? (server.shortTimeout ?? 1000) : undefined;
  const network = badNetwork(randomFrom(seed, 'network'), { timeout, tally });
  const user = world.offlineUser(run);
  const dataDir = fs.mkdtempSync(path.join(SCRATCH, 'nitinol-oracle-'));
  let app;
  let online = true;
  const offline = () => app.require('/nitinol/offline');

  server.intercept = (request) => {
    const proposed = network.intercept(request);
    const verdict = user.intercept?.(request, proposed) ?? proposed;
    note({ request, verdict });
    return verdict;
  };

  async function start(connected) {
    await app?.close();
    const properties = { settings: JSON.stringify({ ...settings, timeout, token: network.token() }) };
    const beforeStart = ({ global }) => void (global.Math.random = appRandom);
    app = await launch({
      ...device,
      strict: true,
      project,
      dataDir,
      properties,
      online: connected,
      beforeStart,
    });
    await user.open(app);
  }

  /** It starts with no network, so that the screens show what the kill left. */
  async function restart() {
    tally.kills++;
    note('killed');
    await start(false);
  }

  async function perform(step) {
    if (!app.running) await restart().then(() => app.setOnline(online));
    note(`step ${JSON.stringify({ ...step, after: undefined })}`);
    while (!(await survives(app, () => user.perform(step)))) {
      await restart();
      const counted = user.counted(step);
      note(counted ? 'it had counted' : 'it had not counted, so it is done again');
      tally.cutOff++;
      app.setOnline(online);
      if (counted) break;
    }
    tally.steps++;
    await survives(app, () => user.check(step));
  }

  const events = {
    link: () => app.setOnline((online = !online)),
    kill: () => app.kill({ afterCalls: random.below(random.pick([30, 300])) }),
    expire: network.expireToken,
    flush: () => void offline().flush(),
    idle: () => app.idle(),
    moment: () => sleep(1),
    nothing() {},
  };
  const weighted = Object.entries({ link: 5, kill: 2, expire: 2, flush: 4, idle: 3, moment: 8, nothing: 12 });
  const eventNames = weighted.flatMap(([name, weight]) => Array(weight).fill(name));

  async function drain() {
    app.setOnline(true);
    user.signIn(network.token());
    app.pause();
    app.resume();
    for (let round = 0; round < LAST_ROUNDS; round++) {
      await offline().flush();
      const failed = await offline().failed();
      const uncertain = failed.find((work) => work.uncertain);
      if (uncertain) await user.settleUncertain(uncertain).then(() => tally.uncertain++);
      else if (failed.length || !(await offline().pending()).length) break;
    }
    await app.idle();
    await offline().flush();
  }

  try {
    await start(true);
    await app.idle();
    // On a busy machine even the first fetch may miss a short timeout, and the script needs its records.
    for (let tries = 0; tries < 20 && timeout && user.lists().every(({ rows }) => !rows.length); tries++)
      await drain();
    if (timeout) await drain();
    network.faulty = true;
    if (random.chance(0.4)) events.link();
    for (const step of script.steps) {
      await perform(step);
      const name = random.pick(eventNames);
      if (name !== 'nothing') note(name === 'link' ? `network ${online ? 'off' : 'on'}` : name);
      if (app.running) await survives(app, events[name]);
    }
    note('the network is perfect from here');
    network.faulty = false;
    // A kill that is still to come would cut off the checks.
    if (app.running) app.kill({ afterCalls: Infinity });
    else await restart();
    await drain();

    const describe = ({ action, model, id, error }) => `${action} ${model} ${id}: ${error?.message}`;
    assert.deepEqual(plain((await offline().failed()).map(describe)), [], 'work has failed');
    assert.deepEqual(plain((await offline().pending()).map(describe)), [], 'work is left pending');
    assert.deepEqual(filesUnder(path.join(dataDir, 'files/nitinol_offline')), [], 'a file copy is left');
    const lists = plain(user.lists());
    await app.close();
    return lists;
  } finally {
    app?.kill();
    await app?.close().catch(() => {});
    server.intercept = undefined;
    fs.rmSync(dataDir, { recursive: true, force: true });
  }
}

function differences(actual, expected, at = '') {
  if (isDeepStrictEqual(actual, expected)) return [];
  const areAlike = [actual, expected].every((side) => side && typeof side === 'object');
  if (!areAlike || actual.length !== expected.length)
    return [`\n  ${at || 'It'} is ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`];
  const keys = Object.keys({ ...actual, ...expected });
  return keys.flatMap((key) => differences(actual[key], expected[key], `${at}/${key}`));
}

function printTrace(trace) {
  const line = ({ request: { method, url, json, bytes, reply }, verdict }) => {
    const body = json ? JSON.stringify(json) : bytes.length ? `(${bytes.length} bytes)` : '';
    const made = method === 'POST' && reply?.json?.id !== undefined ? ` id ${reply.json.id}` : '';
    return `    ${method} ${url} ${body} -> ${reply?.status ?? '-'}${made} ${JSON.stringify(verdict) ?? ''}`;
  };
  return trace.map((each) => (typeof each === 'string' ? each : line(each))).join('\n');
}

/** Rejects with an error that has the seed's `trace`. */
async function runSeed({ world, server, project, tally, onlineApps }, seed) {
  const random = randomFrom(seed, 'script');
  const device = {
    config: { backbone: BACKBONES[seed % 5] },
    platform: seed % 2 ? 'ios' : 'android',
    otherReading: seed % 3 === 0,
  };
  const settings = world.settings(random, server);
  const script = world.script(random, settings);
  const trace = [JSON.stringify(device), JSON.stringify(settings), JSON.stringify(script.before)];
  const note = (line) => void trace.push(line);
  const run = { server, project, device, settings, script, seed, tally, note };
  const emptyServer = () => server.reset().then(() => world.prepare(server, script));

  // Without `offline` an app stores nothing, so one launch for each device serves every seed.
  const key = JSON.stringify(device);
  if (!onlineApps.has(key)) onlineApps.set(key, await launch({ ...device, strict: true, project }));
  const onlineApp = onlineApps.get(key);

  try {
    await emptyServer();
    const lists = await runOffline(world, run);
    const withOffline = await world.dump(server);
    const reader = await world.onlineUser(onlineApp, run);
    const fresh = plain(await Promise.all(lists.map(reader.fetchFresh)));

    await emptyServer();
    const user = await world.onlineUser(onlineApp, run);
    for (const step of script.steps) {
      await user.perform(step).catch((cause) => {
        throw new Error(`without offline, ${JSON.stringify(step)} failed: ${cause.message}`, { cause });
      });
    }
    assert.deepEqual(withOffline, await world.dump(server), 'the servers differ');
    lists.forEach(({ name, rows }, index) =>
      assert.deepEqual(rows, fresh[index], `the live list ${name} differs from a fresh fetch`),
    );
    tally.lists += lists.length;
  } catch (cause) {
    const sides = cause.actual ? differences(cause.actual, cause.expected).slice(0, 6).join('') : '';
    // The killed app's last requests must not reach the next seed's server.
    await sleep(20);
    const error = new Error(`Seed ${seed}: ${cause.message.split('\n')[0]}${sides}`, { cause });
    throw Object.assign(error, { trace: printTrace(trace) });
  }
}

/** Resolves to counts of what happened. It stops at the first failing seed, unless `onFailure` takes the error. */
async function runSeeds({ world, server, project, first = 1, count, stride = 1, onFailure, onProgress }) {
  const tally = { steps: 0, faults: 0, expiries: 0, kills: 0, cutOff: 0, uncertain: 0, lists: 0 };
  const onlineApps = new Map();
  // A request that a killed app left behind must not be overtaken by those of the next launch.
  server.oneAtATime = true;
  try {
    for (let done = 0; done < count; done++) {
      await runSeed({ world, server, project, tally, onlineApps }, first + done * stride).catch(onFailure);
      onProgress?.(done + 1, tally);
    }
    return tally;
  } finally {
    for (const app of onlineApps.values()) await app.close();
  }
}

module.exports = { runSeeds };
