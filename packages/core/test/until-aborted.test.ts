import { getEventListeners } from 'node:events';
import { expect, it } from 'vitest';
import { untilAborted } from '../src/support.js';

const listenersOn = (...signals: AbortSignal[]) => signals.flatMap((signal) => getEventListeners(signal, 'abort'));

it('CORE-58 settles as the work does, and leaves no listener', async () => {
  const { signal } = new AbortController();
  await expect(untilAborted(Promise.resolve(7), signal)).resolves.toBe(7);
  await expect(untilAborted(Promise.reject('broken'), signal)).rejects.toBe('broken');
  expect(listenersOn(signal)).toEqual([]);
});

it('CORE-58 rejects with the first abort, and takes the later failure of the work', async () => {
  const [quiet, aborting] = [new AbortController(), new AbortController()];
  let fail!: (reason: unknown) => void;
  const waiting = untilAborted(new Promise((_, reject) => (fail = reject)), quiet.signal, aborting.signal);
  aborting.abort('gone');
  await expect(waiting).rejects.toBe('gone');
  expect(listenersOn(quiet.signal)).toEqual([]);
  // Vitest fails the run for a rejection that nothing handles.
  fail(new Error('late'));
  await expect(untilAborted(Promise.resolve(7), aborting.signal)).rejects.toBe('gone');
});
