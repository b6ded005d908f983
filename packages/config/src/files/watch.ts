import { stat } from 'node:fs/promises';
import { detached, type Logger } from '@tenon/core';
import { unreadable } from '../errors.js';
import type { Document } from './document.js';
import type { FileSource } from './file-source.js';
import { filesIn, isDirectory } from './read.js';

/** How long a file must stay as it is, so that one that is being written is not read half done. */
const SETTLE_MS = 100;

/** Text that differs whenever a file, or a file in a directory, has changed or its links lead elsewhere. */
export async function stampOf(path: string): Promise<string> {
  const paths = (await isDirectory(path)) ? await filesIn(path).catch(() => undefined) : [path];
  const stamps = (paths ?? [path]).map((file) =>
    stat(file, { bigint: true }).then(
      ({ dev, ino, size, mtimeNs, ctimeNs }) => [file, dev, ino, size, mtimeNs, ctimeNs].join(),
      (error: NodeJS.ErrnoException) => error.code,
    ),
  );
  return (await Promise.all(stamps)).join('\n');
}

/**
 * Keeps sources up to date. It polls, since `fs.watch` loses a file that is replaced, and is silent on many mounts.
 * @returns a function that stops it.
 */
export function watchFiles(sources: readonly FileSource[], intervalMs: number, logger: Logger): () => void {
  const logged = new Map<FileSource, string>();
  const stamps = (): Promise<string[]> => Promise.all(sources.map(({ name }) => stampOf(name)));
  let previous = '';
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;

  /** Gives the time until the next look. */
  async function look(): Promise<number> {
    const now = await stamps();
    const changed = sources.filter((source, index) => source.stamp !== now[index]);
    const isSettled = previous === now.join();
    previous = now.join();
    if (changed.length === 0) return intervalMs;
    if (!isSettled) return Math.min(intervalMs, SETTLE_MS);

    const results = await Promise.all(changed.map(async (source) => ({ source, ...(await reread(source)) })));
    // A swap in the middle of the reading would give a mix of old and new.
    if ((await stamps()).join() !== previous || isStopped) return intervalMs;
    for (const { source, values, err } of results) {
      const stamp = now[sources.indexOf(source)];
      if (values) {
        source.replace(values);
        source.stamp = stamp;
        logged.delete(source);
      } else if (logged.get(source) !== String(err)) {
        logger.error({ file: source.name, err }, 'A watched config file keeps its last good values');
        logged.set(source, String(err));
      }
    }
    for (const { source, values } of results) if (values) source.notify();
    return intervalMs;
  }

  function schedule(delayMs: number): void {
    if (isStopped) return;
    const failed = (err: unknown): number => {
      logger.error({ err }, 'Watching the config files failed, and goes on');
      return intervalMs;
    };
    timer = setTimeout(() => look().catch(failed).then(schedule), delayMs).unref();
  }

  detached(() => schedule(intervalMs));
  return () => {
    isStopped = true;
    clearTimeout(timer);
  };
}

async function reread(source: FileSource): Promise<{ values?: Document[]; err?: unknown }> {
  try {
    const values = await source.read();
    return values ? { values } : { err: unreadable('It is gone. Put it back; to drop its keys, leave it empty.') };
  } catch (err) {
    return { err };
  }
}
