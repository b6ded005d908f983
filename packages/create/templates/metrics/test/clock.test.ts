import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('counts how often it is asked the time', async (t) => {
  const { http } = await startService(t);

  await http.fetch('/time');

  assert.match(await (await http.fetch('/metrics')).text(), /^ClockResource_now_total\{.*\} 1$/m);
});
