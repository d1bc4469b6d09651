const fs = require('node:fs');
const path = require('node:path');
const { defineModel, start } = require('./app');
const { tempDir } = require('./cleanup');

const defineRest = (app, name, config, rest) =>
  defineModel(app, { config: { retry: 0, adapter: { type: 'restapi' }, ...config }, ...rest }, name);

/** Flushes often enough to use up every bounded attempt, and returns the status. */
async function drain(offline) {
  for (let turn = 0; turn < 7; turn++) await offline.flush();
  return offline.flush();
}

/**
 * An app with offline projects and tasks on a real server, which holds the projects Home and Work, and the tasks
 * a and b in Home. `offline` and `config` go to both models, and `task` is the rest of the task's definition.
 */
async function relatedWorld(server, { device, offline = true, config, task } = {}) {
  const dataDir = tempDir();
  const of = (project) => ({ [server.foreignKey]: project.id });
  const home = await server.create('projects', { name: 'Home' });
  const work = await server.create('projects', { name: 'Work' });
  for (const title of 'ab') await server.create('tasks', { project: home.id, title, done: false });

  const world = {
    server,
    dataDir,
    of,
    async relaunch(options) {
      world.app?.kill();
      const app = (world.app = await start({ ...device, dataDir, ...options }));
      const define = (name, rest) =>
        defineRest(app, name, { ...server.config(`${name}s`), offline, ...config }, rest);
      ({ Model: world.Project, Collection: world.Projects } = define('project'));
      ({ Model: world.Task, Collection: world.Tasks } = define('task', task));
      world.offline = app.require('/nitinol/offline');
      return world;
    },
    /** Brings the network back, and expects that nothing stays unsent. */
    async sync() {
      world.app.setOnline(true);
      await drain(world.offline);
      expect([...(await world.offline.failed()), ...(await world.offline.pending())]).toEqual([]);
    },
    /** The titles of the server's tasks, by the name of their project. */
    async tree() {
      const { projects, tasks } = await server.dump();
      expect(new Set(projects.map(({ name }) => name)).size).toBe(projects.length);
      const titlesIn = (id) => tasks.filter(({ project }) => project === id).map(({ title }) => title);
      return Object.fromEntries(projects.map(({ id, name }) => [name, titlesIn(id).sort()]));
    },
    writes: () => server.requests.filter(({ method }) => method !== 'GET'),
    /** Applies a verdict of the proxy to the next requests that match. */
    disturb(pattern, verdict, times = 1) {
      server.intercept = ({ method, url }) =>
        pattern.test(`${method} ${url}`) && times-- > 0 ? verdict : undefined;
    },
    /** The paths of the queued files' copies. */
    copies() {
      return fs
        .readdirSync(dataDir, { recursive: true })
        .map((name) => path.join(dataDir, name))
        .filter((file) => file.includes(`nitinol_offline${path.sep}`) && fs.statSync(file).isFile());
    },
  };
  await world.relaunch();
  world.projects = await new world.Projects().fetch();
  world.tasks = await new world.Tasks().fetch();
  [world.home, world.work] = [home, work].map(({ id }) => world.projects.get(id));
  [world.a, world.b] = world.tasks.models;
  return world;
}

/** A proxy rule that serves /projects/<id>/tasks/<id>, and knows no project whose id is not a number. */
function nestedTasks({ url }) {
  const [, project, rest] = url.match(/^\/projects\/([^/]*)(\/tasks\/.+)/) ?? [];
  if (!rest) return undefined;
  return /^\d+$/.test(project) ? { replaceRequest: { url: rest } } : { answer: { status: 404, body: {} } };
}

module.exports = { defineRest, drain, nestedTasks, relatedWorld };
