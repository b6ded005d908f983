// @vitest-environment jsdom
import { createApp, currentContext, withContext } from '@tenon/core';
import { contract, createClient } from '@tenon/rest-client/fetch';
import { expect, it } from 'vitest';

it('CORE-68 under jsdom, core is whole and its context follows await', async () => {
  const app = createApp();
  await app.start();
  const later = await withContext({ headers: { a: 'b' } }, () => new Promise(setImmediate).then(currentContext));
  await app.stop();
  expect(later.headers).toEqual({ a: 'b' });
});

it("RC-55 under jsdom, the fetch client takes the page's address", async () => {
  const Echo = contract('echo', '/echo', { send: { method: 'POST' } });
  const fetch = async (request: Request) => Response.json([new URL(request.url).pathname, await request.json()]);
  expect(await createClient(Echo, { baseUrl: '/api', fetch }).send({ body: { a: 1 } })).toEqual([
    '/api/echo',
    { a: 1 },
  ]);
});
