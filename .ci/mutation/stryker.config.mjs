// See docs/maintainers/mutation-testing.md.
const name = process.env.PACKAGE;

export default {
  testRunner: 'vitest',
  plugins: ['@stryker-mutator/vitest-runner'],
  vitest: { configFile: '.ci/mutation/vitest.config.mjs', related: false },
  // The tests of these start other processes, in which no mutant would be seen.
  mutate: [
    `packages/${name}/src/**/*.ts`,
    '!packages/core/src/app/run.ts',
    '!packages/fault-tolerance/src/redis{.ts,/*}',
  ],
  ignorePatterns: ['apps', 'dist'],
  disableTypeChecks: false,
  // A timeout counts as a kill, so a busy machine must not cause one.
  timeoutMS: 30_000,
  reporters: ['progress', 'clear-text', 'html'],
  clearTextReporter: { reportTests: false, reportMutants: false },
};
