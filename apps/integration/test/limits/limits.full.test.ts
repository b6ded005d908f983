import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { beforeAll, expect, it } from 'vitest';
import { bundle, watch } from '../support/watched-process.js';
import type { Trial } from './main.js';
import { limitsOf } from './page.js';

const groups = readdirSync(join(import.meta.dirname, 'cases')).map((file) => basename(file, '.ts'));
const folder = scratchFolder();
let program: string;
beforeAll(async () => {
  program = await bundle(join(import.meta.dirname, 'main.ts'), folder);
});

// The watch ends a step that hangs, so the test needs no limit of its own.
it.each(groups)('@tenon/%s keeps to its limits, in a heap of 256 MB', { timeout: 0 }, async (group) => {
  const { results, death } = await watch<Trial>(program, { group, only: '', limits: limitsOf(group) });
  const faults = results.flatMap(({ name, faults }) => faults.map((fault) => `${name}: ${fault}`));
  expect([...faults, death ?? []].flat()).toEqual([]);
  expect(results).not.toEqual([]);
});
