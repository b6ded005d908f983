import { createRedisState } from '@tenon/fault-tolerance/redis';
import { expect, it } from 'vitest';
import { errorOf } from './support.js';

// Each case keeps the other option wrong, so that none can get as far as connecting.
async function refusedIn(url: string, timeout: number | string) {
  const { problems } = await errorOf(createRedisState({ url, timeout }));
  return problems.map(({ message }: { message: string }) => /"(\w+)"/.exec(message)?.[1]);
}

it.each([
  '',
  'cache.invalid:6379',
  'redis://',
  'notredis://cache.invalid',
  'redis://cache.invalid/main',
  'redis://cache.invalid/0/1',
  'redis://:100%@cache.invalid',
])('refuses the URL "%s"', async (url) => {
  expect(await refusedIn(url, 0)).toEqual(['url', 'timeout']);
});

it.each(['rediss://cache.invalid', 'redis://user:100%25@cache.invalid:6380/12', 'redis://cache.invalid/'])(
  'finds no fault with the URL "%s"',
  async (url) => {
    expect(await refusedIn(url, 0)).toEqual(['timeout']);
  },
);

it('takes a timeout above 0 that a timer can hold', async () => {
  for (const timeout of [-1, 2 ** 31, 'soon']) expect(await refusedIn('', timeout)).toEqual(['url', 'timeout']);
  for (const timeout of [0.5, 2 ** 31 - 1, '1s']) expect(await refusedIn('', timeout)).toEqual(['url']);
});
