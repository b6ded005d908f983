import { TenonError } from '@tenon/core';
import { bodyReader, bodyWriter, errorMapper, type Filter, HttpError, respond } from '@tenon/rest';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { call, fakeLogger, one, send, statusesOf, throwing, ways } from '../support.js';

const fail = (error: unknown) => (): never => {
  throw error;
};

describe.each(ways)('%s', (_way, start) => {
  it('RST-36 errors are problem documents, and an HttpError fills its own', async () => {
    const error = new HttpError(409, 'Taken.', { headers: { 'Retry-After': '3' }, extensions: { by: 'b' } });
    const url = await start({ resources: [throwing([error])] });
    const instance = new URL(`${url}/0`).pathname;
    const headers = { 'content-type': 'application/problem+json' };
    const answer = await call(url, '/0?secret=1', { headers: { accept: 'text/html' } });
    expect(answer).toMatchObject({ status: 409, headers: { ...headers, 'retry-after': '3' } });
    expect(answer.body).toEqual({
      type: 'about:blank',
      title: 'Conflict',
      status: 409,
      detail: 'Taken.',
      instance,
      by: 'b',
    });
    expect(await call(url, '/0', { method: 'PUT' })).toMatchObject({ headers, body: { title: 'Method Not Allowed' } });
  });

  it('RST-36 a problem with a replacement is sent as that', async () => {
    const replacement = { type: 'application/vnd.test+json', body: { errors: ['No.'] } };
    const httpProblem = { status: 400, headers: { 'x-a': '1' }, replacement };
    const url = await start({ resources: [throwing([new TenonError('TEST', 'No.', { httpProblem })])] });
    const { status, headers, body } = await call(url, '/0');
    expect([status, headers['content-type'], headers['x-a'], body]).toEqual([
      400,
      replacement.type,
      '1',
      replacement.body,
    ]);
  });

  it('RST-37 any other throw is a plain 500, logged once', async () => {
    const logger = fakeLogger();
    const foreign = Object.assign(new Error('secret'), { status: 404, expose: true, httpProblem: { status: 404 } });
    const errors = [foreign, 'secret', null, new TenonError('TEST', 'secret')];
    const url = await start({ resources: [throwing(errors)], logger });
    for (const n of errors.keys()) {
      const instance = new URL(`${url}/${n}`).pathname;
      const document = { type: 'about:blank', title: 'Internal Server Error', status: 500, instance };
      expect((await call(url, `/${n}`)).body).toEqual(document);
    }
    expect(logger.error.mock.calls.map(([fields]) => fields.err)).toEqual(errors);
  });

  it('RST-38 uses the mapper of the nearest class, then the lowest priority', async () => {
    class Base extends Error {}
    class Derived extends Base {}
    const mappers = [
      errorMapper(Error, () => ({ status: 418 })),
      errorMapper(Base, () => ({ status: 409 }), 5001),
      errorMapper(Base, () => respond(410, 'gone')),
    ];
    const timeout = new TenonError('TEST', 'Late', { httpProblem: { status: 504 } });
    const errors = [new Derived(), new TypeError(), new HttpError(404), timeout];
    for (const errorMappers of [mappers, mappers.toReversed()]) {
      const url = await start({ resources: [throwing(errors)], errorMappers });
      expect(await statusesOf(errors.map((_, n) => call(url, `/${n}`)))).toEqual([410, 418, 404, 504]);
    }
  });

  it('RST-38 mappers see the errors of every stage, except one that carries its response', async () => {
    const n = z.object({ n: z.int().positive() });
    const url = await start({
      resources: [
        one({ path: '/n/{n}', params: n }, () => 1),
        one({ path: '/filter', server: { bindings: ['fails'] } }, () => 1),
        one({ method: 'POST', path: '/reader' }, () => 1),
        one({ path: '/writer' }, () => new Map()),
        one({ path: '/complete' }, fail(new HttpError(respond(402, 'complete', { a: '1' })))),
      ],
      filters: [{ bindings: ['fails'], onRequest: fail(new Error('filter')) }],
      readers: [bodyReader('text/plain', fail(new Error('reader')))],
      writers: [bodyWriter(Map, '*/*', fail(new Error('writer')))],
      errorMappers: [
        errorMapper(HttpError, ({ status }) => respond(418, status)),
        errorMapper(Error, ({ message }) => respond(418, message)),
      ],
    });
    const answers = await Promise.all([
      ...['/reader', '/n/x', '/n/0', '/filter', '/writer'].map((path) => call(url, path)),
      call(url, '/reader', send('text/plain', 'a')),
    ]);
    expect(answers.map(({ status, body }) => `${status} ${body}`)).toEqual([
      '418 405',
      '418 404',
      '418 400',
      '418 filter',
      '418 writer',
      '418 reader',
    ]);
    expect(await call(url, '/complete')).toMatchObject({ status: 402, body: 'complete', headers: { a: '1' } });
  });

  it('RST-39 runs one mapper, filters its response, and gives a plain 500 if any of that fails', async () => {
    const logger = fakeLogger();
    const second = vi.fn(() => ({ status: 418 }));
    const errorMappers = [
      errorMapper(SyntaxError, () => ({ status: 409 })),
      errorMapper(RangeError, fail(new URIError())),
      errorMapper(TypeError, () => ({ status: 410 })),
      errorMapper(EvalError, () => respond(409, new Map())),
      errorMapper(ReferenceError, () => ({ status: 400, headers: { a: '\n' } })),
      errorMapper(URIError, second),
    ];
    const filter: Filter = {
      onResponse(_, response) {
        if (response.status === 410) throw new URIError();
        response.headers['x-filtered'] = 'yes';
      },
    };
    const errors = [new SyntaxError(), new RangeError(), new TypeError(), new EvalError(), new ReferenceError()];
    const writers = [bodyWriter(Map, '*/*', fail(new URIError()))];
    const url = await start({ resources: [throwing(errors)], errorMappers, filters: [filter], writers, logger });
    const [mapped, ...failed] = await Promise.all(errors.map((_, n) => call(url, `/${n}`)));
    expect(mapped).toMatchObject({ status: 409, headers: { 'x-filtered': 'yes' } });
    for (const { body } of failed)
      expect(body).toEqual({
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
        instance: expect.any(String),
      });
    expect([second.mock.calls.length, logger.error.mock.calls.length]).toEqual([0, 4]);
  });

  it('logs once when a response filter always fails, and survives a logger that throws', async () => {
    const logger = fakeLogger();
    const url = await start({ resources: [one({}, () => 1)], filters: [{ onResponse: fail(new Error()) }], logger });
    expect([(await call(url, '/')).status, logger.error.mock.calls.length]).toEqual([500, 1]);
    logger.error.mockImplementation(fail(new Error()));
    expect((await call(url, '/')).status).toBe(500);
  });
});
