const { REAL_SERVERS } = require('../support/servers');
const { connect } = require('../support/servers/connect');
const { describeServer } = require('../support/servers/jest');

async function deleteTwo(tasks) {
  for (const index of [2, 1]) await tasks.at(index).destroy();
}

/** Ways to shift the records under the next page. `between` runs after the first page. */
const EVERYWHERE = {
  'edits take rows out of the filter': {
    query: { done: false },
    between: (tasks) => Promise.all([0, 1].map((index) => tasks.at(index).save({ done: true }))),
  },
  'an edit moves a row to the end': { between: (tasks) => tasks.at(0).save({ position: 99 }) },
  'a whole page is deleted': {
    between: (tasks) => Promise.all([...tasks.models].map((task) => task.destroy())),
  },
  "a project's delete takes its tasks along": {
    async before(server) {
      const { id } = await server.create('projects', { name: 'Work' });
      for (const title of 'xy') await server.create('tasks', { project: id, title });
    },
    between: (tasks, server, Project) => new Project({ id: tasks.at(0).get(server.foreignKey) }).destroy(),
  },
  'the reply to a delete is lost': {
    async between(tasks, server) {
      server.intercept = ({ method }) => ({ dropReply: method === 'DELETE' });
      await expect(tasks.at(0).destroy()).rejects.toMatchObject({ name: 'NetworkError' });
    },
  },
};

const byLink = { type: 'link', next: 'next' };
const ONLY_ON = {
  'json-server': {
    'rows are deleted under a Link header': {
      paging: { type: 'link', size: undefined },
      query: { _page: 1, _limit: 20 },
      between: deleteTwo,
    },
  },
  feathers: { "the size is above the server's maximum": { count: 60, paging: { size: 100 } } },
  drf: {
    'rows are deleted under links to numbered pages': { paging: byLink, between: deleteTwo },
    'the linked page no longer exists': { count: 21, paging: byLink, between: deleteTwo },
    'rows are deleted and the size is unknown': {
      paging: { size: undefined, total: undefined, next: 'next' },
      between: deleteTwo,
    },
    'the server ignores the size': { paging: { size: 50 } },
  },
};

for (const name of REAL_SERVERS)
  describeServer(name, (current) => {
    test.each(Object.entries({ ...EVERYWHERE, ...ONLY_ON[name] }))(
      'paging to the end misses no record when %s',
      async (_, { count = 25, paging, query, before, between }) => {
        const server = current();
        const config = server.config('tasks');
        Object.assign(config.paging, paging);
        const { Project, Tasks, seed } = await connect(server, { platform: 'android' }, config);
        await before?.(server);
        await seed(Array.from({ length: count }, (_, index) => `Task ${index + 1}`));
        const tasks = await new Tasks().fetch({ data: { ...server.byPosition, ...query } });
        await between?.(tasks, server, Project);
        for (let times = 0; times < 5; times++) await tasks.fetchNext();
        const stayed = (await server.dump()).tasks.filter(({ done }) => !done).map(({ title }) => title);
        expect([...tasks.pluck('title')]).toEqual(expect.arrayContaining(stayed));
        expect(tasks.hasMore).toBe(false);
      },
    );
  });
