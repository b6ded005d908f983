import { randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import { contract } from '@tenon/core';
import { HttpHandler, implement, rest } from '@tenon/rest';
import { startApp } from 'test-support/apps';
import { expect, it } from 'vitest';

const compression = createRequire(import.meta.url)('compression');

it("RST-100 http.fetch runs Express's compression over a stream that is larger than its buffers", async () => {
  const lines = Array.from({ length: 100 }, () => randomBytes(10_000).toString('hex'));
  const Lines = contract('lines', '/lines', { read: { method: 'GET', produces: ['text/plain'] } });
  const resource = implement(Lines, {
    async *read() {
      yield* lines;
    },
  });
  const app = await startApp([rest({ resources: [resource], beforeRoutes: [compression()], listen: false })]);

  const response = await app.get(HttpHandler).fetch('/lines', { headers: { 'accept-encoding': 'gzip' } });
  expect(response.headers.get('content-encoding')).toBe('gzip');
  expect(gunzipSync(await response.arrayBuffer()).toString() === lines.join('')).toBe(true);
});
