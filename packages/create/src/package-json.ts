import type { Choice } from './choice.js';
import { ALWAYS, offersOf } from './offers.js';
import { toolchain } from './toolchain.js';
import { rangeOf } from './versions.js';

const SCRIPTS = {
  dev: 'tsx watch --clear-screen=false --include "src/microprofile-config*" src/main.ts -Dmp.config.profile=dev',
  test: 'tsx --test test/all.ts',
  typecheck: 'tsc',
  build: 'node scripts/build.mjs',
  start: 'node --enable-source-maps dist/main.mjs',
};

/** The text of `package.json`. `vendored` has the path of each package that the service holds as a tarball. */
export function packageJson({ name, packages }: Choice, vendored: ReadonlyMap<string, string>): string {
  const offers = offersOf(packages);
  const tenon = [...ALWAYS, ...packages].map((used) => `@tenon/${used}`);
  const withRanges = (names: string[]): object =>
    Object.fromEntries(
      names.toSorted().map((used) => [used, vendored.has(used) ? `file:${vendored.get(used)}` : rangeOf(used)]),
    );
  const { node, devDependencies } = toolchain();
  const drivers = withRanges(offers.flatMap(({ devDrivers }) => devDrivers ?? []));
  const tools: object = Object.assign(drivers, devDependencies, ...offers.map((offer) => offer.devDependencies));
  const manifest = {
    name,
    version: '0.1.0',
    private: true,
    type: 'module',
    engines: { node },
    scripts: Object.assign({}, ...offers.map(({ scripts }) => scripts), SCRIPTS),
    dependencies: withRanges([...tenon, 'zod', ...offers.flatMap(({ dependencies }) => dependencies ?? [])]),
    devDependencies: Object.fromEntries(Object.entries(tools).sort(([a], [b]) => (a < b ? -1 : 1))),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
