import { readdirSync, readFileSync, readlinkSync, realpathSync } from 'node:fs';
// Not the global ones, which a user's test may fake and then run until no timer is left.
import { clearInterval, setInterval } from 'node:timers';
import { type Connection, connect } from '../sqlite.js';
import type { Unlock } from './lock.js';

const CHECK_MS = 250;

/**
 * Holds a transaction on an empty database, which every release does, and which also reaches other machines. It is a
 * POSIX lock, so it ends when this process closes any descriptor of the file. Linux shows that, and it is taken again.
 */
export async function lockFile(path: string): Promise<Unlock> {
  const lock = await connect(path, 0);
  try {
    await lock.exec('PRAGMA file.journal_mode = MEMORY');
    await take(lock);
  } catch (error) {
    await lock.close();
    throw error;
  }
  const info = orNothing(() => descriptorInfoOf(path));
  const stop = info ? keep(lock, info) : undefined;
  return async () => {
    await stop?.();
    await lock.close();
  };
}

/** Of two that ask for an immediate lock at once, one gets it. With an exclusive lock, both may fail. */
function take(lock: Connection): Promise<void> {
  return lock.exec('BEGIN IMMEDIATE');
}

function keep(lock: Connection, info: string): () => Promise<void> {
  let checking: Promise<void> | undefined;
  async function check(): Promise<void> {
    // SQLite has to let go before it asks again, which would leave a gap in a lock that still holds.
    if (showsLock(info)) return;
    await lock.rollBack();
    await take(lock);
  }
  const timer = setInterval(() => {
    // If a rival has it by now, the next check tries again, and each commit looks for the rival's writes.
    checking ??= check()
      .catch(() => {})
      .finally(() => {
        checking = undefined;
      });
  }, CHECK_MS).unref();
  return async () => {
    clearInterval(timer);
    await checking;
  };
}

/** The file in which Linux lists the locks of SQLite's descriptor. Reading `/proc` waits for no disk. */
function descriptorInfoOf(path: string): string | undefined {
  const target = realpathSync(path);
  return readdirSync('/proc/self/fd')
    .filter((descriptor) => orNothing(() => readlinkSync(`/proc/self/fd/${descriptor}`)) === target)
    .map((descriptor) => `/proc/self/fdinfo/${descriptor}`)
    .find((info) => orNothing(() => showsLock(info)));
}

function showsLock(info: string): boolean {
  return /^lock:.* WRITE /m.test(readFileSync(info, 'utf8'));
}

/** Other systems have no `/proc`, and a descriptor may close at any moment. */
function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
