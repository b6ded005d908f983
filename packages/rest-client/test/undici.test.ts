import { readdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { answer, collect, connect, failureOf, service, Things } from './support.js';

// Where undici's own behaviour would show through.

// The first test, since only the first client of a process waits for undici.
it('rejects a call whose upload fails while undici is being loaded', async () => {
  const { client, seen } = await connect(Things);
  const cause = new Error('No such file');
  const error = await failureOf(client.post({ body: new Readable({ construct: (done) => done(cause), read() {} }) }));
  expect([error.code, error.cause, seen]).toEqual(['TENON_CLIENT_TRANSPORT', cause, []]);
});

it('RC-50 leaves the global fetch as it is', async () => {
  const { client, url, seen } = await connect(Things);
  await client.get();
  const symbols = Object.getOwnPropertySymbols(globalThis).map(String);
  expect(symbols).not.toContain('Symbol(undici.globalDispatcher.2)');
  // Node 20's fetch fails on this header once it runs over the dispatcher of undici 7.
  await fetch(url, { method: 'POST', body: 'hello', headers: { 'content-length': '5' } });
  expect(seen[1]?.body).toBe('hello');
});

it.each([204, 304])('RC-22 a %i has no body, whatever its Content-Length says', async (status) => {
  const { client } = await connect(Things, answer(status, undefined, { 'content-length': 7, etag: '"a"' }));
  expect(await client.get()).toBeUndefined();
  if (status === 304) expect(await client.raw()).toMatchObject({ status, headers: { etag: '"a"' } });
  else expect(await collect(client.download())).toEqual([]);
});

it('passes over the interim answers 102 and 103', async () => {
  const { client } = await connect(Things, (response, request) => {
    response.writeProcessing();
    response.writeEarlyHints({ link: '</a>; rel=preload' });
    answer(200, '1')(response, request);
  });
  expect(await client.get()).toBe(1);
});

it('RC-22 goes by the last Content-Type, if a proxy has added a second', async () => {
  const { client } = await connect(Things, answer(200, '1', { 'content-type': ['text/plain', 'application/json'] }));
  expect(await client.get()).toBe(1);
});

it('takes an empty compressed download', async () => {
  const { client } = await connect(Things, answer(200, '', { 'content-encoding': 'gzip' }));
  expect(await collect(client.download())).toEqual([]);
});

it('RC-45 readTimeout limits the body of an error that comes in place of an event stream', async () => {
  const { client, seen } = await connect(Things, (response) => response.writeHead(500).write('['), { readTimeout: 50 });
  await expect(collect(client.events())).rejects.toMatchObject({ code: 'TENON_CLIENT_READ_TIMEOUT' });
  await expect.poll(() => seen[0]?.response.destroyed).toBe(true);
});

it("blames the caller, not the service, for a Content-Length that is not the body's", async () => {
  const { client, seen } = await connect(Things);
  const error = await failureOf(client.post({ body: 'hello', headers: { 'content-length': 1 } }));
  expect([error.code, error.message]).toEqual(['TENON_CLIENT_BAD_ARGUMENT', expect.stringContaining('Content-Length')]);
  expect(seen).toEqual([]);
});

it('refuses a stream that has been read, which undici would send as an empty body', async () => {
  const { client, seen } = await connect(Things);
  const body = new Readable({ autoDestroy: false, read() {} });
  body.push('hello');
  body.push(null);
  await new Promise((resolve) => body.on('end', resolve).resume());
  await expect(client.post({ body })).rejects.toMatchObject({ code: 'TENON_CLIENT_BAD_ARGUMENT' });
  expect(seen).toEqual([]);
});

it('RC-35 does not send a call again when a kept connection turns out to be closed', async () => {
  const { client, seen } = await connect(Things, (response) =>
    seen.length === 2 ? response.destroy() : response.end(),
  );
  await client.get();
  // undici hands a connection out again only in the next turn of the event loop.
  await new Promise(setImmediate);
  await expect(client.get()).rejects.toMatchObject({ code: 'TENON_CLIENT_TRANSPORT' });
  await client.post();
  expect(seen.map(({ method }) => method)).toEqual(['GET', 'GET', 'POST']);
});

it('RC-38 the proxy still gets its credentials after a redirect to another origin', async () => {
  const [first, second] = [await service(), await service()];
  const proxy = await service((response, request) =>
    (request.url?.startsWith(second.url) ? answer(200, '1') : answer(302, '', { location: second.url }))(
      response,
      request,
    ),
  );
  const headers = { 'proxy-authorization': 'Basic cHJveHk=', authorization: 'Bearer service' };
  const options = { baseUrl: first.url, proxyAddress: new URL(proxy.url).host, followRedirects: true, headers };
  expect(await (await connect(Things, undefined, options)).client.get()).toBe(1);
  expect(proxy.seen.map(({ headers }) => [headers['proxy-authorization'], headers.authorization])).toEqual([
    ['Basic cHJveHk=', 'Bearer service'],
    ['Basic cHJveHk=', undefined],
  ]);
});

it('RC-63 imports no file of undici but its main one, by a range that allows new minor versions', () => {
  const read = (path: string) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
  const files = readdirSync(new URL('../src', import.meta.url), { recursive: true, encoding: 'utf8' });
  const named = files
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => read(`src/${file}`).match(/'undici[\w/.-]*'/g) ?? []);
  expect([...new Set(named)].sort()).toEqual(["'undici'", "'undici/index.js'"]);
  expect(JSON.parse(read('package.json')).dependencies.undici).toMatch(/^\^/);
});
