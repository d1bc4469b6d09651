const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { filesUnder } = require('../../dist/tools/project');

const BIN = path.join(__dirname, '../../dist/tools/cli/index.js');

function run(command, args, cwd) {
  return new Promise((resolve) => {
    execFile(command, args, { cwd, env: process.env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, output: stdout + stderr }),
    );
  });
}

const nitinol = (cwd, ...args) => run(process.execPath, [BIN, ...args], cwd);

const contentsOf = (folder) =>
  Object.fromEntries(
    filesUnder(folder).map((file) => [file, fs.readFileSync(path.join(folder, file), 'latin1')]),
  );

module.exports = { BIN, contentsOf, nitinol, run };
