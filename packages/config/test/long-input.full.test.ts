// Each input is long enough that work which grows with its square would not end.
import { types } from '@tenon/config';
import { expect, it } from 'vitest';
import { load, of, YAML } from './support.js';

const yaml = (text: string) => load({ files: { [YAML]: text } });
const lines = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join('\n');

it('reads a YAML map of many keys, and finds one that repeats', async () => {
  const text = lines(30_000, (n) => `k${n}: ${n}`);
  expect((await yaml(text)).get('k29999')).toBe('29999');
  await expect(yaml(`${text}\nk7: again`)).rejects.toThrow('Line 30001 repeats a key');
});

it('replaces many YAML lists from a later document', async () => {
  const cfg = await yaml(`${lines(7000, (n) => `k${n}: [a, b]`)}\n---\n${lines(7000, (n) => `k${n}: [c]`)}`);
  expect([cfg.get('k6999'), cfg.getOptional('k6999[1]')]).toEqual(['c', undefined]);
});

it.each([
  ['[', 90_000, 'more than 64 deep'],
  ['- ', 90_000, 'more than 64 deep'],
  ['[', 500_000, 'past 100000 words and signs'],
])('refuses YAML that repeats %j %i times', async (text, times, cause) => {
  await expect(yaml(text.repeat(times))).rejects.toThrow(cause);
});

it('masks a password after many things that only look like a URL', async () => {
  const noise = '://a:'.repeat(200_000);
  const cfg = await of({ url: `${noise} pg://me:hunter2@db` });
  const explained = JSON.stringify(cfg.explain('url'));
  expect([explained.includes('hunter2'), explained.includes(' pg://me:******@db')]).toEqual([false, true]);
});

it('takes a bigint of 10,000 characters and no more', async () => {
  const cfg = await of({ most: '9'.repeat(10_000), more: '9'.repeat(10_001) });
  expect(cfg.get('most', types.bigint)).toBe(10n ** 10_000n - 1n);
  expect(() => cfg.get('more', types.bigint)).toThrow('at most 10000 characters');
});
