import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { beforeAll, expect, it } from 'vitest';
import { configKeysPage } from '../reference/keys-page.js';
import { spansOf, tablesIn } from '../reference/markdown.js';
import { filesIn, read } from '../support/repository.js';
import { bundle, watch } from '../support/watched-process.js';
import type { Trial } from './main.js';
import { amountOf, limitsOf, ROWS } from './page.js';

const groups = readdirSync(join(import.meta.dirname, 'cases')).map((file) => basename(file, '.ts'));
const folder = scratchFolder();
let program: string;
beforeAll(async () => {
  program = await bundle(join(import.meta.dirname, 'main.ts'), folder);
});

// The watch ends a step that hangs, so the test needs no limit of its own.
it.each(groups)('%s takes input at its limits and refuses more, in a heap of 256 MB', { timeout: 0 }, async (group) => {
  const { results, death } = await watch<Trial>(program, { group, only: '', limits: limitsOf(group) });
  const faults = results.flatMap(({ name, faults }) => faults.map((fault) => `${name}: ${fault}`));
  expect([...faults, death ?? []].flat()).toEqual([]);
  expect(results).not.toEqual([]);
});

// Other tests hold this page to the keys that the modules ask for.
const defaultsByKey = new Map(
  tablesIn(configKeysPage(), '').flatMap(({ columns, rows }) =>
    rows.flatMap((cells) => {
      const defaults = cells[columns.indexOf('Default')]?.split(', ') ?? [];
      return spansOf(cells[0]).map((key, index) => [key, amountOf(defaults[index] ?? defaults[0])] as const);
    }),
  ),
);

it('docs/limits.md names only keys and options that exist', () => {
  const source = filesIn('packages', /^packages\/[^/]+\/src\/.*\.ts$/)
    .map(read)
    .join();
  const exists = (name: string) =>
    defaultsByKey.has(name) || process.allowedNodeEnvironmentFlags.has(name) || source.includes(` ${name}?: `);
  expect(ROWS.flatMap(({ setting }) => spansOf(setting)).filter((name) => !exists(name))).toEqual([]);
});

it("docs/limits.md gives the defaults that the packages' docs give", () => {
  const compared = ROWS.flatMap(({ name, amount, setting }) => {
    const [key = ''] = spansOf(setting);
    const stated = defaultsByKey.get(key);
    // Each connector has its own.
    return stated === undefined || key === 'max-inflight-messages' ? [] : { name, amount, stated };
  });
  expect(compared.length).toBeGreaterThan(30);
  // Some keys count in seconds.
  expect(compared.filter(({ amount, stated }) => amount !== stated && amount !== stated * 1000)).toEqual([]);
});
