import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('has no console outside the dev profile', async (t) => {
  const { http } = await startService(t);

  assert.equal((await http.fetch('/console')).status, 404);
});
