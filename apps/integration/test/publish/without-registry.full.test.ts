import { once } from 'node:events';
import { cpSync, existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join, relative } from 'node:path';
import { requireProgram } from 'test-support/installed';
import { expect, it, onTestFinished, vi } from 'vitest';
import { packedFolder } from '../support/packed.js';
import { read, root } from '../support/repository.js';
import { commandTimeoutMs, emptyProject, outsideFolder, run, withPnpm } from '../support/user-commands.js';
import { writeExample } from './example.js';

vi.setConfig({ testTimeout: commandTimeoutMs });

const outside = outsideFolder();
const blocks = [...read('docs/installing.md').matchAll(/^```\w+\n(.*?)^```$/gms)].map((match) => match[1]!);

function documented(text: string) {
  const block = blocks.find((code) => code.includes(text));
  return block ?? expect.fail(`docs/installing.md has no block with "${text}".`);
}

/** A project whose registry has no Tenon, as the public one has none. */
async function projectWithoutRegistry() {
  const server = createServer((_, response) => response.writeHead(404).end('{}')).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return emptyProject(outside, `http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
}

async function expectConfigToWork(project: string) {
  const example = await writeExample('config', project);
  await example.expectToRun();
}

/**
 * A repository of the checkout's files as they are now, with nothing installed or built.
 * The other projects are left out, since pnpm would install all their dependencies for each package that it builds.
 */
async function repositoryCopy(git: string) {
  const folder = join(outside, 'tenon');
  const isSource = (path: string) => !/^(node_modules|dist|\.git|\.turbo|\.generated)$/.test(basename(path));
  const isOtherProject = (path: string) => /^(apps|packages\/(?!(core|config)$)[^/]+)$/.test(relative(root, path));
  cpSync(root, folder, { recursive: true, filter: (path) => isSource(path) && !isOtherProject(path) });
  const commit = '-c user.name=Test -c user.email=test@example.com commit --no-gpg-sign -nm Copy'.split(' ');
  for (const args of [['init'], ['add', '.'], commit]) await run(git, args, folder);
  return folder;
}

it.each(['npm', 'pnpm'])('%s installs from tarballs as the docs say', async (client) => {
  const project = await projectWithoutRegistry();
  const commands = documented('.tgz')
    .replaceAll('/path/to/tenon/dist', await packedFolder())
    .replace('npm install', client === 'npm' ? '$&' : 'pnpm add');

  await run('sh', ['-ec', commands], project, await withPnpm());

  await expectConfigToWork(project);
});

it('pnpm installs from a git URL as the docs say, and builds the packages on the way', async (test) => {
  const repository = await repositoryCopy(requireProgram(test, 'git', 'git'));
  const project = await projectWithoutRegistry();
  const commands = documented('git+file:').replaceAll('/path/to/tenon', repository);

  await run('sh', ['-ec', commands], project, await withPnpm());

  expect(existsSync(join(project, 'node_modules/@tenon/config/src'))).toBe(false);
  await expectConfigToWork(project);
});
