import { createGuard } from '@tenon/fault-tolerance';

// A price list that fails twice, answers once, and is then down for good. For a call over HTTP, see http-policy.ts.
let reads = 0;
async function readPrice(): Promise<string> {
  if (++reads === 3) return '42';
  throw new Error('The price list is locked');
}

const guard = createGuard({
  name: 'price',
  timeout: '30s',
  retry: { maxRetries: 2, jitter: 0 },
  circuitBreaker: { requestVolumeThreshold: 4, failureRatio: 0.75, delay: '1m' },
  fallback: () => 'unknown',
});

console.log(await guard.run(readPrice)); // => 42
console.log(await guard.run(readPrice)); // => unknown
console.log(guard.breaker?.state); // => OPEN

// The open breaker spares the price list.
await guard.run(readPrice);
console.log(reads); // => 4
