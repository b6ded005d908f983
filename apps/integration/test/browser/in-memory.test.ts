import { HttpHandler, rest } from '@tenon/rest';
import { startApp } from 'test-support/apps';
import { it } from 'vitest';
import { expectToWork } from './expectations.js';
import { frontEnd } from './front-end.js';
import { libraryResource } from './resource.js';

it('RC-55 the fetch client calls an app over http.fetch, with no socket', async () => {
  const log: string[] = [];
  const http = (await startApp([rest({ resources: [libraryResource(log)], listen: false })])).get(HttpHandler);
  const steps = frontEnd({ baseUrl: 'http://127.0.0.1', fetch: http.fetch });
  await expectToWork((step) => steps[step](), log);
});
