import { currentContext, intercept, Resources, withContext } from '@tenon/core';
import { restrict } from '@tenon/core/support';
import { contract, errorMapper, GET, type Input, implement, Path, POST, respond, rest } from '@tenon/rest';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import {
  as,
  auth,
  call,
  fakeLogger,
  JSON_TYPE,
  one,
  open,
  post,
  send,
  startApp,
  statusesOf,
  ways,
} from '../support.js';

const Notes = contract('notes', '/notes', {
  read: { method: 'GET' },
  add: { method: 'POST', body: z.object({ text: z.string() }), roles: ['admin'] },
});
const whoAmI = () => [currentContext().principal?.name ?? null];

@Path('/books')
@restrict({ roles: ['reader'] })
class Books {
  @GET('/{id}') find({ params, principal }: Input<{ params: { id: string } }>) {
    return [params.id, principal?.name];
  }
  @restrict('permitAll') @GET() list() {}
  @POST({ body: z.object({}) }) @restrict('denyAll') add() {}
}

describe.each(ways)('%s', (way, start) => {
  it('enforces roles before it looks at the body, and verifies a token on open endpoints too', async () => {
    const url = await start({ resources: [implement(Notes, { read: whoAmI, add: whoAmI })], auth });
    const add = (body: object, headers = {}) => call(url, '/notes', post(body, headers));
    expect(await add({})).toMatchObject({ status: 401, headers: { 'www-authenticate': 'Bearer status="401"' } });
    expect(await add({}, as('a:user').headers)).toMatchObject({
      headers: { 'www-authenticate': 'Bearer status="403"' },
    });
    expect((await add({}, as('a:admin').headers)).status).toBe(400);
    expect((await add({ text: '' }, as('a:admin').headers)).body).toEqual(['a']);
    expect((await call(url, '/notes')).body).toEqual([null]);
    expect((await call(url, '/notes', as('garbage'))).status).toBe(401);
  });

  it('enforces the rules of a resource class, given as a class or as an instance', async () => {
    for (const resource of [Books, new Books()]) {
      const url = await start({ resources: [resource], auth });
      expect((await call(url, '/books/7', as('a:reader'))).body).toEqual(['7', 'a']);
      expect((await call(url, '/books/7', { method: 'HEAD' })).status).toBe(401);
      expect((await call(url, '/books')).status).toBe(204);
      expect((await call(url, '/books', post([], as('a:reader').headers))).status).toBe(403);
    }
  });

  it('enforces both the rule of the contract and that of the handler', async () => {
    class Handlers {
      @restrict('permitAll') read() {}
      @restrict({ roles: ['author'] }) add() {}
    }
    const url = await start({ resources: [implement({ ...Notes, roles: ['reader'] }, Handlers)], auth });
    const statusOf = async (caller: string) => (await call(url, '/notes', post({}, as(caller).headers))).status;
    expect(await Promise.all(['a:admin', 'a:author', 'a:admin,author'].map(statusOf))).toEqual([403, 403, 400]);
    expect((await call(url, '/notes')).status).toBe(401);
  });

  it('adds the challenge to a refusal from deep in a handler, whoever started the server', async () => {
    const guarded = intercept(() => 1, restrict('authenticated'));
    const options = { resources: [implement(Notes, { read: () => guarded(), add() {} })], auth };
    // The socket of an Express app is its owner's to open.
    const principal = way === 'Express' ? undefined : { name: 'starter', groups: [], claims: {} };
    const url = await withContext({ principal }, () => start(options));
    expect(await call(url, '/notes')).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Bearer status="401"' },
    });
  });

  it('does not start with a rule that nothing can enforce', async () => {
    const resources = [implement(Notes, { read() {}, add() {} }), Books];
    const error = await start({ resources }).catch((thrown) => thrown);
    expect(error.problems.map(({ code, where }: any) => `${code} ${where}`)).toEqual([
      'TENON_NO_AUTHENTICATOR notes.add',
      'TENON_NO_AUTHENTICATOR Books.find',
    ]);
  });

  it('never runs the handler when the authenticator fails, however it fails', async () => {
    const handler = vi.fn();
    const failures: Record<string, () => any> = {
      throws: () => JSON.parse('{'),
      rejects: () => Promise.reject(new Error('down')),
      rejectsWithNothing: () => Promise.reject(),
      givesNull: () => null,
      givesFalse: async () => false,
      givesNoGroups: () => ({ name: 'a' }),
      isMappedToSuccess: () => Promise.reject(new RangeError()),
    };
    const url = await start({
      resources: [one({ roles: ['admin'] }, handler)],
      auth: { ...auth, authenticate: ({ authorization }) => failures[authorization!]!() },
      errorMappers: [errorMapper(RangeError, () => respond(200, 'mapped'))],
      logger: fakeLogger(),
    });
    const answers = Object.keys(failures).map((authorization) => call(url, '/', { headers: { authorization } }));
    expect(await statusesOf(answers)).toEqual([500, 500, 500, 401, 401, 500, 200]);
    expect(handler).not.toHaveBeenCalled();
  });

  it('applies the roles of the endpoint that a pre-matching filter leads to', async () => {
    const handler = vi.fn();
    const url = await start({
      auth,
      logger: fakeLogger(),
      resources: [
        one({ path: '/open' }, () => 'open'),
        one({ method: 'DELETE', path: '/admin', roles: ['admin'] }, handler),
      ],
      filters: [
        {
          preMatching: (request) =>
            void (request.headers.late || Object.assign(request, { method: 'delete', path: '/admin' })),
        },
        {
          priority: 1,
          onRequest: (request) => void (request.headers.late && Object.assign(request, { path: '/admin' })),
        },
      ],
    });
    const answers = [call(url, '/open'), call(url, '/unknown'), call(url, '/open', as('a:user'))];
    expect(await statusesOf([...answers, call(url, '/open', { headers: { late: '1' } })])).toEqual([
      401, 401, 403, 500,
    ]);
    // The URL of a Request has no dot segments.
    if (way !== 'http.fetch') expect((await call(url, '/open/../x', as('a:admin'))).status).toBe(400);
    expect(handler).not.toHaveBeenCalled();
    expect((await call(url, '/open', as('a:admin'))).status).toBe(204);
  });

  it('applies the roles of GET to HEAD and to conditional requests', async () => {
    const handler = vi.fn(() => respond(200, 'secret', { etag: '"1"' }));
    const url = await start({ resources: [one({ roles: ['admin'] }, handler), one({ method: 'PUT' }, () => 1)], auth });
    const head = (headers = {}) => call(url, '/', { method: 'HEAD', headers });
    expect(await statusesOf([head(), head(as('a:user').headers), head({ 'if-none-match': '*' })])).toEqual([
      401, 403, 401,
    ]);
    expect(handler).not.toHaveBeenCalled();
    expect((await head(as('a:admin').headers)).status).toBe(200);
  });

  it('gives each of several endpoints on one template its own roles', async () => {
    const secret = vi.fn(() => 'secret');
    const guarded = { roles: ['admin'], path: '/{id}' };
    const resources = [
      one({ ...guarded, produces: ['text/csv'] }, secret),
      one({ path: '/{other}', produces: ['text/plain'] }, () => 'open'),
      one({ method: 'POST', path: '/{id}', consumes: ['text/plain'] }, () => 'open'),
      one({ ...guarded, method: 'POST', consumes: ['*/*'] }, secret),
    ];
    for (const order of [resources, resources.toReversed()]) {
      const url = await start({ resources: order, auth });
      const get = (accept: string, method = 'GET') => call(url, '/1', { method, headers: { accept } });
      const statuses = [];
      for (const accept of ['text/plain', 'text/csv', 'text/plain', 'text/*, text/plain;q=0']) {
        statuses.push((await get(accept)).status, (await get(accept, 'HEAD')).status);
      }
      for (const type of ['text/plain', 'text/html']) statuses.push((await call(url, '/1', send(type, 'a'))).status);
      expect(statuses).toEqual([200, 200, 401, 401, 200, 200, 401, 401, 200, 401]);
    }
    expect(secret).not.toHaveBeenCalled();
  });

  it('checks roles between the filters of authentication and authorization, and refuses a filter that returns false', async () => {
    const ran: number[] = [];
    const filters = [1999, 2000].map((priority) => ({ priority, onRequest: () => void ran.push(priority) }));
    const url = await start({ resources: [one({ roles: ['admin'] }, () => 1)], auth, filters });
    expect([(await call(url, '/')).status, ran]).toEqual([401, [1999]]);
    const refusing = {
      resources: [one({}, () => 1)],
      filters: [{ onRequest: () => false as any }],
      logger: fakeLogger(),
    };
    expect((await call(await start(refusing), '/')).status).toBe(500);
  });

  it('a handler sees its own caller when its body comes in chunks between other requests', async () => {
    const add = () => [...whoAmI(), currentContext().headers?.authorization];
    const url = await start({ resources: [implement(Notes, { read() {}, add })], auth });
    const calls = ['a', 'b'].map((name) =>
      open(url, '/notes', { method: 'POST', headers: { ...JSON_TYPE, ...as(`${name}:admin`).headers } }),
    );
    for (const chunk of ['{"te', 'xt":', '""}']) {
      for (const { request } of calls) request.write(chunk);
      await call(url, '/notes', as('c:'));
    }
    for (const { request } of calls) request.end();
    expect((await Promise.all(calls.map(({ answer }) => answer))).map(({ body }) => body)).toEqual([
      ['a', 'Bearer a:admin'],
      ['b', 'Bearer b:admin'],
    ]);
  });
});

it('shows the rules of handlers in the contracts that others read', async () => {
  const Open = contract('open', '/open', { get: { method: 'GET', access: 'permitAll' } });
  const resource = implement(Open, { get: intercept(() => 1, restrict('denyAll')) });
  const { app } = await startApp([rest({ resources: [resource] })]);
  expect(app.all(Resources)[0]!.contract.endpoints.get!.access).toBe('denyAll');
  expect((Books as any).contract).toMatchObject({
    name: 'Books',
    path: '/books',
    endpoints: { find: { path: '/{id}', access: { roles: ['reader'] } }, list: { access: 'permitAll' } },
  });
});
