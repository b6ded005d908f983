import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Store } from '@tenon/store';
import { expect, it, vi } from 'vitest';
import { failureOf, filesOf, opened, saved, savedIn, scratch, sql } from './support.js';

const REFUSE = `CREATE TRIGGER refuse BEFORE INSERT ON objects WHEN new.data LIKE '%poison%'
  BEGIN SELECT RAISE(ABORT, 'refused'); END`;
const sizeOf = (directory: string) => statSync(join(directory, 'store.db')).size;
const countOf = (directory: string) => sql(directory, 'SELECT count(*) FROM objects')[0];

it('STO-6 captures the state at the call, and commits overlapping calls in call order', async () => {
  const directory = scratch();
  const store = await opened(directory);
  const resolved: number[] = [];
  const calls = [];
  for (let n = 0; n < 450; n++) {
    store.root.n = n;
    calls.push(store.store(store.root).then(() => resolved.push(n)));
    if (n % 220 === 0) await new Promise(setImmediate);
  }
  store.root.n = 'later';
  await Promise.all([...calls, store.close()]);
  expect(resolved).toEqual([...calls.keys()]);
  expect(await savedIn(directory)).toEqual({ n: 449 });
});

it('STO-6 rejects a failed write and those behind it, keeps the saved state and memory, and recovers', async () => {
  const directory = await saved({ a: { n: 0 }, b: { n: 0 }, c: {} });
  sql(directory, REFUSE);
  const before = filesOf(directory);
  const store = await opened(directory);
  const { a, b, c } = store.root;
  Object.assign(a, { n: 1, child: { isNew: true } });
  b.n = 'poison';
  const failing = failureOf(store.store(a, b));
  const between = store.compact();
  c.child = a.child;
  const errors = await Promise.all([failing, failureOf(store.store(c))]);
  await between;
  expect(errors).toMatchObject([{ code: 'TENON_STORE_IO' }, { code: 'TENON_STORE_IO' }]);
  expect(filesOf(directory)).toEqual(before);
  expect([a.n, b.n]).toEqual([1, 'poison']);

  await Promise.all([store.store(c), store.close()]);
  expect(await savedIn(directory)).toEqual({ a: { n: 0 }, b: { n: 0 }, c: { child: { isNew: true } } });
});

it('refuses a call when 100000 are waiting', async () => {
  const store = await opened(scratch());
  const calls = Array.from({ length: 100_000 }, () => store.store(store.root));
  await expect(store.store(store.root)).rejects.toMatchObject({ code: 'TENON_STORE_BUSY' });
  await Promise.all(calls);
  await store.store(store.root);
});

const rewrite = (change: (bytes: Buffer) => Buffer | string) => (directory: string) => {
  const file = join(directory, 'store.db');
  writeFileSync(file, change(readFileSync(file)));
};
const run = (statement: string) => (directory: string) => sql(directory, statement);
const withRoot = (data: string) => run(`REPLACE INTO objects VALUES (1, ${crc32(data, 1)}, '${data}')`);

it.each([
  ['emptied', rewrite(() => '')],
  ['overwritten with text', rewrite(() => 'not a database, '.repeat(100))],
  ['cut at a page', rewrite((bytes) => bytes.subarray(0, 8192))],
  ['cut by a byte', rewrite((bytes) => bytes.subarray(0, -1))],
  ['changed in one letter', rewrite((bytes) => bytes.fill('A', bytes.indexOf('Emma'), bytes.indexOf('Emma') + 1))],
  ['no longer UTF-8', rewrite((bytes) => bytes.fill(0xff, bytes.indexOf('Emma'), bytes.indexOf('Emma') + 1))],
  ['given a row that is not JSON', withRoot('|')],
  ['given a row that is no record', withRoot('["Object",{"a":["bigint","x"]}]')],
  ['without its rows', run('DELETE FROM objects')],
  ['without one row', run('DELETE FROM objects WHERE id = 3')],
  ['without its table', run('DROP TABLE objects')],
  ['without its version', run('DELETE FROM version')],
  ["another program's", run('PRAGMA application_id = 7')],
])('STO-7 fails the start, naming a file that is %s, and leaves it alone', async (_, damage) => {
  const directory = await saved({ books: [{ title: 'Emma' }] });
  damage(directory);
  const before = filesOf(directory);
  const error = await failureOf(opened(directory));
  expect(error).toMatchObject({ code: 'TENON_STORE_DAMAGED' });
  expect(error.message).toContain(join(directory, 'store.db'));
  expect(filesOf(directory)).toEqual(before);
});

