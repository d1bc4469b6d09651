const { PLATFORMS, makeProject, start } = require('../support/app');
const { tempDir } = require('../support/cleanup');
const { fixture } = require('../support/tools');

const project = makeProject(fixture('accounts'));

test.each(PLATFORMS)(
  'the Accounts app lists, creates, edits and deletes on %s, and keeps its data',
  async (platform) => {
    const dataDir = tempDir();
    const app = await start({ project, platform, dataDir });
    for (const [firstName, lastName] of [
      ['First', "O'Name"],
      ['Second', 'Name'],
    ]) {
      await app.tap('Create Account');
      await app.type('firstName', firstName);
      await app.type('lastName', lastName);
      await app.tap('Create');
    }
    expect(app.rows()).toEqual(["First O'Name", 'Second Name']);
    await app.tap("First O'Name");
    await app.tap('Edit');
    expect(app.text()).toBe("First\nO'Name\nemail\nUpdate");
    await app.type('firstName', 'Edited');
    await app.tap('Update');
    await app.tap('Second Name');
    await app.tap('Delete');
    await app.close();
    expect((await start({ project, platform, dataDir })).rows()).toEqual(["Edited O'Name"]);
  },
);
