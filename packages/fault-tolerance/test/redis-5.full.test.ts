// The adapter's own tests once more, on an older major of the driver.
import { expect, it, vi } from 'vitest';
import { useInReplicas, watchConnections } from './redis-major.js';
import './redis.full.test.js';
import './redis-stall.full.test.js';

vi.mock('redis', () => import('redis-5'));
useInReplicas('redis-5');

it('FT-81 runs on redis 5 with one connection, and closes it', async (test) => {
  const { shared, logger, count } = await watchConnections(test);
  expect(count()).toBe(1);

  await shared.close();

  await expect.poll(count).toBe(0);
  expect(logger.warn).not.toHaveBeenCalled();
});
