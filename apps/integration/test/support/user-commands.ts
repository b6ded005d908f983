import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll } from 'vitest';
import { read, root } from './repository.js';

export const commandTimeoutMs = 1_200_000;

/** What a user's shell has: nothing that `npm test` added about this workspace. */
export const userEnvironment: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([key]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_PATH)/.test(key),
    ),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.startsWith(root))
    .join(delimiter),
  NO_COLOR: '1',
  FORCE_COLOR: undefined,
};

/** Runs a command to its end and gives what it printed. A failure rejects with all of its output. */
export function run(command: string, args: string[], cwd: string, env = userEnvironment) {
  return new Promise<string>((resolve, reject) => {
    const options = { cwd, env, timeout: commandTimeoutMs, maxBuffer: 2 ** 26 };
    execFile(command, args, options, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    }).stdin?.end();
  });
}

/** A user's environment in which `pnpm` is the pinned one. */
export async function withPnpm(): Promise<NodeJS.ProcessEnv> {
  const { packageManager } = JSON.parse(read('package.json'));
  const path = await run('npx', ['--yes', '--package', packageManager, 'node', '-p', 'process.env.PATH'], tmpdir());
  return { ...userEnvironment, PATH: path.trim() };
}

/** A folder outside the checkout that lasts as long as the test file. */
export function outsideFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), commandTimeoutMs);
  return folder;
}

/** An empty project that asks `registry` for Tenon, and the registry that npm is configured with for all else. */
export function emptyProject(parent: string, registry: string) {
  const folder = mkdtempSync(join(parent, 'project-'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  writeFileSync(join(folder, '.npmrc'), `@tenon:registry=${registry}\naudit=false\nfund=false\n`);
  return folder;
}
