import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('greets with the configured word, and follows a change of it', async (t) => {
  const { http, settings } = await startService(t);
  const greet = async () => (await http.fetch('/greetings/world')).json();

  assert.deepEqual(await greet(), { message: 'Hello, world' });
  settings.set('greeting', 'Moin');
  assert.deepEqual(await greet(), { message: 'Moin, world' });
});
