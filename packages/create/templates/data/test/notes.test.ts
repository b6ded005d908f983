import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('keeps a note in the database', async (t) => {
  const { http } = await startService(t);
  const headers = { 'content-type': 'application/json' };

  await http.fetch('/notes', { method: 'POST', headers, body: JSON.stringify({ text: 'Buy tea' }) });

  assert.deepEqual(await (await http.fetch('/notes')).json(), [{ text: 'Buy tea' }]);
});
