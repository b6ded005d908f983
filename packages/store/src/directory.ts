import { access, constants, mkdir, open, readdir, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { TenonError } from '@tenon/core';
import { damaged, diskError, onDisk } from './errors.js';
import { LOCK_FILE, lock, type Unlock } from './lock/lock.js';

export const DATA_FILE = 'store.db';
/** A store whose first opening has not finished. */
export const NEW_FILE = 'store.db.new';
/** A backup that is being written. */
export const COPY_FILE = 'store.db.copy';

/** Makes the directory if need be, and takes it. */
export function lockDirectory(directory: string): Promise<Unlock> {
  return onDisk(directory, async () => {
    const firstMade = await mkdir(directory, { recursive: true });
    for (let made = directory; firstMade && made.length >= firstMade.length; made = dirname(made)) {
      await flush(dirname(made));
    }
    // SQLite would open what it cannot write as read-only, and fail only at the first store call.
    for (const name of ['', ...(await readdir(directory)).filter((file) => [DATA_FILE, LOCK_FILE].includes(file))]) {
      const path = join(directory, name);
      await onDisk(path, () => access(path, constants.R_OK | constants.W_OK));
    }
    const unlock = await lock(directory);
    return () => onDisk(directory, unlock);
  });
}

/** Whether the directory holds a store. What is left of one does not pass for an empty directory. */
export async function holdsStore(directory: string): Promise<boolean> {
  const names = await onDisk(directory, () => readdir(directory));
  if (names.includes(DATA_FILE)) return true;
  const remnant = names.find((name) => name === COPY_FILE || name === `${DATA_FILE}-journal`);
  if (remnant) throw damaged(directory, `it holds ${remnant}, but no ${DATA_FILE}`);
  return false;
}

export async function requireEmpty(directory: string): Promise<void> {
  const names = await readdir(directory).catch((error) => {
    if (error.code === 'ENOENT') return [];
    throw diskError(directory, error);
  });
  if (names.every((name) => name === LOCK_FILE)) return;
  throw new TenonError('TENON_STORE_BACKUP_REFUSED', `${directory} is not empty. Back up into an empty directory.`);
}

/** Makes a finished file the directory's store, in one step that survives a power cut. */
export async function publish(file: string): Promise<string> {
  const target = join(dirname(file), DATA_FILE);
  await flush(file, 'r+');
  await rename(file, target);
  await flush(dirname(file));
  return target;
}

async function flush(path: string, flags = 'r'): Promise<void> {
  // Windows cannot flush a directory.
  if (flags === 'r' && process.platform === 'win32') return;
  const handle = await open(path, flags);
  await handle.sync().finally(() => handle.close());
}
