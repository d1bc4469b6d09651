const { restModel, start } = require('../app');
const { fileIn } = require('./files');

/** An app with the manual's config for both models, and one project on the server. */
async function connect(server, device, taskConfig = server.config('tasks')) {
  const app = await start(device);
  const project = await server.create('projects', { name: 'Home' });
  const { Model: Project, Collection: Projects } = restModel(app, server.config('projects'));
  const { Model: Task, Collection: Tasks } = restModel(app, taskConfig);
  const inProject = { [server.foreignKey]: project.id };

  /** Stores tasks in the project. json-server 1.0's own ids are four random digits, which may collide. */
  async function seed(titles) {
    for (const [index, title] of [...titles].entries()) {
      const id = server.name === 'json-server-1' ? `task${index}` : undefined;
      await server.create('tasks', { id, project: project.id, title, done: false, position: index + 1 });
    }
  }

  const storedTitles = async () =>
    (await server.dump()).tasks.sort((a, b) => a.position - b.position).map(({ title }) => title);

  return { app, project, inProject, Project, Projects, Task, Tasks, seed, storedTitles };
}

module.exports = { connect, fileIn };
