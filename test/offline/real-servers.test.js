const { drain, relatedWorld } = require('../support/related');
const { REAL_SERVERS } = require('../support/servers');
const { fileIn } = require('../support/servers/connect');
const { describeServer } = require('../support/servers/jest');

const BYTES = 'AP8NCoAtLQ==';

for (const name of REAL_SERVERS)
  describeServer(name, (server) => {
    const open = (options) => relatedWorld(server(), { device: { platform: 'ios' }, ...options });
    const stored = async () => (await server().dump()).tasks;

    test.each([true, false])(
      'a moved task outlives its old project, with the network up: %s',
      async (online) => {
        const { app, tasks, a, home, work, of, sync, tree } = await open();
        app.setOnline(online);
        await a.save(of(work));
        await home.destroy();
        await sync();
        expect([await tree(), tasks.pluck('title')]).toEqual([{ Work: ['a'] }, ['a']]);
      },
    );

    test('a task is made, then a project, and the task is moved there', async () => {
      const { app, Project, Task, home, of, disturb, writes, sync, tree } = await open();
      app.setOnline(false);
      const task = await new Task().save({ title: 'c', ...of(home) });
      await task.save(of(await new Project().save({ name: 'New' })));
      disturb(/^POST \/projects/, { delayRequest: 50 });
      await sync();
      expect(await tree()).toEqual({ Home: ['a', 'b'], Work: [], New: ['c'] });
      expect(
        writes()
          .filter(({ reply }) => reply.status >= 400)
          .map(({ text }) => text),
      ).toEqual([]);
    });

    test('a task that was made without a project, and then given a new one, is not refused', async () => {
      const { app, Project, Task, of, sync, tree } = await open();
      app.setOnline(false);
      const task = await new Task().save({ title: 'c' });
      await task.save(of(await new Project().save({ name: 'New' })));
      await sync();
      expect((await tree()).New).toEqual(['c']);
    });

    test('a model with only an id and defaults changes only what the save names', async () => {
      const { Task, a, sync } = await open({ config: { defaults: { title: 'Untitled', position: 9 } } });
      const before = await stored();
      await new Task({ id: a.id }).save({ done: true });
      await sync();
      expect(await stored()).toEqual([{ ...before[0], done: true }, before[1]]);
    });

    test('a price whose reply was lost does not win over the next one', async () => {
      const { app, offline, a, disturb, sync } = await open({
        offline: { resolve: (field) => field.server },
      });
      disturb(/^(PUT|PATCH)/, { dropReply: true });
      await a.save({ price: 12.5 });
      await offline.flush();
      app.setOnline(false);
      await a.save({ price: 99 });
      await sync();
      expect((await stored())[0].price).toBe('99.00');
    });

    async function loseCreate(options) {
      const world = await open(options);
      world.app.setOnline(false);
      const project = await new world.Project().save({ name: 'New' });
      await new world.Task().save({ title: 'c', ...world.of(project) });
      world.disturb(/^POST/, { dropReply: true });
      world.app.setOnline(true);
      await drain(world.offline);
      return world;
    }

    test('with a client key, a create whose reply is lost is one row with its child', async () => {
      const { projects, sync, tree } = await loseCreate({ offline: { clientKey: 'uuid' } });
      await sync();
      expect([(await tree()).New, projects.pluck('name')]).toEqual([['c'], ['Home', 'Work', 'New']]);
    });

    test('without one it fails as uncertain, and link makes it one row with its child', async () => {
      const { offline, projects, sync, tree } = await loseCreate();
      const [work] = await offline.failed();
      expect(work).toMatchObject({ model: 'project', uncertain: true });
      expect(await offline.pending()).toMatchObject([{ model: 'task', state: 'blocked', heldBy: work.key }]);
      await projects.fetch();
      await offline.link(work, (await server().dump()).projects[2].id);
      await sync();
      expect([(await tree()).New, projects.pluck('name')]).toEqual([['c'], ['Home', 'Work', 'New']]);
    });

    test('a queued file arrives, and a later edit of the text keeps it', async () => {
      const { app, Task, work, of, sync, copies } = await open();
      app.setOnline(false);
      const task = await new Task().save({
        title: 'c',
        ...of(work),
        attachment: fileIn(app, 'c.bin', BYTES),
      });
      await sync();
      await task.save({ title: 'C' });
      await sync();
      expect([(await stored())[2], copies()]).toMatchObject([
        { title: 'C', attachment: { name: 'c.bin', base64: BYTES } },
        [],
      ]);
    });

    test('a project and its task that were made offline are found offline after the sync', async () => {
      const world = await open();
      world.app.setOnline(false);
      const project = await new world.Project().save({ name: 'New' });
      await new world.Task().save({ title: 'c', ...world.of(project) });
      await world.sync();
      await world.relaunch({ online: false });
      expect((await new world.Tasks().fetch({ data: world.of(project) })).pluck('title')).toEqual(['c']);
    });
  });
