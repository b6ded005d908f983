import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('falls back to the list price after the one retry that the config allows', async (t) => {
  const { http } = await startService(t);

  assert.deepEqual(await (await http.fetch('/price')).json(), { price: 10, attempts: 2 });
});
