import { setImmediate as turn } from 'node:timers/promises';
import { detached } from '@tenon/core';
import { createDataSource, sql } from '@tenon/data';
import { expect, it, onTestFinished, vi } from 'vitest';
import { logger } from './support.js';

async function occupied(options: object) {
  const source = await createDataSource({ url: 'sqlite::memory:', logger, shutdownTimeout: 0, ...options });
  const ask = () => sql`select 1`.execute(source.db);
  const free = await new Promise<() => void>((taken) => {
    source.transaction(() => ask().then(() => new Promise<void>(taken))).catch(() => {});
  });
  return { ...source, ask, free };
}

it('DAT-94 refuses each waiting query when its own time is over, also if the one before it has left', async () => {
  const { ask, transaction, free, close } = await occupied({ acquireTimeout: 1000 });
  onTestFinished(close);
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const ended: string[] = [];
  const wait = (name: string, signal?: AbortSignal) =>
    void detached(() => transaction(ask, { signal })).catch((error) => ended.push(`${name} ${error.code}`));
  const after = async (ms: number) => {
    vi.advanceTimersByTime(ms);
    await turn();
    return ended.splice(0);
  };
  const leaving = new AbortController();

  wait('a', leaving.signal);
  await after(300);
  wait('b');
  wait('c');
  await after(300);
  wait('d');
  leaving.abort({ code: 'left' });

  expect(await after(699)).toEqual(['a left']);
  expect(await after(1)).toEqual(['b TENON_DATA_BUSY', 'c TENON_DATA_BUSY']);
  expect(await after(299)).toEqual([]);
  expect(await after(1)).toEqual(['d TENON_DATA_BUSY']);
  expect(vi.getTimerCount()).toBe(0);
  free();
});

it('DAT-9 refuses all of a long line that a close has outwaited', async () => {
  const { ask, free, close } = await occupied({ acquireTimeout: 100_000, queueSize: 20_000 });
  const codes = Array.from({ length: 20_000 }, () => ask().catch((error) => error.code));

  await close();
  free();

  expect(new Set(await Promise.all(codes))).toEqual(new Set(['TENON_DATA_CLOSED']));
});
