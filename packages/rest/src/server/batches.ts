import { AsyncResource, executionAsyncId } from 'node:async_hooks';
import { setImmediate } from 'node:timers';

/** A request may wait for the others of its batch, so this bounds what one with slow neighbours can lose. */
const BATCH_SIZE = 16;

// Taken now, so that a test which fakes timers does not stall the server.
const afterReading = setImmediate;

type Batch = { readonly context: AsyncResource; readonly start: () => void }[];

/**
 * Starts requests together once the event loop has read all that are ready, each in the async context it came in.
 * They then pass each step side by side, while its code is in the processor's caches, which under load saves a
 * good part of the time. No request waits for another to arrive.
 */
export function createBatcher(): (start: () => void) => void {
  let filling: Batch | undefined;

  function run(batch: Batch): void {
    if (filling === batch) filling = undefined;
    for (const { context, start } of batch) context.runInAsyncScope(start);
  }

  return (start) => {
    if (!filling || filling.length === BATCH_SIZE) {
      filling = [];
      afterReading(run, filling);
    }
    filling.push({ context: new AsyncResource('TenonRequest', executionAsyncId()), start });
  };
}
