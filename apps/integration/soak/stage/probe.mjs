// Loaded into each service ahead of its own code, so that the demo needs no route for being watched.
import { createHook } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import { getHeapSpaceStatistics } from 'node:v8';

// `process.getActiveResourcesInfo()` would miss all that is unreferenced, as Tenon's timers are.
const sockets = new Set();
const timers = new Set();
createHook({
  init(id, type) {
    if (type === 'TCPWRAP') sockets.add(id);
    else if (type === 'Timeout') timers.add(id);
  },
  destroy(id) {
    if (!sockets.delete(id)) timers.delete(id);
  },
}).enable();

// The process lives on, so that the other checks still get their figures.
process.on('unhandledRejection', (reason) => console.error(`Unhandled rejection: ${inspect(reason)}`));

/** Without machine code, which grows for as long as the compiler finds something to improve. */
function heap() {
  const spaces = getHeapSpaceStatistics().filter((space) => !space.space_name.startsWith('code'));
  return spaces.reduce((sum, space) => sum + space.space_used_size, process.memoryUsage().arrayBuffers);
}

process.on('message', async ({ collect }) => {
  // One collection only lets go of what waits for a finalizer.
  for (let pass = 0; collect && pass < 3; pass++) {
    globalThis.gc();
    await setImmediate();
  }
  process.send({ heap: heap(), sockets: sockets.size, timers: timers.size });
});
