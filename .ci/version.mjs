#!/usr/bin/env node
// Turns the pending changesets into versions, in the workspace that is the working directory.
// Changesets never raises a peer's range that still fits, but a library is tested only with the core beside it. So each
// library that gets a new version asks for at least the core of that release.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const pathOf = (name) => `packages/${name}/package.json`;
const manifestOf = (name) => JSON.parse(readFileSync(pathOf(name), 'utf8'));

const before = new Map(readdirSync('packages').map((name) => [name, manifestOf(name).version]));
execFileSync(process.execPath, ['node_modules/@changesets/cli/bin.js', 'version'], { stdio: 'inherit' });

const core = manifestOf('core').version;
// Core keeps its API through 0.x and 1.x.
const breakingMajor = Math.max(2, Number.parseInt(core, 10) + 1);

for (const [name, version] of before) {
  const manifest = manifestOf(name);
  if (manifest.version === version || !manifest.peerDependencies?.['@tenon/core']) continue;
  manifest.peerDependencies['@tenon/core'] = `>=${core} <${breakingMajor}.0.0`;
  writeFileSync(pathOf(name), `${JSON.stringify(manifest, null, 2)}\n`);
}
