module.exports = {
  roots: ['test'],
  testMatch: ['**/*.test.js'],
  // Tests run the built output as it is.
  transform: {},
  testTimeout: 120_000,
  maxWorkers: 2,
  globalSetup: '<rootDir>/test/support/memory-disk.js',
  testSequencer: '<rootDir>/test/support/sequencer.js',
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.js'],
};
