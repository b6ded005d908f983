import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { withNode } from '../support/other-node.js';
import { expectPromisedOutput } from '../support/promised-output.js';
import { filesIn, read, root } from '../support/repository.js';
import { commandTimeoutMs, outsideFolder, run } from '../support/user-commands.js';
import { copyOf, packed, type Ranges, writeProject } from './consumer.js';
import current from './current-versions.json' with { type: 'json' };
import { entryPointsOf, libraryNames, manifestOf } from './manifests.js';

vi.setConfig({ testTimeout: commandTimeoutMs });

const outside = outsideFolder();

/** `.ci/run-newest` sets this, to learn of a release that breaks Tenon before its users do. */
const wantsNewest = process.env.TENON_VERSIONS === 'newest';
const chosen = (pinned: string) => (wantsNewest ? 'latest' : pinned);
const currentPackages = Object.fromEntries(Object.entries(current.packages).map(([name, at]) => [name, chosen(at)]));

/** The examples' own needs, and the driver of their database. So no graphql, kysely or undici but what Tenon brings. */
const packagesForNode20: Ranges = Object.fromEntries(
  Object.entries<string>({
    ...JSON.parse(read('apps/examples/package.json')).dependencies,
    libsql: manifestOf('data').devDependencies?.libsql,
  }).filter(([name]) => !name.startsWith('@tenon/')),
);

const PACKAGE_MANAGERS = {
  npm: undefined,
  'pnpm 10': JSON.parse(read('package.json')).packageManager as string,
  'pnpm 12': `pnpm@${chosen(current.pnpm)}`,
};

const examples = filesIn('apps/examples/src', /src\/([\w-]+|.*\/main)\.ts$/).map((file) =>
  file.replace(/^apps\/examples\/src\/|\.ts$/g, ''),
);

type Shell = (command: string, ...args: string[]) => Promise<string>;

async function withPackage(spec: string, env: NodeJS.ProcessEnv): Promise<NodeJS.ProcessEnv> {
  const path = await run('npx', ['--yes', '--package', spec, 'node', '-p', 'process.env.PATH'], tmpdir(), env);
  return { ...env, PATH: path.trim() };
}

/** Each installs Tenon with no setting, and refuses a package that does not run on this Node. */
async function installWithNpm(shell: Shell, specs: string[]) {
  await shell('npm', 'install', '--engine-strict', '--no-audit', '--no-fund', ...specs);
}

async function installWithPnpm(shell: Shell, specs: string[]) {
  // By itself first: pnpm 12 fails over any install script, and only those of the application's packages are its own affair.
  await shell('pnpm', 'install', '--config.engine-strict=true');
  await shell('pnpm', 'add', '--config.engine-strict=true', '--ignore-scripts', ...specs);
}

/** The current compiler checks the examples against the packed declarations, and builds them. */
async function compileExamples(project: string, shell: Shell) {
  const { compilerOptions } = JSON.parse(read('tsconfig.base.json').replace(/^ *\/\/.*$/gm, ''));
  const config = { compilerOptions: { ...compilerOptions, rootDir: 'src', outDir: 'dist' }, include: ['src'] };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(config));
  cpSync(join(root, 'apps/examples/src'), join(project, 'src'), { recursive: true });
  await shell(join(project, 'node_modules/.bin/tsc'));
}

async function expectToWorkWithCurrentPackages(project: string, shell: Shell) {
  const api = '@opentelemetry/api';
  expect(copyOf(project, api, '@tenon/tracing')).toEqual(copyOf(project, api));

  const entryPoints = libraryNames.map(manifestOf).flatMap(entryPointsOf);
  await shell('node', '--input-type=module', '-e', entryPoints.map((name) => `import '${name}';`).join(''));

  const program = join(import.meta.dirname, 'beside-current.mjs');
  cpSync(program, join(project, 'beside-current.mjs'));
  expectPromisedOutput(readFileSync(program, 'utf8'), await shell('node', 'beside-current.mjs'));
}

it.for([
  [20, 'npm'],
  [20, 'pnpm 10'],
  [22, 'npm'],
  [24, 'npm'],
  [26, 'npm'],
  [26, 'pnpm 12'],
] as const)('on Node %s, %s installs every package, and the examples run', async ([major, manager], test) => {
  const pnpm = PACKAGE_MANAGERS[manager];
  const env = pnpm ? await withPackage(pnpm, withNode(test, major)) : withNode(test, major);
  const project = writeProject(outside, await packed(libraryNames));
  const shell: Shell = (command, ...args) => run(command, args, project, env);
  const isBesideCurrent = major >= 24;
  expect(await shell('node', '--version')).toMatch(`v${major}.`);

  const specs = Object.entries(isBesideCurrent ? currentPackages : packagesForNode20).map((entry) => entry.join('@'));
  await (pnpm ? installWithPnpm : installWithNpm)(shell, specs);

  if (isBesideCurrent) await compileExamples(project, shell);
  else cpSync(join(root, 'apps/examples/dist'), join(project, 'dist'), { recursive: true });
  expect(examples.length).toBeGreaterThanOrEqual(libraryNames.length);
  for (const example of examples) {
    expectPromisedOutput(read(`apps/examples/src/${example}.ts`), await shell('node', `dist/${example}.js`));
  }
  if (isBesideCurrent) await expectToWorkWithCurrentPackages(project, shell);
});
