const { PLATFORMS } = require('../support/app');
const { REAL_SERVERS } = require('../support/servers');
const { connect } = require('../support/servers/connect');
const { printed } = require('../support/servers/conventions');
const { describeServer } = require('../support/servers/jest');
const { show } = require('../support/widgets');

const titles = (count) => Array.from({ length: count }, (_, index) => `Task ${index + 1}`);

/** The manual's other rows for a server, and the path that pages in that way. */
const OTHER_PAGING = {
  drf: [
    ['Django REST framework, `LimitOffsetPagination`', 'offset/tasks'],
    ['Django REST framework, `CursorPagination`', 'cursor/tasks'],
  ],
};

function listTests(current, platform, [label, path] = []) {
  async function open(count) {
    const server = current();
    const { config, byPosition } = printed(label ?? server.label);
    const context = await connect(
      server,
      { platform },
      { ...config, URL: `${server.url}/${path ?? 'tasks'}` },
    );
    const { app, Tasks, seed } = context;
    await seed(titles(count));
    const collection = new Tasks();
    const list = await show(app, 'nitinol.list', { collection, fetch: { data: byPosition } });
    const scroll = async () => (await app.scroll('end'), app.idle());
    async function scrollToEnd() {
      for (let times = 0; times < 5; times++) await scroll();
      expect([collection.hasMore, list.getState()]).toEqual([false, count ? 'end' : 'empty']);
    }
    return { ...context, server, collection, scroll, scrollToEnd };
  }

  test.each([
    [0, 1],
    [40, 2],
    [45, 3],
  ])('the list pages through %i records in %i requests', async (count, requests) => {
    const { app, server, scrollToEnd } = await open(count);
    expect(app.rows()).toEqual(titles(Math.min(count, 20)));
    await scrollToEnd();
    expect([app.rows(), server.requests.length]).toEqual([titles(count), requests]);
  });

  test('the list shows every record once, though some are deleted and created between pages', async () => {
    const { app, collection, inProject, Task, storedTitles, scroll, scrollToEnd } = await open(45);
    for (const index of [19, 4, 0]) await collection.at(index).destroy();
    await scroll();
    await new Task({ id: collection.at(1).id }).destroy();
    for (const [title, position] of [
      ['First', -1],
      ['Second', 0],
      ['Last', 99],
    ])
      collection.add(await new Task().save({ ...inProject, title, position }));
    await scrollToEnd();
    // The list cannot know of the row that was destroyed through another model, and keeps it until a refresh.
    const shown = app.rows().filter((title) => title !== 'Task 3');
    expect(shown.sort()).toEqual((await storedTitles()).sort());
  });

  test('the list ends cleanly when deletes have done away with the last page', async () => {
    const { app, collection, scrollToEnd } = await open(21);
    for (const index of [1, 0]) await collection.at(index).destroy();
    await scrollToEnd();
    expect(app.rows()).toEqual(titles(21).slice(2));
  });
}

function tableTests(current, platform) {
  async function open(letters) {
    const server = current();
    const { app, Tasks, seed, storedTitles } = await connect(server, { platform });
    await seed(letters);
    const table = await show(app, 'nitinol.table', {
      collection: new Tasks(),
      fetch: { data: server.byPosition },
      editing: true,
      moving: true,
      orderAttribute: 'position',
      renameAttribute: 'title',
    });
    const errors = [];
    table.on('error', ({ action, error }) => errors.push([action, error.status]));
    const shownAndStored = async () => (
      await app.idle(),
      [app.rows().join(''), (await storedTitles()).join('')]
    );
    return { app, server, table, errors, shownAndStored };
  }

  test("the table's drag, rename and delete reach the server", async () => {
    const { app, table, errors, shownAndStored } = await open('abcd');
    await app.drag('a', 2);
    expect(await shownAndStored()).toEqual(['bcad', 'bcad']);
    await app.tap('c');
    await app.type('Name', 'x', { submit: true });
    expect(await shownAndStored()).toEqual(['bxad', 'bxad']);
    await app.drag('d', 0);
    await app.swipeDelete('a');
    expect(await shownAndStored()).toEqual(['dbx', 'dbx']);
    await table.refresh();
    expect([await shownAndStored(), errors]).toEqual([['dbx', 'dbx'], []]);
  });

  test('the table takes back a drag, a rename and a delete that never reached the server', async () => {
    const { app, server, table, errors, shownAndStored } = await open('abc');
    server.intercept = () => ({ dropRequest: true });
    for (const edit of [
      () => app.drag('a', 2),
      () => void table.rename(1, 'x'),
      () => app.swipeDelete('c'),
    ]) {
      await edit();
      expect(await shownAndStored()).toEqual(['abc', 'abc']);
    }
    expect(errors).toEqual(['move', 'rename', 'delete'].map((action) => [action, 0]));
  });
}

for (const name of [...REAL_SERVERS, 'json-server-1'])
  describeServer(name, (current) => {
    describe.each(PLATFORMS)('%s', (platform) => {
      listTests(current, platform);
      tableTests(current, platform);
      for (const other of OTHER_PAGING[name] ?? [])
        describe(other[0], () => listTests(current, platform, other));
    });
  });
