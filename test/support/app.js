const v8 = require('node:v8');
const vm = require('node:vm');
const { launch } = require('nitinol/testing');
const { afterTest, tempDir } = require('./cleanup');
const { writeProject } = require('./project');

const PLATFORMS = ['android', 'ios'];
const BACKBONES = ['0.9.2', '1.1.2', '1.3.3', '1.4.0', '1.6.0'];

/** Each platform under both readings of what is unverified. */
const DEVICES = PLATFORMS.flatMap((platform) => [
  [platform, { platform }],
  [`${platform}, other reading`, { platform, otherReading: true }],
]);

/** Every Backbone version on both platforms. */
const MATRIX = PLATFORMS.flatMap((platform) =>
  BACKBONES.map((backbone) => [`${platform}, Backbone ${backbone}`, { platform, backbone }]),
);

const makeProject = (files, parts) => writeProject(tempDir(), files, parts);

let blank;

/** Launches an app, by default an empty window with the whole kit, and closes it after the test. It is strict, so that the kit relies on nothing approximate. */
async function start({ backbone = '0.9.2', project = (blank ??= makeProject()), ...options } = {}) {
  const app = await launch({ project, config: { backbone }, strict: true, ...options });
  afterTest(() => app.close());
  return app;
}

/** Does what Alloy's compiled model file does. */
function defineModel(app, definition, name = 'item') {
  const Model = app.Alloy.M(name, definition, []);
  return { Model, Collection: app.Alloy.C(name, definition, Model) };
}

const restModel = (app, config, rest = {}) =>
  defineModel(app, {
    config: { retry: 0, ...config, adapter: { type: 'restapi', collection_name: 'item', ...config.adapter } },
    ...rest,
  });

const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Expected a rejection')),
    (error) => error,
  );

async function collectGarbage() {
  v8.setFlagsFromString('--expose-gc');
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve, 5));
    vm.runInNewContext('gc')();
  }
}

module.exports = {
  BACKBONES,
  DEVICES,
  MATRIX,
  PLATFORMS,
  collectGarbage,
  defineModel,
  failureOf,
  makeProject,
  restModel,
  start,
};
