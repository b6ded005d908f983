import { LARGEST_BATCH } from '../server/batches.js';
import { afterReading } from '../server/real-timers.js';

/**
 * Gives the requests that the event loop reads together one promise, so that they start together, each in its own async
 * context. As on Tenon's own port, they then pass each step while its code is in the processor's caches.
 */
export function createBatches(): () => Promise<void> {
  let start = Promise.resolve();
  let room = 0;

  function open(): void {
    room = LARGEST_BATCH;
    start = new Promise((resolve) =>
      afterReading(() => {
        room = 0;
        resolve();
      }),
    );
  }

  return () => {
    if (room === 0) open();
    room--;
    return start;
  };
}
