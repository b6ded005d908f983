// Runs the conformance tests as they stand, with `http.fetch` as their way of serving.
import { readdirSync } from 'node:fs';
import { describe, vi } from 'vitest';

vi.mock('./support.js', async (original) => {
  const real = await original<any>();
  return { ...real, ways: [real.overFetch] };
});

describe('RST-100 over http.fetch', async () => {
  for (const file of readdirSync(new URL('conformance', import.meta.url))) {
    await import(`./conformance/${file.replace(/\.ts$/, '')}.ts`);
  }
});
