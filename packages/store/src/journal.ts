import { closeSync, createReadStream, fstatSync, openSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';

/** The journal of a running commit, which stays readable after it is deleted. */
export interface Journal {
  /** Puts it back in one step, so that the next use of the database rolls all of its commit back. */
  restore(): Promise<void>;
  close(): void;
}

/** Windows loses no lock, and so needs none. SQLite has just made the file, so opening it waits for no disk. */
export function holdJournal(database: string): Journal | undefined {
  if (process.platform === 'win32') return undefined;
  const [path, draft] = [`${database}-journal`, `${database}-undo`];
  let fd: number;
  try {
    fd = openSync(path, 'r');
  } catch {
    return undefined;
  }
  return {
    async restore() {
      try {
        const content = createReadStream(path, { fd, start: 0, autoClose: false });
        await writeFile(draft, content, { mode: fstatSync(fd).mode, flush: true });
        await rename(draft, path);
      } finally {
        await rm(draft, { force: true });
      }
    },
    close: () => closeSync(fd),
  };
}
