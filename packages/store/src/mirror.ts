import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { detached, type Logger, TenonError } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import { COPY_FILE, holdsStore, lockDirectory } from './directory.js';
import { onDisk } from './errors.js';
import { type Change, StoreFile } from './file.js';
import type { Unlock } from './lock/lock.js';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;

/**
 * The continuous backup. It repeats each commit of the original. After a failure it keeps no backlog, but lets go of
 * its directory, and later copies the whole file. Calls must not overlap with each other, or with the original's.
 */
export class Mirror {
  readonly directory: string;
  readonly #original: StoreFile;
  readonly #logger: Logger;
  #unlock: Unlock | undefined;
  #copy: StoreFile | undefined;
  #retry: NodeJS.Timeout | undefined;
  #retryMs = FIRST_RETRY_MS;
  /** Runs a retry when it is its turn. */
  enqueue: (job: () => Promise<void>) => unknown = () => {};

  constructor(directory: string, original: StoreFile, logger: Logger) {
    this.directory = directory;
    this.#original = original;
    this.#logger = logger;
  }

  get isCurrent(): boolean {
    return this.#copy?.version.stamp === this.#original.version.stamp;
  }

  /** Takes the directory, unless it holds what would be lost by overwriting, as after the loss of the original. */
  async claim(): Promise<void> {
    if (this.#unlock) return;
    this.#unlock = await lockDirectory(this.directory);
    await onDisk(this.directory, () => rm(join(this.directory, COPY_FILE), { force: true }));
    if (!(await holdsStore(this.directory))) return;
    this.#copy = await StoreFile.open(this.directory);
    const [theirs, ours] = [this.#copy.version, this.#original.version];
    if (theirs.store === ours.store && (theirs.commits < ours.commits || this.isCurrent)) return;
    const holds = theirs.store === ours.store ? 'commits that the store lacks' : 'the backup of another store';
    const fix = 'To restore it, make it the storage directory. Otherwise move it away.';
    throw new TenonError('TENON_STORE_BACKUP_REFUSED', `${this.directory} holds ${holds}. ${fix}`);
  }

  async catchUp(): Promise<void> {
    await this.claim();
    if (this.isCurrent) return;
    await this.#copy?.close();
    this.#copy = undefined;
    await this.#original.copyTo(this.directory);
    this.#copy = await StoreFile.open(this.directory);
  }

  /** Repeats the commit that the original has just made. It never rejects. */
  repeat(change: Change): Promise<void> {
    return this.#attempt(async () => {
      await this.#copy?.write(change, this.#original.version);
      if (change.removed.length > 0) await this.#copy?.shrink();
    });
  }

  /** Makes a last try if the backup is behind. It looks afresh, since the open copy may have been deleted. */
  async finish(): Promise<void> {
    try {
      await this.release();
      await this.catchUp();
    } catch (cause) {
      const message = `The store is saved, but its backup in ${this.directory} is behind: ${messageOf(cause)}`;
      throw new TenonError('TENON_STORE_BACKUP_BEHIND', message, { cause });
    }
  }

  async release(): Promise<void> {
    const [copy, unlock] = [this.#copy, this.#unlock];
    this.#copy = this.#unlock = undefined;
    clearTimeout(this.#retry);
    try {
      await copy?.close();
    } finally {
      await unlock?.();
    }
  }

  async #attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
      if (this.isCurrent) this.#retryMs = FIRST_RETRY_MS;
    } catch (err) {
      await this.release().catch(() => {});
      const retry = () => this.enqueue(() => this.#attempt(() => this.catchUp()));
      this.#retry = detached(() => setTimeout(retry, this.#retryMs).unref());
      this.#logger.error({ err, directory: this.directory, retryMs: this.#retryMs }, 'Copying to the backup failed');
      this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
    }
  }
}
