import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('hands an event to the consumer', async (t) => {
  const { http } = await startService(t);
  const log = t.mock.method(console, 'log', () => {});

  await http.fetch('/events/opened', { method: 'POST' });

  assert.deepEqual(log.mock.calls[0]?.arguments, ['Received', { name: 'opened' }]);
});
