// Two replicas on the Redis that the argument names. It prints what they share, or why they cannot start.
import { setTimeout as sleep } from 'node:timers/promises';
import { createGuard } from '@tenon/fault-tolerance';
import { createRedisState } from '@tenon/fault-tolerance/redis';

const warnings = [];
const quiet = { debug() {}, info() {}, warn() {}, error() {} };

async function startReplica() {
  const logger = { ...quiet, warn: (fields, message) => warnings.push(message ?? fields) };
  const shared = await createRedisState({ url: process.argv[2], timeout: '50s', logger });
  const common = { shared, logger: quiet };
  return {
    search: createGuard({ ...common, name: 'search', rateLimit: { value: 1, window: '1h' } }),
    db: createGuard({ ...common, name: 'db', circuitBreaker: { requestVolumeThreshold: 1, delay: '1h' } }),
  };
}

async function share() {
  const replicas = [await startReplica(), await startReplica()];
  const calls = [];
  for (const { search } of replicas) calls.push(await search.run(() => 'ok').catch(({ code }) => code));

  await replicas[0].db.run(() => Promise.reject(new Error('down'))).catch(() => {});
  const { breaker } = replicas[1].db;
  for (let waits = 0; breaker.state !== 'OPEN' && waits < 3000; waits++) await sleep(20);
  return { calls, breaker: breaker.state, warnings };
}

// Nothing is closed: the connections must not keep the process alive.
console.log(JSON.stringify(await share().catch(({ code, message }) => ({ code, message }))));
