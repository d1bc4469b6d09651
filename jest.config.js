module.exports = {
  roots: ['test'],
  testMatch: ['**/*.test.js'],
  // Tests run the built output as it is.
  transform: {},
  testTimeout: 120_000,
  maxWorkers: 2,
  globalSetup: '<rootDir>/test/support/memory-disk.js',
  // A global is slow to reach in Jest's sandbox, and the simulator reaches these all the time.
  sandboxInjectedGlobals:
    'Array Boolean Error JSON Map Math Number Object Promise Proxy Reflect RegExp Set String Symbol Uint8Array WeakMap WeakSet'.split(
      ' ',
    ),
  testSequencer: '<rootDir>/test/support/sequencer.js',
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.js'],
};
