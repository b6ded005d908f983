import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('describes its routes', async (t) => {
  const { http } = await startService(t);

  assert.match(await (await http.fetch('/openapi')).text(), /\/greetings\/\{name\}/);
});
