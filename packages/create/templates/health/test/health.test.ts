import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('is started, ready and live', async (t) => {
  const { http } = await startService(t);

  for (const probe of ['started', 'ready', 'live']) assert.equal((await http.fetch(`/health/${probe}`)).status, 200);
});
