import fs from 'node:fs';
import path from 'node:path';
import { add } from '../cli/add';
import { applyChanges } from '../cli/changes';
import { alloyOf } from '../project';
import { isTooOld, OLDEST_SDK } from '../sdk';
import { ADDRESS_RULE, cleanAddress } from './address';
import { tiappXml } from './tiapp';

export interface SelfTestOptions {
  /** Of the server for the HTTP checks. */
  address?: string;
  /** The Titanium SDK to build with. */
  sdk?: string;
}

export const DEFAULT_SDK = '14.0.0.GA';

/** The build plugin and the icons that `alloy new` would put in, each with its place in Alloy's package. */
const FROM_ALLOY = {
  'plugins/ti.alloy/plugin.py': 'Alloy/plugin/plugin.py',
  'plugins/ti.alloy/hooks/alloy.js': 'hooks/alloy.js',
  'plugins/ti.alloy/hooks/deepclean.js': 'hooks/deepclean.js',
  'DefaultIcon.png': 'templates/DefaultIcon.png',
  'DefaultIcon-ios.png': 'templates/DefaultIcon-ios.png',
  'app/assets/android/appicon.png': 'platforms/android/project/app/assets/android/appicon.png',
};

const packageFile = (file: string): Buffer => fs.readFileSync(path.join(__dirname, '../../..', file));

function filesOfApp(address: string, sdk: string): Record<string, string | Buffer> {
  const { version } = JSON.parse(packageFile('package.json').toString()) as { version: string };
  const config = { global: { selftest: { address, version } }, dependencies: {} };
  const borrowed = Object.entries(FROM_ALLOY).map(([file, source]): [string, Buffer] => [
    file,
    fs.readFileSync(path.join(alloyOf(__dirname), source)),
  ]);
  return {
    ...Object.fromEntries(borrowed),
    'tiapp.xml': tiappXml(sdk),
    // Node would read Alloy's plugin as an ES module inside a project whose package.json says so.
    'plugins/package.json': '{ "type": "commonjs" }\n',
    'app/config.json': `${JSON.stringify(config, null, 2)}\n`,
    'app/alloy.js': '// The self-test starts in controllers/index.js.\n',
    'app/views/index.xml':
      '<Alloy>\n  <Window title="Nitinol self-test" backgroundColor="#ffffff" extendSafeArea="false" keepScreenOn="true"/>\n</Alloy>\n',
    'app/controllers/index.js': "require('/selftest').start($.index, Alloy.CFG.selftest);\n",
    'app/models/chore.js': "exports.definition = require('/selftest').choreDefinition;\n",
    'app/lib/selftest.js': packageFile('dist/selftest/selftest.js'),
  };
}

function refuseIfUsed(project: string): void {
  let nearest = project;
  while (!fs.existsSync(nearest) && nearest !== path.dirname(nearest)) nearest = path.dirname(nearest);
  if (!fs.statSync(nearest).isDirectory())
    throw new Error(`${nearest} is a file. Name a new or empty folder.`);
  if (nearest === project && fs.readdirSync(project).some((name) => name !== '.DS_Store'))
    throw new Error(`${project} holds other files. Name a new or empty folder. Nothing was changed.`);
}

/** Writes the self-test app, with the kit in it. Returns the lines to tell the user. */
export function writeSelfTest(folder: string, options: SelfTestOptions = {}): string[] {
  const { address: givenAddress, sdk = DEFAULT_SDK } = options;
  if (!/^\d+\.\d+\.\d+[\w.-]*$/.test(sdk))
    throw new Error(`--sdk must be a name that "titanium sdk list" shows, such as ${DEFAULT_SDK}.`);
  if (isTooOld(sdk))
    throw new Error(`The kit needs Titanium SDK ${OLDEST_SDK} or later, and --sdk names ${sdk}.`);
  const address = givenAddress === undefined ? '' : cleanAddress(givenAddress);
  if (address === undefined) throw new Error(ADDRESS_RULE);
  const project = path.resolve(folder);
  refuseIfUsed(project);
  applyChanges(
    project,
    Object.entries(filesOfApp(address, sdk)).map(([file, content]) => ({ file, content })),
  );
  add({ project, parts: [] });
  return [
    `The self-test app is in ${project}, set for Titanium SDK ${sdk}. In that folder, run one of:`,
    '  titanium build --platform android --target device',
    '  titanium build --platform ios --target device',
    address
      ? `Its HTTP checks will ask ${address}. "nitinol selftest --serve" answers them.`
      : 'Its HTTP checks are skipped unless you type the address of "nitinol selftest --serve" into the app.',
  ];
}
