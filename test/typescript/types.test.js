const { fixture, tsc, typeScriptProject } = require('../support/tools');

test('tsc passes on a fresh app', async () => {
  const files = { 'lib/when.ts': "import moment from 'alloy/moment';\nexport const now = moment();" };
  expect(await tsc(typeScriptProject(files))).toEqual({ code: 0, output: '' });
});

test('the types infer what they should, and catch each mistake of the fixture', async () => {
  const project = typeScriptProject({ 'lib/uses.ts': fixture('types')['uses.ts'] });
  expect(await tsc(project, '--skipLibCheck', 'false')).toEqual({ code: 0, output: '' });
});
