import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startService } from './service.js';

test('counts on after a restart', async (t) => {
  for (const visits of [1, 2]) {
    const { app, http } = await startService(t);
    assert.deepEqual(await (await http.fetch('/visits', { method: 'POST' })).json(), { visits });
    await app.stop();
  }
});
