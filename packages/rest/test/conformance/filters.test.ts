import { bodyReader, bodyWriter, contract, type Filter, GET, implement, Path, Priorities, respond } from '@tenon/rest';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { call, callUnfinished, fakeLogger, one, send, ways } from '../support.js';

describe.each(ways)('%s', (way, start) => {
  it('RST-40 runs the stages in order, and the filters by priority, each one awaited', async () => {
    const seen: string[] = [];
    const note = <T>(text: string, result?: T) => (seen.push(text) ? result : result) as T;
    const later = (text: string) => new Promise<void>((resolve) => setImmediate(() => resolve(note(text))));
    const filter = (name: string, priority?: number): Filter => ({
      priority,
      preMatching: ({ template }) => later(`pre ${name} ${template}`),
      onRequest: ({ template }) => later(`request ${name} ${template}`),
      onResponse: () => later(`response ${name}`),
    });
    const url = await start({
      resources: [
        one({ method: 'POST', consumes: ['text/a'], body: z.string().refine(() => note('validate', true)) }, () =>
          note('handler', []),
        ),
      ],
      filters: [filter('d', 5001), filter('b'), filter('c', Priorities.user), filter('a', 4999)],
      readers: [bodyReader('text/a', () => note('read', ''))],
      writers: [bodyWriter(Array, '*/*', () => note('write', '1'))],
    });
    await call(url, '/', send('text/a', 'a'));
    expect(seen).toEqual([
      ...[...'abcd'].map((name) => `pre ${name} undefined`),
      ...[...'abcd'].map((name) => `request ${name} /`),
      ...['read', 'validate', 'handler'],
      ...[...'dcba'].map((name) => `response ${name}`),
      'write',
    ]);
    expect(Priorities).toEqual({
      authentication: 1000,
      authorization: 2000,
      headerDecorator: 3000,
      entityCoder: 4000,
      user: 5000,
    });
  });

  it('RST-41 only a pre-matching filter may change the method or the path', async () => {
    const logger = fakeLogger();
    const change = (hook: string) => (request: any) => {
      if (request.headers.hook === hook) request[request.headers.member] = request.headers.value;
    };
    const url = await start({
      resources: [
        one({ path: '/a' }, () => 'a'),
        one({ path: '/b/{x}' }, ({ params, query }) => params.x + query.q),
        one({ method: 'PUT', path: '/a' }, () => 'put'),
      ],
      filters: [{ preMatching: change('preMatching'), onRequest: change('request'), onResponse: change('response') }],
      logger,
    });
    const ask = async (hook: string, member: string, value: string, path = '/a') => {
      const { body } = await call(url, `${path}?q=!`, { headers: { hook, member, value } });
      return body.status ?? body;
    };
    expect([
      await ask('preMatching', 'path', '/b/c'),
      await ask('preMatching', 'path', '/a', '/old'),
      await ask('preMatching', 'method', 'PUT'),
    ]).toEqual(['c!', 'a', 'put']);
    for (const hook of ['request', 'response'])
      expect([await ask(hook, 'path', '/b/c'), await ask(hook, 'method', 'PUT')]).toEqual([500, 500]);
    expect(logger.error.mock.calls.map(([{ err }]) => err.code)).toEqual(Array(4).fill('TENON_REST_BAD_FILTER'));
  });

  it('RST-41 a filter that answers skips all but the response filters', async () => {
    for (const hook of ['preMatching', 'onRequest']) {
      const skipped = vi.fn();
      const filters: Filter[] = [
        { [hook]: async () => respond(429, 'slow down') },
        { [hook]: skipped, onRequest: skipped },
        { onResponse: (_, response) => Object.assign(response, { status: 430, body: `${response.body}!` }) },
      ];
      const url = await start({ resources: [one({ method: 'POST' }, skipped)], filters });
      expect(await callUnfinished(url, '/', { 'content-type': 'text/plain' })).toMatchObject({
        status: 430,
        body: 'slow down!',
      });
      expect(skipped).not.toHaveBeenCalled();
    }
  });

  it('RST-42 a bound filter needs all its names, and shares properties with the handler', async () => {
    let seen: string[] = [];
    const filter = (...bindings: string[]): Filter => ({
      bindings,
      onRequest: ({ properties }) => void properties.set(bindings.join('') || 'global', true),
      onResponse: ({ properties, template }) =>
        seen.push(
          `${bindings.join('') || 'global'} ${template} ${properties.get('handler')} ${properties.has('global')}`,
        ),
    });
    const run = ({ properties }: any) => [...properties.set('handler', 'ran').keys()].join();
    const endpoints = {
      a: { method: 'GET', path: '/a/{id}' },
      both: { method: 'GET', path: '/both', server: { bindings: ['b'] } },
    };
    @Path('/class', { server: { bindings: ['b'] } })
    class Bound {
      @GET() run(input: any) {
        return run(input);
      }
    }
    const url = await start({
      resources: [
        implement(contract('c', '/', endpoints, { server: { bindings: ['a'] } }), { a: run, both: run }),
        Bound,
        one({ path: '/none' }, run),
      ],
      filters: [filter(), filter('a'), filter('b'), filter('a', 'b'), { preMatching: () => void seen.push('pre') }],
    });
    const ask = async (path: string, method = 'GET') => {
      seen = [];
      return (await call(url, path, { method })).body;
    };
    expect([await ask('/none'), await ask('/class'), await ask('/both')]).toEqual([
      'global,handler',
      'global,b,handler',
      'global,a,b,ab,handler',
    ]);
    expect([await ask('/a/1'), seen]).toEqual([
      'global,a,handler',
      ['pre', 'a /a/{id} ran true', 'global /a/{id} ran true'],
    ]);
    await ask('/both', 'PUT');
    expect(seen).toEqual(['pre', 'global /both undefined false']);
    await ask('/unknown');
    // Express answers a path that is passed on.
    expect(seen).toEqual(way === 'Express' ? ['pre'] : ['pre', 'global undefined undefined false']);
  });
});
