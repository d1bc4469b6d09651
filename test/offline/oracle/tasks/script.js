// Scripts over projects and their tasks. Every step is one that a server accepts when it is sent at once.
const NAMES = ['Home', 'Work', 'Shop', 'Trip', 'Café & co'];
const STEPS = 14;

/** A task's `due` never changes, so it tells the task apart whatever its id. */
const dueOf = (number) => new Date(Date.UTC(2030, 0, number)).toISOString().slice(0, 10);

/**
 * A step names records by tags such as `p1` and `t2`. Its `after` holds what the user then expects: each
 * project's name, each task's project and `done`, and the tasks that only a cascade removes.
 */
function script(random) {
  const state = { projects: {}, tasks: {}, cascaded: [] };
  let steps = [];
  let counter = 0;

  const anyProject = () => random.pick(Object.keys(state.projects));
  const anyTask = () => random.pick(Object.keys(state.tasks));
  const freeName = () => random.pick(NAMES.filter((name) => !Object.values(state.projects).includes(name)));
  const padded = (text) => (random.chance(0.3) ? ` ${text} ` : text);
  const add = (step) => steps.push({ ...step, after: structuredClone(state) });
  const partly = () => random.chance(0.25);

  const values = {
    title: () => padded(`Task ${++counter}`),
    done: () => random.chance(0.5),
    // No two are equal, so a sorted list has only one right order.
    position: () => random.below(50) * 1000 + ++counter,
    price: () => random.pick([12.5, 99, 5, 0.1, null]),
    attachment: () =>
      random.chance(0.15)
        ? null
        : {
            name: `photo${++counter}.bin`,
            base64: Buffer.from([0, 255, counter, random.below(256), 13, 10]).toString('base64'),
            asBlob: random.chance(0.4),
          },
  };
  const valuesOf = (names) => Object.fromEntries(names.map((name) => [name, values[name]()]));

  function rename(tag, name) {
    state.projects[tag] = name;
    add({ action: 'edit', model: 'project', tag, fields: { name: padded(name) }, partly: partly() });
  }

  function edit(tag, fields) {
    if (!tag) return;
    const from = state.tasks[tag].project;
    for (const name of ['project', 'done']) if (name in fields) state.tasks[tag][name] = fields[name];
    add({ action: 'edit', model: 'task', tag, from, fields, partly: partly() });
  }

  const moves = {
    createProject(name = freeName()) {
      if (!name) return undefined;
      const tag = `p${++counter}`;
      state.projects[tag] = name;
      add({ action: 'create', model: 'project', tag, fields: { name: padded(name) }, ownKey: partly() });
      return tag;
    },
    createTask(optional = ['price', 'attachment'].filter(() => random.chance(0.35))) {
      const project = anyProject();
      if (!project) return;
      const tag = `t${++counter}`;
      const fields = {
        project,
        due: dueOf(counter),
        ...valuesOf(['title', 'position', 'done', ...optional]),
      };
      state.tasks[tag] = { project, due: fields.due, done: fields.done };
      add({ action: 'create', model: 'task', tag, fields, ownKey: partly() });
    },
    editTask: () => edit(anyTask(), valuesOf([0, 1].map(() => random.pick(Object.keys(values))))),
    editTwice() {
      const [tag, name] = [anyTask(), random.pick(Object.keys(values))];
      for (let times = 0; times < 2; times++) edit(tag, valuesOf([name]));
    },
    move: () => edit(anyTask(), { project: anyProject() }),
    moveToNew() {
      const project = moves.createProject();
      if (project) edit(anyTask(), { project });
    },
    moveOutAndDelete() {
      const [tag, project] = [anyTask(), anyProject()];
      const from = state.tasks[tag]?.project;
      if (!tag || from === project) return;
      edit(tag, { project });
      moves.destroyProject(from);
    },
    rename() {
      const [tag, name] = [anyProject(), freeName()];
      if (tag && name) rename(tag, name);
    },
    reuseName() {
      const [tag, other] = [anyProject(), freeName()];
      const name = state.projects[tag];
      if (!tag) return;
      if (other && random.chance(0.5)) rename(tag, other);
      else moves.destroyProject(tag);
      moves.createProject(name);
    },
    swapNames() {
      const [one, other, spare] = [anyProject(), anyProject(), freeName()];
      if (one === other || !spare) return;
      const names = { ...state.projects };
      rename(one, spare);
      rename(other, names[one]);
      rename(one, names[other]);
    },
    destroyTask(tag = anyTask()) {
      if (!tag) return;
      const from = state.tasks[tag].project;
      delete state.tasks[tag];
      add({ action: 'destroy', model: 'task', tag, from, partly: partly() });
    },
    destroyProject(tag = anyProject()) {
      if (!tag) return;
      delete state.projects[tag];
      for (const [task, { project, due }] of Object.entries(state.tasks)) {
        if (project !== tag) continue;
        state.cascaded.push(due);
        delete state.tasks[task];
      }
      add({ action: 'destroy', model: 'project', tag, partly: partly() });
    },
    openList() {
      const [kind, project] = [random.pick(['filtered', 'nested', 'done', 'ordered']), anyProject()];
      if (kind === 'done' || kind === 'ordered') add({ action: 'open', list: { kind } });
      else if (project) add({ action: 'open', list: { kind, project } });
    },
    refetch: () => add({ action: 'refetch' }),
  };
  const weighted = [
    ...Object.keys(moves),
    ...'createTask createTask createTask editTask editTask editTask move openList'.split(' '),
  ];

  const first = moves.createProject();
  const second = moves.createProject();
  for (let times = 0; times < 3; times++) moves.createTask(['price']);
  const before = steps.map(({ model, tag, fields }) => ({ model, tag, fields }));
  const start = structuredClone(state);
  const lists = [
    { kind: 'filtered', project: first },
    { kind: 'nested', project: second },
    { kind: 'done' },
    { kind: 'ordered' },
  ].filter(() => random.chance(0.4));

  steps = [];
  while (steps.length < STEPS) moves[random.pick(weighted)]();
  return { before, start, lists, steps };
}

module.exports = { script };
