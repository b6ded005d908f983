import { ByteCollector } from '@tenon/core/support';
import { expect, it } from 'vitest';

it.each([0, 1, 1023, 1024, 1025, 2048, 5000])('gives back %i chunks in order, and then none', (count) => {
  const chunks = Array.from({ length: count }, (_, index) => `${index},`);
  const collector = new ByteCollector();
  for (const chunk of chunks) collector.add(new TextEncoder().encode(chunk));
  expect([collector.take().toString(), collector.take().length]).toEqual([chunks.join(''), 0]);
});

it('does not copy a single buffer', () => {
  const [collector, chunk] = [new ByteCollector(), Buffer.from('a')];
  collector.add(chunk);
  expect(collector.take()).toBe(chunk);
});
