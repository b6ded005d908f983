import { config } from '@tenon/config';
import { devConsole } from '@tenon/console';
import { Settings } from '@tenon/core';
import { HttpServer, rest } from '@tenon/rest';
import { listen, startApp } from 'test-support/apps';
import { openPage } from 'test-support/browser';
import { expect, it } from 'vitest';

it('CON-6 is closed to a page of another origin, which CORS lets call the application', async (test) => {
  const other = await listen((_, response) => response.setHeader('content-type', 'text/html').end('<p>Another page'));
  const app = await startApp([config({ env: {}, argv: [], profile: 'dev' }), rest(), devConsole()], {
    'server.cors.origins': other,
  });
  const { url } = app.get(HttpServer);
  const page = await openPage(test);
  await page.goto(other);

  const outcomes = await page.evaluate(async (url) => {
    const set = `${url}/console/api/inspectors/config/set`;
    const post = { method: 'POST', body: JSON.stringify({ key: 'greeting', value: 'changed' }) };
    const results = await Promise.allSettled([
      fetch(`${url}/books`),
      fetch(`${url}/console/api/inspectors/config`),
      fetch(set, { ...post, headers: { 'content-type': 'application/json' } }),
      fetch(set, { ...post, mode: 'no-cors' }),
    ]);
    const frame = Object.assign(document.createElement('iframe'), { src: `${url}/console` });
    await new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve));
    return results.map(({ status }) => status);
  }, url);

  expect(outcomes).toEqual(['fulfilled', 'rejected', 'rejected', 'rejected']);
  expect(page.frames()[1]!.url()).toMatch(/^chrome-error:/);
  expect(app.get(Settings).get('greeting')).toBeUndefined();
});
