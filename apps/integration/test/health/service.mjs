// A service to send SIGTERM to. It prints its URL, and what it does when it stops.
import { setTimeout } from 'node:timers/promises';
import { contract, createApp, run } from '@tenon/core';
import { health } from '@tenon/health';
import { HttpServer, implement, rest } from '@tenon/rest';

let isPoolOpen = true;
const pool = {
  name: 'pool',
  declare({ onStart, onStop }) {
    onStart('connections', () =>
      onStop(() => {
        isPoolOpen = false;
        console.log('pool closed');
      }),
    );
  },
};

const Work = contract('work', '/work', { quick: { method: 'GET' }, held: { method: 'GET', path: '/held' } });
const work = implement(Work, {
  async quick() {
    await setTimeout(10);
    return { isPoolOpen };
  },
  async held() {
    console.log('holding');
    await new Promise((resolve) => process.stdin.once('data', resolve));
    console.log('released');
    return { isPoolOpen };
  },
});

const app = createApp({
  modules: [
    rest({ resources: [work] }),
    health({ checks: [{ name: 'pool', kinds: ['readiness'], check: () => isPoolOpen }] }),
    pool,
  ],
  defaults: { 'server.host': '127.0.0.1', 'server.port': 0, 'server.shutdown-delay': '5s' },
});
await run(app);
console.log(app.get(HttpServer).url);
