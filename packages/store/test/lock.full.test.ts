import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { requireInstalled, requireProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { opened, savedIn, scratch } from './support.js';

const HOLDER = join(import.meta.dirname, 'lock-holder.mjs');
const LOCKED = 'TENON_STORE_LOCKED';

/** All that the first release does to take a directory. */
const FIRST_RELEASE = `
  const lock = new (require('libsql'))(process.argv[1] + '/store.lock');
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
    console.log('open');
  } catch (error) {
    console.log(error.code);
  }
  process.stdin.resume().on('end', () => lock.close());`;
const firstRelease = (directory: string) => [process.execPath, '--eval', FIRST_RELEASE, directory];
const thisRelease = (directory: string) => [process.execPath, HOLDER, directory];

/** It blocks this process, which thus cannot take a lost lock again meanwhile. */
function outcomeOf([program, ...args]: string[]) {
  const { stdout, stderr } = spawnSync(program!, args, { cwd: import.meta.dirname, encoding: 'utf8', input: '' });
  return (stdout + stderr).trim();
}

async function holding([program, ...args]: string[]) {
  const holder = startProgram(program!, args, { cwd: import.meta.dirname });
  await expect.poll(holder.output).toBe('open\n');
  return holder;
}

it.each(['with', 'without'])(
  'STO-16 holds its locks while its own process reads and copies the files, %s the program flock',
  async (flock) => {
    if (flock === 'without') vi.stubEnv('PATH', scratch());
    onTestFinished(() => void vi.unstubAllEnvs());
    const [directory, backupDirectory, copy, link] = [scratch(), scratch(), scratch(), join(scratch(), 'link')];
    symlinkSync(directory, link);
    const store = await opened(directory, { backupDirectory, root: () => ({ n: 1 }) });

    const inWorker = new Worker(HOLDER, { argv: [directory], stdout: true });
    expect(String(await once(inWorker.stdout, 'data'))).toBe(`${LOCKED}\n`);
    await inWorker.terminate();
    await store.backup(scratch());
    cpSync(directory, copy, { recursive: true });
    cpSync(backupDirectory, scratch(), { recursive: true });

    const outcomes = [directory, link, backupDirectory, copy].map((path) => outcomeOf(thisRelease(path)));
    expect(outcomes).toEqual([LOCKED, LOCKED, LOCKED, 'open']);
    await store.store(Object.assign(store.root, { n: 2 }));
    await store.close();
    expect([await savedIn(directory), await savedIn(copy)]).toEqual([{ n: 2 }, { n: 1 }]);

    const holder = await holding(thisRelease(directory));
    await expect(opened(directory)).rejects.toMatchObject({ code: LOCKED });
    await holder.kill();
    expect(await savedIn(directory)).toEqual({ n: 2 });
  },
);

it('STO-16 holds against a container that has the directory as a volume', async (test) => {
  requireProgram(test, 'flock', 'util-linux');
  const [directory, volume] = [scratch(), scratch()];
  const container = [
    requireProgram(test, 'unshare', 'util-linux'),
    ...['--map-root-user', '--mount', '--net', '--pid', '--fork'],
    ...['sh', '-c', 'mount --bind "$0" "$1" && shift && exec "$@"', directory, volume],
  ];
  requireInstalled(test, outcomeOf([...container, 'true']) === '', 'Allow user namespaces, to make a container.');
  const store = await opened(directory);
  readFileSync(join(directory, 'store.lock'));

  expect(outcomeOf([...container, ...thisRelease(volume)])).toBe(LOCKED);
  await store.close();
  expect(outcomeOf([...container, ...thisRelease(volume)])).toBe('open');
});

it('STO-16 refuses the first release and is refused by it, also once the lock file has been read', async () => {
  const directory = scratch();
  const old = await holding(firstRelease(directory));
  await expect(opened(directory)).rejects.toMatchObject({ code: LOCKED });
  await old.kill();

  await opened(directory);
  expect(outcomeOf(firstRelease(directory))).toBe('SQLITE_BUSY');
  for (let reads = 0; reads < 2; reads++) {
    readFileSync(join(directory, 'store.lock'));
    await expect.poll(() => outcomeOf(firstRelease(directory))).toBe('SQLITE_BUSY');
  }
});