it('STO-7 gives the right data or an error, whichever byte is damaged', async () => {
  const root = { books: [{ title: 'Emma', year: 1815 }, new Set(['x'])] };
  const directory = await saved(root);
  const file = join(directory, 'store.db');
  const sound = readFileSync(file);
  const codes = new Set<string>();
  for (const at of [...sound.keys()].filter((index) => index < 100 || sound[index] !== 0)) {
    writeFileSync(file, Buffer.from(sound).fill(sound[at]! ^ (1 << (at % 8)), at, at + 1));
    await savedIn(directory).then(
      (loaded) => expect(loaded).toEqual(root),
      (error) => codes.add(error.message.includes(file) ? error.code : error.message),
    );
  }
  expect([...codes].sort()).toEqual(['TENON_STORE_DAMAGED', 'TENON_STORE_NEWER_FORMAT']);
});

it('STO-7 fails the start on a newer format, and on the remains of a store or of a backup', async () => {
  const directory = await saved({});
  sql(directory, 'PRAGMA user_version = 2');
  const error = await failureOf(opened(directory));
  expect(error.code).toBe('TENON_STORE_NEWER_FORMAT');
  expect(error.message).toContain(`${join(directory, 'store.db')} has format 2`);
  for (const remnant of ['store.db-journal', 'store.db.copy']) {
    const remains = scratch();
    writeFileSync(join(remains, remnant), 'x');
    await expect(opened(remains)).rejects.toMatchObject({ code: 'TENON_STORE_DAMAGED' });
  }
});

it('STO-8 lets one store have a directory, by whatever path, until it has closed', async () => {
  const directory = join(scratch(), "it's 100% ?a=b #dätä");
  const results = await Promise.allSettled([opened(directory), opened(directory), opened(directory)]);
  const [store, ...rivals] = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  expect(rivals).toEqual([]);
  const link = join(scratch(), 'link');
  symlinkSync(directory, link);
  for (const path of [directory, link]) {
    const error = await failureOf(opened(path));
    expect(error).toMatchObject({ code: 'TENON_STORE_LOCKED', message: expect.stringContaining(path) });
  }

  store!.root.n = 1;
  const pending = store!.store(store!.root);
  const closing = store!.close();
  for (const late of [store!.store({}), store!.storeEager({}), store!.compact(), store!.backup(scratch())]) {
    await expect(late).rejects.toMatchObject({ code: 'TENON_STORE_CLOSED' });
  }
  await closing;
  expect(await savedIn(directory)).toEqual({ n: 1 });
  await pending;
});

if (existsSync('/proc/self/fd'))
  it('STO-8 leaves no file open after closing', async () => {
    const directory = scratch();
    const openFiles = () =>
      readdirSync('/proc/self/fd')
        .map((fd) => join('/proc/self/fd', fd))
        .filter((link) => existsSync(link) && readlinkSync(link).startsWith(directory));
    const store = await opened(directory, { backupDirectory: join(directory, 'backup') });
    expect(openFiles()).toHaveLength(6);
    await Promise.all([store.store(store.root), store.compact(), store.backup(join(directory, 'full')), store.close()]);
    expect(openFiles()).toEqual([]);
  });

const add = (store: Store<any>, by: string) => store.store(Object.assign(store.root, { by: [by] }));

it('STO-8 STO-17 writes no more once another has written', async () => {
  const directory = await saved({ by: ['second'] });
  const store = await opened(directory);
  sql(directory, `UPDATE version SET stamp = '${'0'.repeat(32)}'`);
  await expect(add(store, 'first')).rejects.toMatchObject({ code: 'TENON_STORE_LOCKED' });
  await store.close();
  expect(await savedIn(directory)).toEqual({ by: ['second'] });
});

