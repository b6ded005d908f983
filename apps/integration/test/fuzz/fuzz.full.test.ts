// FUZZ_SEED and FUZZ_LENGTH choose the run, and -t a file of fuzz/targets. See docs/maintainers/testing-limits.md.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratchFolder } from 'test-support/folders';
import { beforeAll, describe, expect, it } from 'vitest';
import { bundle, watch } from '../support/watched-process.js';
import type { Tally } from './harness.js';

const { FUZZ_SEED = '1', FUZZ_LENGTH = '1' } = process.env;
const seed = FUZZ_SEED === 'random' ? Math.floor(Math.random() * 2 ** 30) : Number(FUZZ_SEED);
const length = Number(FUZZ_LENGTH);
if (!Number.isInteger(seed) || !Number.isInteger(length) || length < 1) {
  throw new Error('FUZZ_SEED must be a whole number or "random", and FUZZ_LENGTH a whole number from 1.');
}

const groups = readdirSync(join(import.meta.dirname, 'targets')).map((file) => basename(file, '.ts'));
const folder = scratchFolder();
let program: string;
beforeAll(async () => {
  program = await bundle(join(import.meta.dirname, 'main.ts'), folder);
});

// The watch ends a step that hangs, so the test needs no limit of its own.
it.each(groups)('the parsers of %s give a value or our error', { timeout: 0 }, async (group) => {
  const { results, death } = await watch<Tally>(program, { group, only: '', seed, length });
  if (length > 1) {
    const lines = results.map((it) => `${it.name}: ${it.values} values, ${it.errors} errors, ${it.pumps} pumps`);
    console.log([`Seed ${seed}`, ...lines].join('\n'));
  }
  const faults = results.flatMap(({ name, faults }) => faults.map(({ fault, input }) => `${name}: ${input}\n${fault}`));
  expect([...faults, death ?? []].flat(), `Seed ${seed}`).toEqual([]);
  expect(results).not.toEqual([]);
});

describe('the harness', () => {
  const run = (names: string[], length = 1, patienceMs?: number) =>
    watch<Tally>(program, { group: 'planted', only: `^(${names.join('|')})$`, seed: 1, length }, patienceMs);

  it('finds each planted fault, and none in a sound parser', async () => {
    const expected = {
      sound: [],
      crash: ['TypeError: Cannot read'],
      'crash in a start-up report': ['StartupError: Cannot start'],
      pollution: ['A shared prototype has changed'],
      'prototype of the result': ['has data as its prototype'],
      'refuses all': ['No input gave a value'],
    };
    const { results } = await run(Object.keys(expected));
    expect(results.map(({ faults }) => faults.map(({ fault }) => fault))).toEqual(
      Object.values(expected).map((faults) => faults.map((fault) => expect.stringContaining(fault))),
    );
  });

  it('finds a crash outside the call', async () => {
    expect((await run(['crash on a later turn'])).death).toMatch(/^It ended \(1\).*TypeError/s);
  });

  it('takes quadratic time for a hang', async () => {
    expect((await run(['quadratic'], 1, 3000)).death).toMatch(/^It hung at quadratic, seed 1: \{"prefix"/);
  });

  if (length > 1)
    it('finds quadratic time by comparing two lengths', async () => {
      const [tally] = (await run(['quadratic'], 2)).results;
      expect(tally?.faults).toMatchObject([{ fault: 'Its time grows faster than its length' }]);
    });
});
