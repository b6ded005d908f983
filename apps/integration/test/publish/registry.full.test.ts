import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { packageNames, read, root } from '../support/repository.js';
import {
  commandTimeoutMs,
  emptyProject,
  outsideFolder,
  run,
  userEnvironment,
  withPnpm,
} from '../support/user-commands.js';
import { writeExample } from './example.js';
import { entryPointsOf, libraryNames, manifestOf, optionalPeersOf } from './manifests.js';
import { startVerdaccio } from './verdaccio.js';

vi.setConfig({ testTimeout: commandTimeoutMs, hookTimeout: commandTimeoutMs });

/** These are large, and work only after an install script has fetched a binary. */
const COMPILED_DRIVERS = ['@confluentinc/kafka-javascript', 'pulsar-client'];

const outside = outsideFolder();
const exampleRanges: Record<string, string> = JSON.parse(read('apps/examples/package.json')).dependencies;
let registry: Awaited<ReturnType<typeof startVerdaccio>>;
let publish: () => Promise<string>;

beforeAll(async () => {
  // Either of these could name a registry, and would win over the settings below.
  expect(existsSync(join(root, '.npmrc'))).toBe(false);
  expect(packageNames.filter((name) => manifestOf(name).publishConfig)).toEqual([]);

  registry = await startVerdaccio(outside);
  const env = registry.publishingEnvironment(await withPnpm());
  publish = () => run('pnpm', ['run', 'packages:publish'], root, env);
  await publish();
});
afterAll(() => registry?.stop());

const install = (project: string, specs: string[]) => run('npm', ['install', '--ignore-scripts', ...specs], project);

async function installAlone(name: string) {
  const project = emptyProject(outside, registry.url);
  await install(project, [`@tenon/${name}`]);
  expect(new Set(readdirSync(join(project, 'node_modules/@tenon')))).toEqual(new Set([name, 'core']));
  for (const command of Object.keys(manifestOf(name).bin ?? {})) {
    expect(await run(join(project, 'node_modules/.bin', command), ['--help'], project)).toMatch(/usage/i);
  }
  return project;
}

/** Both ways must give the one module, or a program that mixes them would have two sets of tokens. */
async function expectToLoad(project: string, entryPoints: string[]) {
  const script = `for (const name of ${JSON.stringify(entryPoints)}) {
    const required = require(name);
    import(name).then((imported) => console.log(name, imported === required, Object.keys(imported).length > 0));
  }`;
  const lines = (await run(process.execPath, ['-e', script], project)).trim().split('\n');
  expect(lines.sort()).toEqual(entryPoints.map((name) => `${name} true true`).sort());
}

it('has published each package at its version, and a second release publishes nothing', async () => {
  for (const { name, version } of packageNames.map(manifestOf)) {
    const response = await fetch(registry.url + name);
    expect(await response.json()).toMatchObject({ name, 'dist-tags': { latest: version } });
  }
  expect(await publish()).toContain('no new packages');
});

it.each(libraryNames)('@tenon/%s installs alone, and its example runs by import and by require', async (name) => {
  const manifest = manifestOf(name);
  const optionalPeers = optionalPeersOf(manifest);
  const project = await installAlone(name);
  const isInstalled = (dependency: string) => existsSync(join(project, 'node_modules', dependency));

  expect(Object.keys(optionalPeers).filter(isInstalled)).toEqual([]);
  await expectToLoad(project, [manifest.name]);

  // Only now come the drivers and the example's own needs, which could hide a dependency that the package lacks.
  const example = await writeExample(name, project);
  // An optional peer's own range is `*`.
  const ranges = { ...exampleRanges, ...manifest.devDependencies };
  const drivers = Object.keys(optionalPeers).filter((peer) => !COMPILED_DRIVERS.includes(peer));
  const extras = [...new Set([...example.needs, ...drivers])].filter((need) => !isInstalled(need));
  expect(extras.filter((need) => need.startsWith('@tenon/'))).toEqual([]);
  const specs = extras.map((need) => `${need}@${ranges[need]}`);
  if (specs.length > 0) await install(project, specs);

  if (entryPointsOf(manifest).length > 1) await expectToLoad(project, entryPointsOf(manifest));
  await example.expectToRun();
});

it('`npm create @tenon` writes a service whose versions the registry has', async () => {
  const project = emptyProject(outside, registry.url);
  // In the user's cache, npm would find the starter of an earlier run, which has the same version.
  const env = { ...userEnvironment, npm_config_cache: join(project, 'cache'), npm_config_yes: 'true' };
  const options = ['--with', 'none', '--registry', registry.url];

  await run('npm', ['create', '@tenon', 'my-service', '--', ...options], project, env);

  const service = join(project, 'my-service');
  await install(service, ['--package-lock-only', '--no-audit']);
  const { packages } = JSON.parse(readFileSync(join(service, 'package-lock.json'), 'utf8'));
  expect(packages['node_modules/@tenon/rest'].version).toBe(manifestOf('rest').version);
});
