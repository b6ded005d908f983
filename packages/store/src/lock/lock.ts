import { join } from 'node:path';
import { detached } from '@tenon/core';
import { lockItself } from './directory-lock.js';
import { lockFile } from './file-lock.js';

export const LOCK_FILE = 'store.lock';

export type Unlock = () => Promise<void>;

/** Takes all the locks of a directory, since none of them holds everywhere. The system ends each with the process. */
export function lock(directory: string): Promise<Unlock> {
  return detached(async () => {
    const unlockItself = await lockItself(directory);
    try {
      const unlockFile = await lockFile(join(directory, LOCK_FILE));
      return () => unlockFile().finally(unlockItself);
    } catch (error) {
      await unlockItself();
      throw error;
    }
  });
}
