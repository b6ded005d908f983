import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { createStore } from '@tenon/store';
import fc from 'fast-check';
import { temporaryFolder } from 'test-support/folders';
import { startProgram } from 'test-support/programs';
import { expect, it } from 'vitest';

const WRITER = join(import.meta.dirname, 'crash-writer.mjs');

async function writerAfter(lines: number, ...directories: string[]) {
  const writer = startProgram(process.execPath, [WRITER, ...directories]);
  const failed = writer.ended.then(() => Promise.reject(new Error(`The writer ended: ${writer.output()}`)));
  failed.catch(() => {});
  while (writer.output().split('\n').length <= lines) await Promise.race([once(writer.child.stdout, 'data'), failed]);
  return writer;
}

/** The last step that a directory holds, once all of it is found whole. */
async function wholeStepIn(directory: string) {
  if (!existsSync(join(directory, 'store.db'))) return 0;
  await using store = await createStore<any>({ directory, root: () => expect.unreachable('The store is new') });
  const { step } = store.root.left;
  expect(store.root).toEqual({
    left: { step },
    right: { step, load: step > 0 ? Array(4).fill({ text: `${step};`.repeat(1500) }) : undefined },
    log: Array.from({ length: step }, (_, index) => index + 1),
  });
  return step as number;
}

it('STO-7 STO-9 holds every resolved call whole, and no part of another, after SIGKILL at 100 seeded moments', async () => {
  // A moment is a line of the writer's output, and a delay after it. The first line comes before the store opens.
  const moments = fc.sample(fc.noBias(fc.tuple(fc.integer({ min: 1, max: 6 }), fc.nat(12))), {
    seed: 11,
    numRuns: 100,
  });
  const kills = { inCommit: 0, inCompaction: 0 };
  let [directory, backup, saved] = ['', '', 0];
  for (const [index, [lines, ms]] of moments.entries()) {
    if (index % 10 === 0) [directory, backup, saved] = [temporaryFolder(), temporaryFolder(), 0];
    const hasBackup = index % 20 >= 10;
    const writer = await writerAfter(lines, directory, ...(hasBackup ? [backup] : []));
    await delay(lines === 1 ? ms * 4 : ms);
    await writer.kill();
    expect(writer.child.signalCode, writer.output()).toBe('SIGKILL');
    if (existsSync(join(directory, 'store.db-journal'))) kills.inCommit++;
    if (writer.output().endsWith('compacting\n')) kills.inCompaction++;

    const resolved = Math.max(saved, ...(writer.output().match(/^\d+$/gm) ?? []).map(Number));
    saved = await wholeStepIn(directory);
    expect(saved, `moment ${index}`).toBeGreaterThanOrEqual(resolved);
    expect(saved, `moment ${index}`).toBeLessThanOrEqual(resolved + 2);
    if (hasBackup) expect(await wholeStepIn(backup)).toBeLessThanOrEqual(saved);
  }
  console.info('Kills:', kills);
  expect(Math.min(kills.inCommit, kills.inCompaction)).toBeGreaterThan(0);
}, 600_000);

it('STO-8 refuses a directory that another process has open, and takes it over once that is dead', async () => {
  const directory = temporaryFolder();
  const writer = await writerAfter(2, directory);
  await expect(createStore({ directory, root: () => ({}) })).rejects.toMatchObject({
    code: 'TENON_STORE_LOCKED',
    message: expect.stringContaining(directory),
  });
  await writer.kill();
  expect(await wholeStepIn(directory)).toBeGreaterThan(0);
});

it('STO-8 keeps its lock against other processes after refusing a second store in this one', async () => {
  const options = { directory: temporaryFolder(), root: () => ({}) };
  await using _store = await createStore(options);
  await expect(createStore(options)).rejects.toMatchObject({ code: 'TENON_STORE_LOCKED' });
  await expect(writerAfter(2, options.directory)).rejects.toThrow('TENON_STORE_LOCKED');
});
