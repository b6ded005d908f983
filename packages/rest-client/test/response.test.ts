import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { contract, HttpResponseError, ResponseValidationError } from '@tenon/rest-client';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { answer, collect, connect, failureOf, listen, registered, service, Things, TRANSPORTS } from './support.js';

it.each([
  [{ 'microprofile.rest.client.disable.default.mapper': true }, {}],
  [{}, { disableDefaultMapper: true }],
])(
  'RC-25 with the default mapper off (%j, %j), an error status resolves where the type allows',
  async (keys, options) => {
    let status = 404;
    const { url } = await service((response, request) => answer(status, '{"id":1}')(response, request));
    const teapot = new Error('Teapot');
    const providers = [{ toError: (response: { status: number }) => (response.status === 418 ? teapot : undefined) }];
    const client = await registered(Things, keys, { baseUrl: url, providers, ...options });
    expect(await client.get()).toEqual({ id: 1 });
    expect(await client.raw()).toMatchObject({ status: 404, body: { id: 1 }, isExpected: false });
    expect(await failureOf(client.typed())).toMatchObject({
      code: 'TENON_CLIENT_BAD_RESPONSE',
      response: { status: 404 },
    });
    await expect((await registered(Things, {}, { baseUrl: url })).get()).rejects.toBeInstanceOf(HttpResponseError);
    status = 418;
    expect(await failureOf(client.get())).toBe(teapot);
  },
);

const tooLarge = { code: 'TENON_CLIENT_RESPONSE_TOO_LARGE' };

it.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['br', brotliCompressSync],
])('RC-48 the size is measured after undoing %s', async (encoding, compress) => {
  const respond = answer(200, compress(`"${'a'.repeat(998)}"`), { 'content-encoding': encoding });
  expect(await (await connect(Things, respond, { maxResponseSize: '1KB' })).client.get()).toHaveLength(998);
  await expect((await connect(Things, respond, { maxResponseSize: '0.999KB' })).client.get()).rejects.toMatchObject(
    tooLarge,
  );
});

it('takes an empty compressed body, and refuses one that is cut short', async () => {
  const gzip = { 'content-encoding': 'gzip' };
  expect(await (await connect(Things, answer(200, '', gzip))).client.get()).toBeUndefined();
  const { client } = await connect(Things, answer(200, gzipSync('[1,2,3]').subarray(0, -4), gzip));
  await expect(client.get()).rejects.toMatchObject({ code: 'TENON_CLIENT_TRANSPORT' });
});

