import { Readable } from 'node:stream';
import { type ClientFilter, withContext } from '@tenon/core';
import { type ClientProvider, contract } from '@tenon/rest-client';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { type Answer, answer, connect, failureOf, filtering, registered, service, Things } from './support.js';

const following = { followRedirects: true };
const refused = { name: 'TransportError', code: 'TENON_CLIENT_REDIRECT' };

/** Redirects `/things`, and answers all else with 1. */
const moved =
  (status: number, location: string): Answer =>
  (response, request) =>
    (request.url === '/things' ? answer(status, '"moved"', { location }) : answer(200, '1'))(response, request);

it('RC-36 a redirect is not followed, and is the result wherever the type allows for it', async () => {
  const Api = contract('api', '/things', {
    ...Things.endpoints,
    listed: { method: 'GET', response: z.int(), responses: { 302: { body: z.string() } } },
    bare: { method: 'GET', response: z.int(), responses: { 302: {} } },
  });
  const { client, seen } = await connect(Api, moved(302, '/new'));
  const response = { status: 302, headers: { location: '/new' }, body: 'moved' };
  expect(await client.raw()).toMatchObject({ ...response, isExpected: false });
  expect([await client.get(), await client.listed(), await client.bare()]).toEqual(['moved', 'moved', undefined]);
  expect(await failureOf(client.typed())).toMatchObject({ code: 'TENON_CLIENT_BAD_RESPONSE', response });
  expect(seen.map(({ url }) => url)).toEqual(Array(5).fill('/things'));
});

it.each([
  ['true', 1],
  ['TrUe', 1],
  ['false', 'moved'],
  ['yes', 'moved'],
  ['1', 'moved'],
])('RC-36 followRedirects=%s gives %j', async (value, result) => {
  const { url } = await service(moved(302, '/new'));
  const client = await registered(
    Things,
    { 'things/mp-rest/followRedirects': value },
    { baseUrl: url, followRedirects: result !== 1 },
  );
  expect(await client.get()).toBe(result);
});

it.each([
  [301, 'POST', 'GET'],
  [302, 'POST', 'GET'],
  [303, 'POST', 'GET'],
  [303, 'PUT', 'GET'],
  [303, 'HEAD', 'HEAD'],
  [301, 'PUT', 'PUT'],
  [302, 'DELETE', 'DELETE'],
  [307, 'POST', 'POST'],
  [308, 'POST', 'POST'],
])('RC-37 a %i after %s goes on as %s', async (status, method, next) => {
  const { client, seen } = await connect(
    contract('c', '/things', { go: { method } }),
    moved(status, '/new'),
    following,
  );
  await client.go(method === 'HEAD' ? {} : { body: [1] });
  const keepsBody = next === method && method !== 'HEAD';
  expect(seen[1]).toMatchObject({ method: next, url: '/new', body: keepsBody ? '[1]' : '' });
  expect(seen[1]!.headers['content-type']).toBe(keepsBody ? 'application/json' : undefined);
});

it('RC-37 a relative Location is resolved against the current URL, and no other status is followed', async () => {
  const locations = ['/a/b/c', '../d?x=1#f', Buffer.from('ü').toString('latin1')];
  const { client, seen } = await connect(
    Things,
    (response) => response.writeHead(locations.length > 0 ? 307 : 300, { location: locations.shift() ?? '/no' }).end(),
    following,
  );
  expect((await client.raw()).status).toBe(300);
  expect(seen.map(({ url }) => url)).toEqual(['/things', '/a/b/c', '/a/d?x=1', '/a/%C3%BC']);
});

it('RC-37 twenty hops are followed, and no more', async () => {
  let left = 20;
  const { client, seen } = await connect(
    Things,
    (response) => response.writeHead(left-- > 0 ? 302 : 204, { location: '/' }).end(),
    following,
  );
  await client.get();
  left = 21;
  await expect(client.get()).rejects.toMatchObject(refused);
  expect(seen).toHaveLength(42);
});

it('RC-37 a stream is not sent again, though a Blob is', async () => {
  const { client, seen } = await connect(Things, moved(307, '/new'), following);
  await expect(client.post({ body: Readable.from(['a']) })).rejects.toMatchObject(refused);
  await client.post({ body: new Blob(['b']) });
  expect(seen.map(({ body }) => body)).toEqual(['a', 'b', 'b']);
  expect(await (await connect(Things, moved(303, '/new'), following)).client.post({ body: Readable.from(['a']) })).toBe(
    1,
  );
});

it.each(['port', 'host'])(
  'RC-38 another %s gets no credentials and nothing propagated, nor does the way back',
  async (part) => {
    const locations: string[] = [];
    const received: string[][] = [];
    const names = ['authorization', 'cookie', 'proxy-authorization', 'tenant', 'plain'];
    const respond: Answer = (response, { headers }) => {
      received.push(names.filter((name) => name in headers));
      response.writeHead(locations.length > 0 ? 307 : 204, { location: locations.shift() ?? '' }).end();
    };
    const [home, away] = [await service(respond), await service(respond)];
    locations.push('/same', part === 'port' ? away.url : home.url.replace('127.0.0.1', 'localhost'), home.url);
    const signer: ClientProvider = { onRequest: ({ headers }) => void Object.assign(headers, { Authorization: 'a' }) };
    const keys = { 'org.eclipse.microprofile.rest.client.propagateHeaders': 'Tenant' };
    const api = { ...Things, client: { propagateHeaders: true } };
    const client = await registered(api, keys, { ...following, baseUrl: home.url, providers: [signer] });
    const input = { cookies: { a: 1 }, headers: { 'Proxy-Authorization': 'p', plain: 1 } };
    await withContext({ headers: { tenant: 't' } }, () => client.get(input));
    expect(received).toEqual([names, names, ['plain'], ['plain']]);
  },
);

it.each(['ftp://127.0.0.1/', 'data:,1', 'http://'])('RC-38 the Location %s is a transport error', async (location) => {
  const { client } = await connect(Things, moved(302, location), following);
  await expect(client.get()).rejects.toMatchObject(refused);
});

it("runs the app's filters once for each hop, on headers of that hop's own", async () => {
  const log: unknown[] = [];
  const filter: ClientFilter = {
    priority: 1,
    async around({ url, method, headers, resendCount }, next) {
      headers[`hop${resendCount}`] = 'y';
      const response = await next();
      log.push([resendCount, method, url.pathname, response.status]);
      return response;
    },
  };
  const { url, seen } = await service(moved(303, '/new'));
  await (await registered(Things, {}, { ...following, baseUrl: url }, [filtering(filter)])).post();
  expect(log).toEqual([
    [0, 'POST', '/things', 303],
    [1, 'GET', '/new', 200],
  ]);
  expect([seen[1]!.headers.hop0, seen[1]!.headers.hop1]).toEqual([undefined, 'y']);
});
