// The calls that a step stands for. Both runs make them through this file, so they cannot drift apart.
const { fileIn } = require('../../../support/servers/files');

/** `classes` has a `Model` and a `Collection` for 'project' and 'task'. `idOf` gives the id of a tag. */
function callsOf({ app, settings, classes, idOf }) {
  const { url, slash, foreignKey } = settings;
  const inApp = (value) => app.global.JSON.parse(JSON.stringify(value));
  const attributeOf = (field) =>
    ({ project: foreignKey, title: settings.renamed && 'label' })[field] || field;

  async function save(model, { action, tag, fields, ownKey }, options = {}) {
    const attributes = inApp({});
    let original;
    for (const [field, value] of Object.entries(fields)) {
      if (field === 'attachment' && value) {
        original = fileIn(app, value.name, value.base64);
        attributes.attachment = value.asBlob ? original.read() : original;
      } else if (field === 'title' && options.patch) {
        // Backbone sends a patch as it is given, without `toJSON`, so it needs the server's name.
        attributes.title = value;
      } else attributes[attributeOf(field)] = field === 'project' ? idOf(value) : value;
    }
    if (action === 'create' && (ownKey || !settings.clientKey)) attributes.uuid = `own-${tag}`;
    // A server looks for the task in the project that a nested URL names, where it is not yet.
    const moves = action === 'edit' && fields.project && settings.nested;
    await model.save(
      attributes,
      inApp({ ...options, url: moves ? `${url}/tasks/${model.id}${slash}` : undefined }),
    );
    original?.deleteFile();
  }

  /** A model that knows its id, and whatever its URL needs. */
  function partlyLoaded({ model, tag, from }) {
    const parent = from && settings.nested && { [foreignKey]: idOf(from) };
    return new classes[model].Model(inApp({ id: idOf(tag), ...parent }));
  }

  function listOf({ kind, project }) {
    const collection = new classes[kind === 'projects' ? 'project' : 'task'].Collection();
    const id = project && idOf(project);
    if (kind === 'nested') collection.url = () => `${url}/projects/${id}/tasks${slash}`;
    const data = { filtered: { [foreignKey]: id }, done: { done: true }, ordered: settings.byPosition }[kind];
    return { collection, fetch: () => collection.fetch(inApp({ data })) };
  }

  return { attributeOf, listOf, partlyLoaded, save };
}

const rowsOf = (collection) => collection.models.map((model) => model.attributes);

module.exports = { callsOf, rowsOf };
