import type { TestContext } from 'node:test';
import { memorySource } from '@tenon/config';
import { HttpHandler } from '@tenon/rest';
import { createService } from '../src/app.js';
// slot: testImports

/**
 * Runs the service until the test ends. It opens no port: call it with `http.fetch`.
 * `keys`, and what is put into `settings` later, outrank every other source.
 */
export async function startService(test: TestContext, keys: Record<string, string | number | boolean> = {}) {
  const settings = memorySource({
    'mp.config.profile': 'test',
    'server.listen': false,
    // slot: testSettings
    ...keys,
  });
  const app = createService([settings]);
  await app.start();
  test.after(() => app.stop());
  return { app, settings, http: app.get(HttpHandler) };
}
