// Prints what is still in memory of one request while its connection waits for the next.
import { connect } from 'node:net';
import { setImmediate as turn } from 'node:timers/promises';
import { contract, createApp } from '@tenon/core';
import { data } from '@tenon/data';
import { faultTolerance } from '@tenon/fault-tolerance';
import { health } from '@tenon/health';
import { injection } from '@tenon/inject';
import { logging } from '@tenon/logging';
import { metrics } from '@tenon/metrics';
import { HttpServer, implement, rest } from '@tenon/rest';
import { tracing } from '@tenon/tracing';
import { z } from 'zod';

const seen = {};
const Notes = contract('notes', '/notes', { add: { method: 'POST', body: z.any(), response: z.any() } });
const notes = implement(Notes, {
  async add({ body }) {
    const result = { text: 'x'.repeat(Number(process.argv[3])) };
    Object.assign(seen, { body: new WeakRef(body), result: new WeakRef(result) });
    return result;
  },
});
const others = {
  alone: () => [],
  observed: () => [logging(), metrics(), tracing(), health()],
  working: () => [data({ url: 'sqlite::memory:' }), injection({ beans: [] }), faultTolerance()],
};
const app = createApp({
  defaults: { 'log.level': 'error', 'otel.traces.exporter': 'none', 'server.limits.keep-alive-timeout': '1h' },
  modules: [rest({ resources: [notes], port: 0 }), ...others[process.argv[2]]()],
});
await app.start();

const socket = connect(new URL(app.get(HttpServer).url).port, '127.0.0.1');
socket.write('POST /notes HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\ncontent-length: 7\r\n\r\n{"a":1}');
const answer = await new Promise((resolve) => {
  let received = '';
  socket.on('data', (chunk) => {
    received += chunk;
    if (chunk.at(-1) === '}'.charCodeAt(0)) resolve(received.slice(0, 12));
  });
});
for (let round = 0; round < 3; round++) {
  await turn();
  globalThis.gc();
}
const kept = Object.fromEntries(Object.entries(seen).map(([name, held]) => [name, held.deref() !== undefined]));
console.log(JSON.stringify({ status: answer.slice(9), isOpen: !socket.readableEnded, kept }));
socket.destroy();
await app.stop();
