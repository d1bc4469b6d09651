const fs = require('node:fs');
const path = require('node:path');
const { add } = require('../../dist/tools/cli/add');

const TIAPP =
  '<?xml version="1.0"?>\n<ti:app xmlns:ti="http://ti.appcelerator.org"><id>org.example.test</id><sdk-version>14.0.0.GA</sdk-version></ti:app>\n';

const BLANK = {
  'config.json': '{\n\t"dependencies": {}\n}\n',
  'views/index.xml': '<Alloy><Window/></Alloy>',
  'controllers/index.js': '$.index.open();',
};

function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

/** Writes an Alloy app with these files under app/, and adds the kit unless `parts` is false. */
function writeProject(folder, files = {}, parts = []) {
  writeFiles(folder, { 'tiapp.xml': TIAPP });
  writeFiles(path.join(folder, 'app'), { ...BLANK, ...files });
  if (parts) add({ project: folder, parts });
  return folder;
}

module.exports = { TIAPP, writeFiles, writeProject };
