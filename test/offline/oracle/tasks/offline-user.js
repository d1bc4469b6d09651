const assert = require('node:assert/strict');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { randomFrom } = require('../random');
const { callsOf, rowsOf } = require('./calls');

const nameOf = ({ kind, project }) => (project ? `${kind} by ${project}` : kind);
const keyOf = (model) => model.get('due') ?? model.get('name')?.trim();

/** Runs steps with `offline`, through the models of whichever screen shows the record. */
function offlineUser({ server, settings, script, seed, note }) {
  const random = randomFrom(seed, 'user');
  const wanted = [{ kind: 'projects' }, { kind: 'tasks' }, ...script.lists];
  const tagsByFirstId = new Map();
  let state = script.start;
  let app, calls, classes, screens, held;

  const keyIn = ({ projects, tasks }, tag) => projects[tag] ?? tasks[tag]?.due;

  /** Without a client key, a list may also show the server's twin of an unanswered create. That is left alone. */
  function shown(tag, when = state) {
    const found = screens
      .flatMap(({ collection }) => [...collection.models])
      .filter((model) => keyOf(model) === keyIn(when, tag))
      .filter((model) => settings.clientKey || [`own-${tag}`, null].includes(model.get('uuid') ?? null));
    const unsent = found.filter((model) => String(model.id).startsWith('local-'));
    return unsent.length && !settings.clientKey ? unsent : found;
  }

  function modelOf(tag) {
    const model = random.pick([...shown(tag), ...(held.has(tag) ? [held.get(tag)] : [])]);
    assert.ok(model, `no list shows ${tag}`);
    held.set(tag, model);
    return model;
  }

  function show(list) {
    const { collection, fetch } = calls.listOf(list);
    const screen = { list, collection, fetch: () => fetch().then(() => (screen.loaded = true)) };
    screens.push(screen);
    return screen;
  }

  // A fetch may be refused while the token cannot be renewed. The list stays on its screen.
  const fetchAside = (screen) =>
    void screen.fetch().catch((error) => note(`fetch of ${nameOf(screen.list)}: ${error.message}`));

  function advance(step) {
    state = step.after;
    screens = screens.filter(({ list }) => !list.project || list.project in state.projects);
  }

  function holds(model, field, value) {
    const actual = model.get(calls.attributeOf(field)) ?? null;
    if (value === null || actual === null) return actual === value;
    if (field === 'project') return String(actual) === String(modelOf(value).id);
    if (field === 'attachment') {
      const copy = actual.startsWith('file:') && app.Ti.Filesystem.getFile(actual).read();
      return Boolean(copy) && app.Ti.Utils.base64encode(copy).toString() === value.base64;
    }
    return typeof value === 'number'
      ? Number(actual) === value
      : String(actual).trim() === String(value).trim();
  }

  function tookEffect({ action, tag, fields, after }) {
    if (action === 'destroy') return !shown(tag).length;
    const [model] = shown(tag, after);
    if (model && action === 'create') tagsByFirstId.set(model.id, tag);
    return Boolean(model) && Object.entries(fields).every(([field, value]) => holds(model, field, value));
  }

  function expectedIn({ kind, project }) {
    if (kind === 'projects') return Object.values(state.projects);
    return Object.values(state.tasks)
      .filter((task) => (project ? task.project === project : kind !== 'done' || task.done))
      .map(({ due }) => due);
  }

  const taskKeyIn = ({ method, path, text }) =>
    method === 'POST' && /tasks/.test(path) && /own-t\d+/.exec(text)?.[0];
  const arrived = new Set();

  return {
    async open(launched) {
      app = launched;
      [screens, held, classes] = [[], new Map(), {}];
      for (const [name, file] of Object.entries({ project: 'Project', task: 'Task' }))
        classes[name] = app.require(`/alloy/models/${file}`);
      calls = callsOf({ app, settings, classes, idOf: (tag) => modelOf(tag).id });
      await show(wanted[0]).fetch();
      // A project that a cut-off call has renamed or deleted cannot be found, so its list stays closed.
      const open = wanted.slice(1).filter(({ project }) => !project || shown(project).length);
      await Promise.all(open.map((list) => show(list).fetch()));
    },

    async perform(step) {
      const { action, tag } = step;
      if (action === 'refetch') fetchAside(random.pick(screens));
      else if (action === 'open') {
        fetchAside(show(step.list));
        wanted.push(step.list);
      } else if (action === 'create') {
        const model = new classes[step.model].Model();
        if (random.chance(0.5)) screens[step.model === 'project' ? 0 : 1].collection.add(model);
        await calls.save(model, step);
        tagsByFirstId.set(model.id, tag);
        held.set(tag, model);
      } else {
        const model = step.partly ? calls.partlyLoaded(step) : modelOf(tag);
        await (action === 'destroy' ? model.destroy() : calls.save(model, step));
      }
      if (app.running) advance(step);
    },

    counted(step) {
      const counted = Boolean(step.tag) && tookEffect(step);
      if (counted) advance(step);
      return counted;
    },

    /** Each list that has loaded has exactly its records at once. Only the server knows of a cascade. */
    async check() {
      await nextTurn();
      if (!app.running) return;
      for (const { list, collection } of screens.filter(({ loaded }) => loaded)) {
        // Nothing tells the device which records belong to a nested URL, unless their own URL does.
        if (list.kind === 'nested' && !(settings.nested && settings.nestedRecords)) continue;
        const expected = expectedIn(list).sort();
        const keys = [...collection.models].map(keyOf).filter((key) => !state.cascaded.includes(key));
        const withoutTwins = settings.clientKey
          ? keys
          : [...new Set(keys)].filter((key) => expected.includes(key));
        assert.deepEqual(withoutTwins.sort(), expected, `the live list ${nameOf(list)} does not follow`);
      }
    },

    signIn: (token) => void (app.require('/definitions').own().session.token = token),

    /** Without a client key a repeat may rightly make a second task, so none gets through to the server. */
    intercept(request, verdict) {
      const key = !settings.clientKey && taskKeyIn(request);
      if (!key || verdict?.answer || verdict?.dropRequest) return verdict;
      if (arrived.has(key)) return { answer: { status: 504, body: { detail: 'timeout' } } };
      arrived.add(key);
      return verdict;
    },

    async settleUncertain(work) {
      assert.ok(!settings.clientKey, 'a create with a client key failed as uncertain');
      const { projects, tasks } = await server.dump();
      const record = [...projects, ...tasks].find(({ uuid }) => uuid === `own-${tagsByFirstId.get(work.id)}`);
      note(`${work.id} is uncertain, and the server has it as ${record?.id}`);
      const offline = app.require('/nitinol/offline');
      await (record ? offline.link(work, record.id) : offline.retry(work));
    },

    lists: () =>
      screens.map(({ list, collection }) => ({
        name: nameOf(list),
        rows: rowsOf(collection),
        list,
        projectName: state.projects[list.project],
      })),
  };
}

module.exports = { offlineUser };
