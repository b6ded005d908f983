// Calls a service by both clients. With "before" or "after", the app's own undici 8 is loaded at that point.
import process from 'node:process';
import { currentContext, withContext } from '@tenon/core';
import { contract, createClient } from '@tenon/rest-client';
import { createClient as createFetchClient } from '@tenon/rest-client/fetch';

const [baseUrl, order] = process.argv.slice(2);
const Api = contract('api', '/', { get: { method: 'GET' } });
const own = order === 'before' ? await import('undici8') : undefined;
const dispatcher = own?.getGlobalDispatcher();

const client = createClient(Api, { baseUrl });
const seen = await withContext({ headers: { a: 'b' } }, async () => ({
  overUndici: await client.get(),
  overFetch: await createFetchClient(Api, { baseUrl }).get(),
  context: currentContext().headers,
}));
// Node's fetch fails on this header once any other undici is its dispatcher, so also after the app has loaded its own.
const headers = own ? {} : { 'content-length': '5' };
seen.global = (await fetch(baseUrl, { method: 'POST', body: 'hello', headers })).status;
if (order) {
  const { request, getGlobalDispatcher } = own ?? (await import('undici8'));
  seen.own = [
    await (await request(baseUrl)).body.json(),
    (dispatcher ?? getGlobalDispatcher()) === getGlobalDispatcher(),
  ];
  seen.again = await client.get();
}
await client.close();
console.log(JSON.stringify(seen));