it('STO-17 rejects a call whose commit is not in the file afterwards, and all later ones', async () => {
  const directory = await saved({});
  const undo = `UPDATE version SET stamp = '${sql(directory, 'SELECT stamp FROM version')[0]}'`;
  sql(directory, `CREATE TRIGGER undo AFTER INSERT ON objects WHEN new.data LIKE '%undone%' BEGIN ${undo}; END`);
  const store = await opened(directory);
  for (const by of ['undone', 'later']) {
    await expect(add(store, by)).rejects.toMatchObject({ code: 'TENON_STORE_LOCKED' });
  }
  await store.close();
  expect(await savedIn(directory)).toEqual({});
});

it('STO-17 rejects and undoes a call whose journal another program has taken away', async () => {
  const directory = scratch();
  const store = await opened(directory);
  const journal = join(directory, 'store.db-journal');
  // So many rows take several turns of the event loop.
  const failure = failureOf(store.store(Object.assign(store.root, { list: Array.from({ length: 2000 }, () => ({})) })));
  while (!existsSync(journal)) await new Promise(setImmediate);
  rmSync(journal);
  expect(await failure).toMatchObject({ code: 'TENON_STORE_LOCKED', cause: { code: 'SQLITE_IOERR_DELETE_NOENT' } });
  await store.close();
  expect(await savedIn(directory)).toEqual({});
});

it('rejects a call once the file has been deleted, and names a directory that is a file', async () => {
  const directory = scratch();
  const store = await opened(directory);
  rmSync(join(directory, 'store.db'));
  await expect(store.store(store.root)).rejects.toThrow('was moved or deleted');
  const file = join(scratch(), 'file');
  writeFileSync(file, '');
  await expect(opened(file)).rejects.toMatchObject({ code: 'TENON_STORE_IO', message: expect.stringContaining(file) });
});

it('STO-9 frees unreachable objects and old versions on request, and saves no unstored change', async () => {
  const ring: any = { text: 'x'.repeat(200_000) };
  ring.next = { ring };
  const directory = await saved({ ring, kept: { n: 1, text: 'y'.repeat(200_000) }, unlinked: { n: 1 } });
  const store = await opened(directory);
  const { root } = store;
  delete root.ring;
  await store.store(root);
  await store.compact();
  expect(countOf(directory)).toBe(3);
  expect(sizeOf(directory)).toBeLessThan(250_000);

  delete root.kept.text;
  await store.store(root.kept);
  root.kept.n = 2;
  delete root.unlinked;
  await Promise.all([store.compact(), store.close()]);
  expect(sizeOf(directory)).toBeLessThan(20_000);
  expect(await savedIn(directory)).toEqual({ kept: { n: 1 }, unlinked: { n: 1 } });
});

it.each([true, false])('STO-9 compacts by itself, also across restarts, if autoCompact is %s', async (autoCompact) => {
  const directory = scratch();
  for (let run = 0; run < 12; run++) {
    const store = await opened(directory, { autoCompact });
    await store.store(Object.assign(store.root, { latest: [`${run}`.padEnd(300_000)] }));
    await store.close();
  }
  expect(sizeOf(directory) < 1_500_000).toBe(autoCompact);
  expect((await savedIn(directory)).latest[0].trim()).toBe('11');
});

it('STO-9 saves in full an object that is attached again, at any moment of a compaction or after it', async () => {
  const directory = scratch();
  for (let turns = 0, isLate = false; !isLate; turns = turns * 2 + 1) {
    const store = await opened(directory);
    const item = { child: { turns } };
    await store.store(Object.assign(store.root, { item }));
    await store.store(Object.assign(store.root, { item: null }));
    const done = vi.fn();
    const compaction = store.compact().then(done);
    for (let turn = 0; turn < turns && done.mock.calls.length === 0; turn++) await new Promise(setImmediate);
    isLate = done.mock.calls.length > 0;
    await Promise.all([store.store(Object.assign(store.root, { item })), compaction, store.close()]);
    expect(await savedIn(directory)).toEqual({ item: { child: { turns } } });
  }
});