describe.each(TRANSPORTS)('over $name', ({ connect }) => {
  it('RC-23 the result is the output of the schema for the status, and a misfit is an error', async () => {
    const call = async (body: string) => (await connect(Things, answer(200, body))).client.typed();
    expect(await call('{"id":1,"extra":2}')).toEqual({ id: 1, size: 1 });

    const misfit = await failureOf(call('{"id":"1"}'));
    expect(misfit).toBeInstanceOf(ResponseValidationError);
    expect(misfit).toMatchObject({ response: { status: 200 }, issues: [{ path: ['id'] }] });
    expect(await failureOf(call('{"id":'))).toMatchObject({
      code: 'TENON_CLIENT_BAD_RESPONSE',
      response: { status: 200 },
      issues: [{ message: 'The body is malformed JSON.' }],
    });

    const responses = { 202: { body: z.string().transform(async (text) => text.length) } };
    const Jobs = contract('jobs', '/', { run: { method: 'POST', response: z.null(), responses } });
    expect(await (await connect(Jobs, answer(202, '"abc"'))).client.run()).toBe(3);
  });

  it.each([
    ['2', 2000],
    ['Thu, 01 Jan 2026 00:00:05 GMT', 5000],
    ['Wed, 01 Jan 2025 00:00:00 GMT', 0],
    ['-1', undefined],
  ])('Retry-After: %s gives a retryAfterMs of %s', async (value, delay) => {
    vi.setSystemTime('2026-01-01T00:00:00Z');
    onTestFinished(() => void vi.useRealTimers());
    const { client } = await connect(Things, answer(429, '', { 'retry-after': value }));
    expect((await failureOf(client.get())).retryAfterMs).toBe(delay);
  });

  it('RC-51 an uncaught error gives a plain 500, with nothing of the remote answer', async () => {
    const { client } = await connect(Things, answer(401, '"private"', { 'set-cookie': 'a=b' }));
    const { url } = await listen(express().get('/', () => client.get()));
    const response = await fetch(url);
    expect([response.status, response.headers.get('set-cookie')]).toEqual([500, null]);
    expect(await response.text()).not.toContain('private');
    expect((await failureOf(client.get())).httpProblem).toBeUndefined();
  });

  async function resultOf(response: z.ZodType | undefined, type: string, body: string | Buffer, status = 200) {
    const api = contract('c', '/', { go: { method: 'GET', response } });
    return (await connect(api, answer(status, body, { 'content-type': type }))).client.go();
  }

  it.each([
    [undefined, 'application/json', '\ufeff{"a":1}', { a: 1 }],
    [undefined, 'Application/Vnd.a+JSON; charset=utf-8', '{"a":1}', { a: 1 }],
    [undefined, 'text/plain', '12', '12'],
    [undefined, 'text/html; charset=iso-8859-1', Buffer.from([0xfc]), 'ü'],
    [undefined, 'image/png', 'ab', Buffer.from('ab')],
    [z.string(), 'text/plain', '12', '12'],
    [z.number(), 'text/plain', '-1.5\n', -1.5],
    [z.boolean(), 'text/plain', 'false', false],
    [z.file().transform((file) => file.text()), 'image/png', 'ab', 'ab'],
    [undefined, 'application/json', '', undefined],
    [z.int().optional(), 'application/json', '', undefined],
    [z.int().nullable(), 'application/json', '', null],
    [z.string(), 'text/plain', '', ''],
  ])('RC-22 a body is decoded by its type, and as the schema declares (%#)', async (schema, type, body, result) => {
    expect(await resultOf(schema, type, body)).toEqual(result);
  });

  it.each([
    [z.int(), 'application/json', '', 200],
    [z.int(), 'application/json', '', 204],
    [z.int(), 'application/json', '"12"', 200],
    [z.number(), 'text/plain', '0x10', 200],
    [z.boolean(), 'text/plain', 'yes', 200],
    [z.string(), 'text/plain', Buffer.from([0xfc]), 200],
  ])(
    'RC-22 a body that the schema does not admit is an error, even an empty one (%#)',
    async (schema, type, body, status) => {
      await expect(resultOf(schema, type, body, status)).rejects.toBeInstanceOf(ResponseValidationError);
    },
  );

  it('RC-22 a 204, a HEAD response and a status that is listed without a body give undefined', async () => {
    const Quiet = contract('c', '/', {
      plain: { method: 'GET' },
      head: { method: 'HEAD', response: z.int() },
      listed: { method: 'GET', response: z.int(), responses: { 204: {} } },
    });
    const { client } = await connect(Quiet, (response, request) =>
      answer(request.method === 'HEAD' ? 200 : 204, '1', { 'content-encoding': 'gzip' })(response, request),
    );
    expect([await client.plain(), await client.head(), await client.listed()]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  it('RC-22 a raw endpoint gives the status, the headers and the checked body', async () => {
    const { client } = await connect(Things, answer(201, '{"id":1,"extra":2}', { location: '/things/1' }));
    const { status, headers, body, isExpected } = await client.raw();
    expect([status, headers.location, body, isExpected]).toEqual([201, '/things/1', { id: 1 }, true]);
  });

  it.each([
    [400, '{"title":"No"}', { title: 'No' }],
    [503, '<html>', '<html>'],
  ])('RC-24 an answer of %i rejects with a readable response, also when raw', async (status, text, body) => {
    const { client } = await connect(Things, answer(status, text, { 'x-a': 'b' }));
    for (const call of [client.get, client.typed, client.raw]) {
      const error = await failureOf(call());
      expect(error).toBeInstanceOf(HttpResponseError);
      expect(error.response).toMatchObject({ status, headers: { 'x-a': 'b' }, body, bytes: Buffer.from(text) });
      expect(['status', 'statusCode', 'headers', 'problem'].filter((name) => name in error)).toEqual([]);
      expect(Object.keys(error).sort()).toEqual(['code', 'name']);
    }
    expect(await (await connect(Things, answer(399, '1'))).client.get()).toBe(1);
  });

  it('RC-24 a problem document is offered in parsed form', async () => {
    const { client } = await connect(
      Things,
      answer(409, '{"detail":"Gone"}', { 'content-type': 'application/problem+json' }),
    );
    expect((await failureOf(client.get())).problem).toEqual({ detail: 'Gone' });
  });

  it('RC-48 a body of maxResponseSize is taken, and reading stops at one that is larger', async () => {
    const fits = await connect(Things, answer(200, '1234'), { maxResponseSize: 4 });
    expect(await fits.client.get()).toBe(1234);

    const { client, seen } = await connect(Things, (response) => response.write('12345'), { maxResponseSize: 4 });
    await expect(client.get()).rejects.toMatchObject(tooLarge);
    await expect.poll(() => seen[0]!.response.destroyed).toBe(true);
  });

  it('RC-48 the default is 16 MiB, and an endpoint that streams has no limit', async () => {
    let size = 16 * 2 ** 20;
    const { client } = await connect(Things, (response) => response.end(Buffer.alloc(size)));
    expect(((await client.get()) as Buffer).length).toBe(size++);
    await expect(client.get()).rejects.toMatchObject(tooLarge);
    expect(Buffer.concat(await collect(client.download())).length).toBe(size);

    const many = answer(200, 'data: 1\n\n'.repeat(50), { 'content-type': 'text/event-stream' });
    expect(await collect((await connect(Things, many, { maxResponseSize: 7 })).client.events())).toHaveLength(50);
    await expect(collect((await connect(Things, many, { maxResponseSize: 6 })).client.events())).rejects.toMatchObject(
      tooLarge,
    );
  });
});
