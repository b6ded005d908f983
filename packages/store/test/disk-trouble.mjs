// Meets trouble with its disk, and prints what came of each call as JSON.
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createStore } from '@tenon/store';

const [scene, folder, keep] = process.argv.slice(2);
const directory = join(folder, 'store');
const open = (path = directory) => createStore({ directory: path, root: () => ({ notes: [] }) });
const seen = {};
const note = async (name, promise) => {
  seen[name] = await promise.then(
    () => 'ok',
    ({ code, message }) => `${code} ${message}`,
  );
};
const add = (store, text) => {
  store.root.notes.push({ text });
  return store.store(store.root.notes);
};

const scenes = {
  async 'read-only'() {
    // Root may write anywhere. The package is loaded first, since the other user may not be able to read it.
    await (await open(join(folder, 'warm-up'))).close();
    if (process.getuid() === 0) {
      process.setgid(65534);
      process.setuid(65534);
    }
    seen.uid = process.getuid();
    const store = await open();
    await add(store, 'before');
    chmodSync(directory, 0o555);
    await note('store', add(store, 'during'));
    await note('backup', store.backup(join(directory, 'backup')));
    chmodSync(directory, 0o755);
    await note('again', add(store, 'after'));
    await store.close();

    chmodSync(directory, 0o555);
    await note('open', open());
    await note('make', open(join(directory, 'new')));
    chmodSync(directory, 0o755);
    chmodSync(join(directory, 'store.db'), 0o444);
    await note('openFile', open());
    chmodSync(join(directory, 'store.db'), 0o644);
  },

  /** No file can grow to a megabyte. */
  async limit() {
    const store = await open();
    await add(store, 'before');
    // One fails in the commit, and the other is so large that SQLite writes before it.
    for (const size of [1_200_000, 6_000_000]) {
      await note(size, add(store, 'x'.repeat(size)));
      store.root.notes.pop();
    }
    await note('again', add(store, 'after'));
    await store.close();
  },

  /** The folder is a small file system, which only this process sees. */
  async full() {
    let store = await open();
    await add(store, 'before');
    try {
      writeFileSync(join(folder, 'filler'), Buffer.alloc(2 ** 21));
    } catch (error) {
      seen.filler = error.code;
    }
    await note('store', add(store, 'refused'));
    await note('backup', store.backup(join(folder, 'backup')));
    await note('make', open(join(folder, 'new')));
    await store.close();
    store = await open();
    await note('reopened', add(store, 'during'));
    rmSync(join(folder, 'filler'));
    await note('again', add(store, 'after'));
    await note('backupAgain', store.backup(join(folder, 'backup')));
    await store.close();
    cpSync(directory, keep, { recursive: true });
  },

  async flush() {
    const store = await open();
    console.error('CALLED');
    await add(store, 'flushed');
    console.error('RESOLVED');
    await store.close();
  },
};

await scenes[scene]();
console.log(JSON.stringify(seen));
