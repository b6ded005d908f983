import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createStore } from '@tenon/store';
import { temporaryFolder } from 'test-support/folders';
import { requireInstalled, requireProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { expect, it } from 'vitest';

const TROUBLE = [process.execPath, join(import.meta.dirname, 'disk-trouble.mjs')];

async function outcomesOf(...[program, ...args]: string[]) {
  const { ended, output } = startProgram(program!, args);
  expect(await ended, output()).toBe(0);
  return JSON.parse(output().trim().split('\n').at(-1)!);
}

async function notesIn(directory: string) {
  await using store = await createStore<any>({ directory, root: () => expect.unreachable('The store is new') });
  return store.root.notes.map(({ text }: any) => text);
}

const user = process.getuid?.() === 0 ? 'a child that drops root for uid 65534' : 'the present user';

it(`explains a read-only directory and loses nothing, as ${user}`, async () => {
  const folder = temporaryFolder();
  chmodSync(folder, 0o777);
  const refused = expect.stringMatching(`^TENON_STORE_READ_ONLY ${folder}/store.* is read-only`);
  expect(await outcomesOf(...TROUBLE, 'read-only', folder)).toEqual({
    uid: process.getuid?.() || 65534,
    ...{ store: refused, backup: refused, again: 'ok', open: refused, make: refused, openFile: refused },
  });
  expect(await notesIn(join(folder, 'store'))).toEqual(['before', 'during', 'after']);
});

it('STO-6 explains a file that cannot grow and loses nothing, under ulimit -f', async () => {
  const folder = temporaryFolder();
  const refused = expect.stringMatching(`^TENON_STORE_IO ${folder}/store/store.db .* limit on file size`);
  const outcomes = await outcomesOf('sh', '-c', 'ulimit -f 1000 && exec "$@"', 'sh', ...TROUBLE, 'limit', folder);
  expect(outcomes).toEqual({ 1200000: refused, 6000000: refused, again: 'ok' });
  expect(await notesIn(join(folder, 'store'))).toEqual(['before', 'after']);
});

it('STO-6 explains a full disk and loses nothing, on a tmpfs of 1 MiB in a private mount namespace', async (test) => {
  const [folder, kept] = [temporaryFolder(), temporaryFolder()];
  const unshare = requireProgram(test, 'unshare', 'util-linux');
  const mounted = [
    '--map-root-user',
    '--mount',
    'sh',
    '-c',
    'mount -t tmpfs -o size=1m tmpfs "$0" && exec "$@"',
    folder,
  ];
  const canMount = spawnSync(unshare, [...mounted, 'true']).status === 0;
  requireInstalled(test, canMount, 'Allow user namespaces, to mount a tmpfs.');
  const refused = expect.stringMatching(`^TENON_STORE_DISK_FULL ${folder}/.* the disk is full`);
  expect(await outcomesOf(unshare, ...mounted, ...TROUBLE, 'full', folder, kept)).toEqual({
    filler: 'ENOSPC',
    ...{ store: refused, backup: refused, make: refused, reopened: refused, again: 'ok', backupAgain: 'ok' },
  });
  expect(await notesIn(kept)).toEqual(['before', 'during', 'after']);
});

it('STO-6 resolves only after the journal, the file and the directory have been flushed', async (test) => {
  const folder = temporaryFolder();
  const trace = join(folder, 'trace');
  const strace = [requireProgram(test, 'strace', 'strace'), '-f', '-y', '-o', trace];
  await outcomesOf(...strace, '-e', 'trace=fsync,fdatasync,write,/^unlink', ...TROUBLE, 'flush', folder);
  const [during] = /CALLED.*RESOLVED/s.exec(readFileSync(trace, 'utf8'))!;
  const steps = [...during.matchAll(/(sync|unlink)\w*\(.*\/(store[\w.-]*)[>"]/g)].map(
    ([, call, file]) => `${call} ${file}`,
  );
  expect(steps).toContain('sync store.db-journal');
  expect(steps.slice(-3)).toEqual(['sync store.db', 'unlink store.db-journal', 'sync store']);
});
