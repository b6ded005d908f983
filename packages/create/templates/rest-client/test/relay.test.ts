import assert from 'node:assert/strict';
import { test } from 'node:test';
import { HttpServer } from '@tenon/rest';
import { startService } from './service.js';

test('passes on what the greeting service answers', async (t) => {
  // The client makes a real request, so this test needs a port.
  const { app, http, settings } = await startService(t, { 'server.listen': true, 'server.port': 0 });
  settings.set('greetings/mp-rest/url', app.get(HttpServer).url);

  assert.deepEqual(await (await http.fetch('/relay')).json(), { message: 'Hello, relay' });
});
