import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defaultExclude, defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

const BUILT = 'packages/*/test/**/*.built.test.ts';
const FULL = '{packages,apps}/*/test/**/*.full.test.ts';

// docs/maintainers/development.md says what belongs in each project.
export default defineConfig({
  resolve: {
    // Tests read the packages' source. Those that start a process use what was built.
    alias: [
      { find: /^@tenon\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@tenon\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  esbuild: { target: 'node20.19', keepNames: true },
  test: {
    // These only catch a hang: no test may depend on the speed of the machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
    // Tests spend much of their time waiting, so vitest's default, a worker fewer than cores, leaves cores idle.
    maxWorkers: availableParallelism() + 1,
    projects: [
      {
        extends: true,
        test: { name: 'quick', include: ['packages/*/test/**/*.test.ts'], exclude: [...defaultExclude, BUILT, FULL] },
      },
      {
        extends: true,
        test: {
          name: 'built',
          include: [BUILT, 'apps/*/test/**/*.test.ts'],
          exclude: [...defaultExclude, FULL],
          typecheck: {
            enabled: true,
            include: ['{packages,apps}/*/test/**/*.test-d.ts'],
            tsconfig: 'tsconfig.type-tests.json',
          },
        },
      },
      { extends: true, test: { name: 'full', include: [FULL] } },
    ],
  },
});
