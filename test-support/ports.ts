import { once } from 'node:events';
import { createServer } from 'node:net';

export async function occupy(port: number) {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  return { release: () => new Promise((resolve) => server.close(resolve)) };
}

// A port is free again until its server starts, so workers that run side by side draw from different lanes.
const LANES = 8;
const PAIRS_IN_LANE = 750;
const lane = Number(process.env.VITEST_POOL_ID ?? 0) % LANES;
let drawn = Math.floor(Math.random() * PAIRS_IN_LANE);

/** The first of two free ports in a row, below the range that the system hands out for port 0. */
export async function freePortPair(): Promise<number> {
  const port = 20_000 + 2 * ((drawn++ % PAIRS_IN_LANE) * LANES + lane);
  const attempts = await Promise.allSettled([occupy(port), occupy(port + 1)]);
  for (const attempt of attempts) if (attempt.status === 'fulfilled') await attempt.value.release();
  return attempts.every(({ status }) => status === 'fulfilled') ? port : freePortPair();
}
