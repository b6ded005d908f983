import { contract } from '@tenon/core';
import { HttpResponseError, isClientError, isDeclaredError, TransportError } from '@tenon/rest-client';
import * as overFetch from '@tenon/rest-client/fetch';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { type Answer, answer, collect, failureOf, gate, silence, streaming, Things, TRANSPORTS } from './support.js';

const broken = z.unknown().transform(() => {
  throw new Error('A fault in the schema');
});
const Books = contract('books', '/', {
  find: {
    method: 'GET',
    responses: { 404: { body: z.object({ id: z.int(), tried: z.int().default(1) }) }, 409: {}, 410: { body: broken } },
  },
  watch: { method: 'GET', produces: ['text/event-stream'], responses: { 404: { body: z.object({ id: z.int() }) } } },
});
const { find, watch } = Books.endpoints;

it('RC-54 both entry points have the same classes of errors', () => {
  expect([overFetch.HttpResponseError, overFetch.TransportError]).toEqual([HttpResponseError, TransportError]);
});

describe.each(TRANSPORTS)('over $name', ({ connect }) => {
  it('RC-61 a declared error has the output of its schema, for that endpoint and status alone', async () => {
    const { client } = await connect(Books, answer(404, '{"id":7,"extra":1}'));
    const error = await failureOf(client.find());
    expect([error.body, error.response.body]).toEqual([
      { id: 7, tried: 1 },
      { id: 7, extra: 1 },
    ]);
    expect(Object.keys(error)).not.toContain('body');
    expect(isDeclaredError(error, find, 404)).toBe(true);
    expect([isDeclaredError(error, find, 409), isDeclaredError(error, watch, 404)]).toEqual([false, false]);
    expect(isDeclaredError(await failureOf(collect(client.watch())), watch, 404)).toBe(true);
    expect(isDeclaredError(await failureOf((await connect(Books, answer(409))).client.find()), find, 409)).toBe(true);
  });

  it.each([
    [404, '{"id":"7"}'],
    [404, '<html>'],
    [404, ''],
    [410, '1'],
  ] as const)('RC-61 a %i with the body %j is an HTTP error, but not the declared one', async (status, body) => {
    const error = await failureOf((await connect(Books, answer(status, body))).client.find());
    expect([error instanceof HttpResponseError, isDeclaredError(error, find, status)]).toEqual([true, false]);
  });

  it("RC-62 isClientError knows a call's own errors, and their codes", async () => {
    const { client } = await connect(Things, answer(500));
    const [http, argument] = [await failureOf(client.get()), await failureOf(client.get(7 as never))];
    const aborted = await failureOf(client.get({ signal: AbortSignal.abort() }));
    const others = [aborted, { code: 'TENON_CLIENT_HTTP' }, undefined];
    expect([http, argument, ...others].map((error) => isClientError(error))).toEqual([true, true, false, false, false]);
    expect([http, argument].map((error) => isClientError(error, 'TENON_CLIENT_HTTP'))).toEqual([true, false]);
  });

  it('RC-54 RC-35 an abort drops the request with its reason, and an aborted signal sends nothing', async () => {
    const { client, seen } = await connect(Things, silence);
    const controller = new AbortController();
    const failure = failureOf(client.get({ signal: controller.signal }));
    await expect.poll(() => seen).toHaveLength(1);
    controller.abort('enough');
    expect([await failure, await failureOf(client.get({ signal: controller.signal }))]).toEqual(['enough', 'enough']);
    await expect.poll(() => seen[0]!.response.destroyed).toBe(true);
    expect(seen).toHaveLength(1);
  });

  it('RC-45 an abort closes a stream that nobody is reading', async () => {
    const { client, seen } = await connect(Things, streaming('data: 1\n\n'));
    const controller = new AbortController();
    const events = client.events({ signal: controller.signal })[Symbol.asyncIterator]();
    await events.next();
    controller.abort('enough');
    await expect.poll(() => seen[0]!.response.destroyed).toBe(true);
    expect(await failureOf(events.next())).toBe('enough');
  });

  it.each<[string, Answer, string]>([
    ['a reset', (response) => response.socket!.resetAndDestroy(), 'TENON_CLIENT_TRANSPORT'],
    ['a body that breaks off', (response) => response.write('[', () => response.destroy()), 'TENON_CLIENT_TRANSPORT'],
    ['silence', silence, 'TENON_CLIENT_READ_TIMEOUT'],
    ['silence within the body', (response) => response.write('['), 'TENON_CLIENT_READ_TIMEOUT'],
  ])('RC-28 %s is a transport error that leaves out the query', async (_, respond, code) => {
    const { client } = await connect(Things, respond, { readTimeout: code.endsWith('TIMEOUT') ? 50 : 0 });
    const error = await failureOf(client.get({ query: { key: 'secret' } }));
    expect([error instanceof TransportError, error.code, error.message.includes('secret')]).toEqual([
      true,
      code,
      false,
    ]);
  });

  it('RC-6 close waits for a call, ends a stream and refuses later calls', async () => {
    const { open, opened } = gate();
    const { client } = await connect(Things, (response, request) =>
      request.method === 'POST'
        ? opened.then(() => answer(200, '1')(response, request))
        : streaming('data: a\n\n')(response, request),
    );
    const events = client.events()[Symbol.asyncIterator]();
    await events.next();
    const [running, next, closed] = [client.post(), events.next(), client.close()];
    await expect(client.get()).rejects.toMatchObject({ code: 'TENON_CLIENT_CLOSED' });
    open();
    expect([await running, (await next).done, await closed]).toEqual([1, true, undefined]);
  });

  it('RC-58 a redirect is followed only on request', async () => {
    const moved: Answer = (response, request) =>
      (request.url === '/new' ? answer(200, '1') : answer(307, '', { location: '/new' }))(response, request);
    expect(await (await connect(Things, moved)).client.raw()).toMatchObject({
      status: 307,
      headers: { location: '/new' },
    });
    const { client, seen } = await connect(Things, moved, { followRedirects: true });
    expect([await client.post({ body: [1] }), seen[1]!.body]).toEqual([1, '[1]']);
  });

  it('RC-22 a raw response keeps each Set-Cookie, and goes by the last Content-Type', async () => {
    const headers = { 'set-cookie': ['a=1, 2', 'b=3'], 'content-type': ['text/plain', 'application/json; a=","'] };
    const { client } = await connect(Things, answer(200, '{"id":1}', headers));
    expect(await client.raw()).toMatchObject({ headers, body: { id: 1 } });
  });

  it('RC-15 RC-19 declared headers and a factory are sent', async () => {
    const headersFactory = (_inbound: object, { a }: Record<string, unknown>) => ({ b: `after ${a}` });
    const { client, seen } = await connect({
      ...Things,
      client: { headers: { a: async () => 'one' }, headersFactory },
    });
    await client.get();
    expect(seen[0]!.headers).toMatchObject({ a: 'one', b: 'after one' });
  });
});
