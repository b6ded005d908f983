import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { startProgram } from 'test-support/programs';
import { expect, it, type TestContext, vi } from 'vitest';
import { edit } from '../support/create-service.js';
import { commandTimeoutMs, outsideFolder, run } from '../support/user-commands.js';
import { copyOf, packed, writeProject } from './consumer.js';

vi.setConfig({ testTimeout: commandTimeoutMs });

const outside = outsideFolder();

/** A project that has pinned `spec`, and one package of Tenon's. That package must load, and the pin must hold. */
async function installBeside(name: string, spec: string) {
  const [, other, version] = /^(.+)@(.+)$/.exec(spec) as unknown as [string, string, string];
  const project = writeProject(outside, { [other]: version, ...(await packed(['core', name])) });

  await run('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund'], project);

  // This fails over a peer that npm has installed with only a warning.
  await run('npm', ['ls', '--all'], project);
  await run(process.execPath, ['-e', `require('@tenon/${name}')`], project);
  expect(copyOf(project, other).version).toBe(version);
  return project;
}

it.each([
  ['tracing', '@opentelemetry/sdk-node@0.222.0'],
  ['tracing', '@opentelemetry/sdk-node@0.302.0'],
  ['fault-tolerance', 'redis@4.7.1'],
  ['fault-tolerance', 'redis@5.12.5'],
  ['data', 'mongodb@6.22.0'],
  ['data', 'pg@8.16.3'],
  ['messaging', 'mqtt@5.10.4'],
])('npm installs @tenon/%s beside %s', async (name, spec) => {
  const project = await installBeside(name, spec);

  if (name !== 'tracing') return;
  const api = '@opentelemetry/api';
  expect(copyOf(project, api, '@tenon/tracing')).toEqual(copyOf(project, api, '@opentelemetry/sdk-node'));
});

it.each(['15.11.0', '17.1.0'])(
  'GQL-24 npm installs @tenon/graphql beside graphql %s, with its own',
  async (version) => {
    const project = await installBeside('graphql', `graphql@${version}`);

    expect(copyOf(project, 'graphql', '@tenon/graphql').version).toMatch(/^16\./);
  },
);

/** Runs two replicas in the project, on a Redis of their own. */
async function runReplicas(test: TestContext, project: string) {
  const port = await freePortPair();
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', temporaryFolder(), '--save', ''];
  const redis = startProgram(requireProgram(test, 'redis-server', 'redis-server'), args);
  await expect.poll(redis.output).toContain('Ready to accept');
  cpSync(join(import.meta.dirname, 'redis-replicas.mjs'), join(project, 'replicas.mjs'));
  return JSON.parse(await run(process.execPath, ['replicas.mjs', `redis://127.0.0.1:${port}`], project));
}

const SHARED = { calls: ['ok', 'TENON_FT_RATE_LIMITED'], breaker: 'OPEN' };

it.for(['4.6.0', '5.0.0', '6.0.0'])(
  'FT-81 shares a rate limit and a breaker through redis %s',
  async (version, test) => {
    const project = await installBeside('fault-tolerance', `redis@${version}`);

    expect(await runReplicas(test, project)).toEqual({ ...SHARED, warnings: [] });
  },
);

it.for(['3.1.2', '4.5.1'])('FT-82 refuses redis %s only once the adapter is used', async (version, test) => {
  const project = await installBeside('fault-tolerance', `redis@${version}`);

  const { code, message } = await runReplicas(test, project);

  expect(code).toBe('TENON_FT_DEFINITION');
  expect(message).toMatch(new RegExp(`redis ${version} is older .*npm install redis@6`));
});

it('FT-82 warns of a later major of redis, and uses it', async (test) => {
  const project = await installBeside('fault-tolerance', 'redis@6.0.0');
  edit(join(copyOf(project, 'redis').folder, 'package.json'), '"version": "6.0.0"', '"version": "99.0.0"');

  const warning = expect.stringContaining('redis 99.0.0 is newer');
  expect(await runReplicas(test, project)).toEqual({ ...SHARED, warnings: [warning, warning] });
});
