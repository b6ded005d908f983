import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { beforeEach, expect, it } from 'vitest';
import { parse } from 'yaml';
import { filesIn, packageNames, read, root } from '../support/repository.js';
import { run } from '../support/user-commands.js';
import { libraryNames, type Manifest, manifestOf } from './manifests.js';

type Bumps = Record<string, string>;

// changesets asks git which commit added each of its files.
beforeEach((test) => void requireProgram(test, 'git', 'git'));

function bumped(version: string, bumps: (string | undefined)[]) {
  const [major, minor, patch] = version.split('.').map(Number) as [number, number, number];
  if (bumps.includes('major')) return `${major + 1}.0.0`;
  if (bumps.includes('minor')) return `${major}.${minor + 1}.0`;
  return bumps.includes('patch') ? `${major}.${minor}.${patch + 1}` : version;
}

/** Sets the versions in a copy of the workspace's manifests, and gives each package's manifest after it. */
async function version(changesets: Bumps[], core = manifestOf('core')) {
  const folder = temporaryFolder();
  const manifests = filesIn('.', /^((packages|apps)\/[^/]+\/)?package\.json$/);
  for (const file of [...manifests, 'pnpm-workspace.yaml', '.changeset/config.json']) {
    cpSync(join(root, file), join(folder, file));
  }
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  writeFileSync(join(folder, 'packages/core/package.json'), JSON.stringify(core));
  for (const [index, bumps] of changesets.entries()) {
    writeFileSync(join(folder, `.changeset/${index}.md`), `---\n${JSON.stringify(bumps)}\n---\n\nA change.\n`);
  }

  await run(process.execPath, [join(root, '.ci/version.mjs')], folder);

  return (name: string): Manifest => JSON.parse(readFileSync(join(folder, `packages/${name}/package.json`), 'utf8'));
}

it.each([
  ['patch', manifestOf('core').version],
  ['minor', manifestOf('core').version],
  ['minor', '1.4.2'],
])('a %s change to core %s releases core alone', async (bump, from) => {
  const after = await version([{ '@tenon/core': bump }], { ...manifestOf('core'), version: from });

  expect(after('core').version).toBe(bumped(from, [bump]));
  for (const name of packageNames.filter((name) => name !== 'core')) expect(after(name)).toEqual(manifestOf(name));
});

it('a breaking change to core gives each library a major version that accepts it', async () => {
  const after = await version([{ '@tenon/core': 'major' }], { ...manifestOf('core'), version: '1.4.2' });

  for (const name of libraryNames.filter((name) => name !== 'core')) {
    expect(after(name).version).toBe(bumped(manifestOf(name).version, ['major']));
    expect(after(name).peerDependencies?.['@tenon/core']).toBe('>=2.0.0 <3.0.0');
  }
});

it('a change to one library releases that library alone', async () => {
  const after = await version([{ '@tenon/rest': 'major' }]);

  expect(packageNames.filter((name) => after(name).version !== manifestOf(name).version)).toEqual(['rest']);
});

it('the pending changesets raise each package by its highest bump, and make it ask for the new core', async () => {
  const pending = filesIn('.changeset', /(?<!README)\.md$/).map((file): Bumps => parse(read(file).split(/^---$/m)[1]!));
  const after = await version(pending);

  for (const name of packageNames) {
    const before = manifestOf(name);
    const bumps = pending.map((changeset) => changeset?.[before.name]);
    expect(after(name).version, before.name).toBe(bumped(before.version, bumps));
    const isReleasedLibrary = before.peerDependencies && after(name).version !== before.version;
    const range = expect.stringContaining(`>=${after('core').version} <`);
    expect(after(name).peerDependencies).toEqual(
      isReleasedLibrary ? { ...before.peerDependencies, '@tenon/core': range } : before.peerDependencies,
    );
  }
});
