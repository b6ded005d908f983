// Loaded into each service ahead of its own code, so that the demo needs no route for being watched.
import { createHook } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import { getHeapCodeStatistics } from 'node:v8';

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

/** With buffers, but without compiled code, which grows for as long as V8 finds something to optimize. */
function heap() {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const code = getHeapCodeStatistics();
  return heapUsed + arrayBuffers - code.code_and_metadata_size - code.bytecode_and_metadata_size;
}

process.on('message', async ({ collect }) => {
  // One collection only lets go of what waits for a finalizer.
  for (let pass = 0; collect && pass < 3; pass++) {
    globalThis.gc();
    await setImmediate();
  }
  process.send({ heap: collect ? heap() : 0, sockets: sockets.size, timers: timers.size });
});
