const { callsOf, rowsOf } = require('./calls');

/** Runs steps without `offline`. It keeps one whole, current model of each record. */
async function onlineUser(app, { settings, script }) {
  const definitions = app
    .require('/definitions')
    .define(app.global.JSON.parse(JSON.stringify(settings)), false);
  const classes = {};
  for (const name of ['project', 'task']) {
    const Model = app.Alloy.M(name, definitions[name], []);
    classes[name] = { Model, Collection: app.Alloy.C(name, definitions[name], Model) };
  }
  const models = new Map();
  const calls = callsOf({ app, settings, classes, idOf: (tag) => models.get(tag).id });

  async function load() {
    const fetched = (kind) => calls.listOf({ kind }).fetch();
    const [project, task] = await Promise.all([fetched('projects'), fetched('tasks')]);
    for (const kind of [project, task]) {
      const stored = script.before.filter(({ model }) => (model === 'task') === (kind === task));
      stored.forEach(({ tag }, index) => models.set(tag, kind.at(index)));
    }
  }

  return {
    async perform(step) {
      const { action, tag, partly } = step;
      if (!tag) return;
      if (!models.size) await load();
      if (action === 'create') models.set(tag, new classes[step.model].Model());
      const model = partly ? calls.partlyLoaded(step) : models.get(tag);
      if (action === 'destroy') return void (await model.destroy());
      await calls.save(model, step, { patch: partly });
      if (partly) models.get(tag).set(model.attributes);
    },

    async fetchFresh({ list, projectName }) {
      const projects = projectName && (await calls.listOf({ kind: 'projects' }).fetch());
      const idOf = () => projects.find((project) => project.get('name').trim() === projectName)?.id ?? 0;
      return rowsOf(await callsOf({ app, settings, classes, idOf }).listOf(list).fetch());
    },
  };
}

module.exports = { onlineUser };
