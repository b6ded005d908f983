// A consumer to be killed or weighed. It appends each payload to a file before it acknowledges, and stalls at STALL_AFTER.
import { appendFileSync } from 'node:fs';
import { consumer, createMessaging } from '@tenon/messaging';

const { SETTINGS, FILE, STALL_AFTER } = process.env;
let count = 0;

async function record(text) {
  if (++count > Number(STALL_AFTER)) {
    console.log('stalled');
    await new Promise(() => {});
  }
  appendFileSync(FILE, `${text}\n`);
}

const endpoints = [consumer('in', record, { format: 'text' })];
const bus = await createMessaging({ endpoints, settings: JSON.parse(SETTINGS) });
while (bus.channels()[0].state !== 'running') await new Promise((resolve) => setTimeout(resolve, 20));
process.once('SIGTERM', () => bus.close());
process.on('SIGUSR2', () => {
  // The second collection waits until the first has freed its buffers.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  console.log(`memory ${heapUsed + external}`);
});
console.log('running');
