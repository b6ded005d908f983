import { config } from '@tenon/config';
import { devConsole } from '@tenon/console';
import { HttpServer, rest } from '@tenon/rest';
import { startApp } from 'test-support/apps';
import { expect, it } from 'vitest';

const startUnder = (profile: string, defaults = {}) =>
  startApp([config({ env: {}, argv: [], profile }), rest(), devConsole()], defaults);

it('CON-1 gives 404 for all its paths under another profile', async () => {
  const { url } = (await startUnder('prod')).get(HttpServer);
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{}' };

  const answers = await Promise.all([
    ...['', '/main.js', '/api/app'].map((path) => fetch(`${url}/console${path}`)),
    ...['/v1/traces', '/api/inspectors/config/set'].map((path) => fetch(`${url}/console${path}`, post)),
  ]);

  expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404]);
});

it('moves to the management port', async () => {
  const { url, managementUrl } = (await startUnder('dev', { 'management.port': 0 })).get(HttpServer);
  const answers = [await fetch(`${managementUrl}/console`), await fetch(`${url}/console`)];
  expect(answers.map(({ status }) => status)).toEqual([200, 404]);
});
