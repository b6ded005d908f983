import { contract, createClient } from '@tenon/rest-client/fetch';
import { afterEach, expect, it, vi } from 'vitest';
import { collect, failureOf, Things } from './support.js';

const baseUrl = 'http://127.0.0.1';
afterEach(() => void vi.unstubAllGlobals().useRealTimers());

function answering(respond: () => Response | Promise<Response> = () => Response.json(1), options = {}) {
  const fetch = vi.fn((_request: Request) => respond());
  return { fetch, client: createClient(Things, { baseUrl, fetch, ...options }) };
}

it('RC-55 hands one Request to the given fetch, or else to the global one of that moment', async () => {
  const { client, fetch } = answering();
  expect(await client.post({ query: { a: 1 }, headers: { b: ['x', 'y'] }, body: [2] })).toBe(1);
  const [request] = fetch.mock.calls[0]!;
  const sent = [request.method, request.url, request.headers.get('b'), await request.json()];
  expect(sent).toEqual(['POST', `${baseUrl}/things?a=1`, 'x, y', [2]]);
  expect(fetch.mock.contexts).toEqual([undefined]);

  const plain = createClient(Things, { baseUrl });
  vi.stubGlobal('fetch', () => Response.json(3));
  expect(await plain.get()).toBe(3);
});

it('RC-55 a path is an address only in a page', async () => {
  expect(() => createClient(Things, { baseUrl: '/api' })).toThrow('absolute http');
  vi.stubGlobal('location', { href: `${baseUrl}:8/shop/page?a#b` });
  const { client, fetch } = answering(undefined, { baseUrl: '/api' });
  await client.get();
  await client.get({ baseUrl: './v2' });
  expect(fetch.mock.calls.map(([{ url }]) => url)).toEqual([`${baseUrl}:8/api/things`, `${baseUrl}:8/shop/v2/things`]);
  for (const bad of ['localhost', undefined])
    expect(() => createClient(Things, { baseUrl: bad })).toThrow('absolute http');
});

it.each([
  ...['connectTimeout', 'proxyAddress', 'proxyFromEnvironment', 'tls', 'trustStore', 'keyStore', 'keyStoreType'],
  ...['keyStorePassword', 'hostnameVerifier', 'providers', 'interceptors', 'nested'],
])('RC-56 the option %s is refused by name', (name) => {
  expect(() => createClient(Things, { baseUrl, [name]: 1 })).toThrow(`In the fetch client, "${name}" is not an option`);
});

it('RC-56 all that is wrong comes in one error', () => {
  const Api = contract('api', '/', { close: { method: 'GET' } }, { client: { providers: [] } });
  const options = { baseUrl: [baseUrl, baseUrl], readTimeout: '2s', maxResponseSize: -1, fetch: 1 };
  expect(() => createClient(Api, options as never)).toThrow(
    /6 problems.*"providers".*"fetch".*"readTimeout": It must be a number.*"maxResponseSize".*one address.*"close"/s,
  );
});

it.each([
  'Host',
  'Connection',
  'Keep-Alive',
  'Upgrade',
  'Expect',
  'Transfer-Encoding',
  'Accept-Encoding',
  'Content-Length',
  'Sec-Fetch-Mode',
])('RC-57 the header %s is refused by name', async (name) => {
  const { client, fetch } = answering();
  const { code, message } = await failureOf(client.post({ headers: { [name]: '1' } }));
  expect([code, message]).toEqual(['TENON_CLIENT_BAD_ARGUMENT', expect.stringContaining(`"${name.toLowerCase()}"`)]);
  expect(fetch).not.toHaveBeenCalled();
});

it('RC-57 a method or a body that fetch cannot send is refused, and so is a multipart response', async () => {
  const { client, fetch } = answering(() => new Response(new FormData()));
  const tracing = createClient(contract('c', '/', { go: { method: 'TRACE' } }), { baseUrl, fetch });
  await expect(tracing.go()).rejects.toThrow('fetch cannot send this TRACE request');
  await expect(client.get({ body: 1 as never })).rejects.toThrow('fetch cannot send this GET request');
  vi.stubGlobal('Request', class WithoutStreams {});
  await expect(client.post({ body: new Blob(['a']).stream() })).rejects.toThrow('fetch cannot send a stream');
  expect(fetch).not.toHaveBeenCalled();
  vi.unstubAllGlobals();
  expect((await failureOf(client.get())).issues[0].message).toMatch(/multipart\/form-data: fetch cannot/);
});

it('RC-58 a redirect that the given fetch did not follow is an error', async () => {
  const { client } = answering(() => Response.redirect(`${baseUrl}/new`, 307), { followRedirects: true });
  await expect(client.post()).rejects.toMatchObject({ code: 'TENON_CLIENT_REDIRECT' });
});

it('RC-55 readTimeout and an abort hold for a fetch that ignores its signal, and spare an open event stream', async () => {
  vi.useFakeTimers();
  const late = failureOf(answering(() => new Promise(() => {})).client.get());
  const cancel = vi.fn();
  const headers = { 'content-type': 'text/event-stream' };
  const { client } = answering(() => new Response(new ReadableStream({ cancel }), { headers }));
  const controller = new AbortController();
  const events = failureOf(collect(client.events({ signal: controller.signal })));
  await vi.advanceTimersByTimeAsync(30_000);
  expect((await late).code).toBe('TENON_CLIENT_READ_TIMEOUT');
  await vi.advanceTimersByTimeAsync(600_000);
  controller.abort('enough');
  expect([await events, cancel.mock.calls.length]).toEqual(['enough', 1]);
});
