import { inspect } from 'node:util';
import { contract, intercept } from '@tenon/core';
import { ApplicationScoped, Inject, injection } from '@tenon/inject';
import {
  Authenticated,
  Caller,
  claim,
  createVerifier,
  DenyAll,
  jwt,
  PermitAll,
  RolesAllowed,
  type VerifierOptions,
} from '@tenon/jwt';
import { createTestIssuer } from '@tenon/jwt/testing';
import { createHandler, GET, HttpServer, implement, Path, rest, serve } from '@tenon/rest';
import express from 'express';
import Fastify from 'fastify';
import { listen, silent, startApp } from 'test-support/apps';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';

const [own, stranger, elliptic] = await Promise.all([
  createTestIssuer(),
  createTestIssuer(),
  createTestIssuer({ algorithm: 'ES256' }),
]);
const OPTIONS = { issuer: own.issuer, publicKey: own.publicKey, audiences: ['shop'], logger: silent };
const CLAIMS = { sub: 'user', aud: 'shop', groups: ['admin'] };
const sign = (claims = {}, header = {}) => own.sign({ ...CLAIMS, ...claims }, { header });
const [admin, member] = [await sign(), await sign({ groups: ['member'] })];
const bearer = (token?: string): Record<string, string> =>
  token === undefined ? {} : { authorization: `Bearer ${token}` };
const encoded = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');
const [, adminPayload] = admin.split('.');

const BAD_TOKENS = {
  empty: '',
  rubbish: 'rubbish',
  'alg none': `${encoded({ alg: 'none' })}.${adminPayload}.`,
  HMAC: admin.replace(/^[^.]+/, encoded({ alg: 'HS256' })),
  'another algorithm': await elliptic.sign(CLAIMS),
  'another key': await stranger.sign(CLAIMS),
  'an embedded key': await stranger.sign(CLAIMS, { header: { jwk: stranger.jwks.keys[0] } }),
  'a changed payload': member.replace(/\.[^.]+/, `.${adminPayload}`),
  compressed: await sign({}, { zip: 'DEF' }),
  expired: await sign({ iat: 1, exp: 2 }),
  'not yet valid': await sign({ nbf: 1e11 }),
  'issued after its expiry': await sign({ iat: 1e11 }),
  'no exp': await sign({ exp: undefined }),
  'no iat': await sign({ iat: undefined }),
  'no name': await sign({ sub: undefined }),
  'another issuer': await sign({ iss: 'other' }),
  'another audience': await sign({ aud: 'bank' }),
  'no audience': await sign({ aud: undefined }),
};

const ran = vi.fn(() => 'in');
beforeEach(() => void ran.mockClear());
const handle = () => ran();
const get = { method: 'GET' } as const;

/** The three ways of serving. Without options, nothing authenticates. */
const SERVERS: Record<string, (resources: any[], options?: VerifierOptions) => Promise<string>> = {
  async 'serve()'(resources, options) {
    const auth = options && (await createVerifier(options));
    const server = await serve({ resources, auth, host: '127.0.0.1', port: 0, logger: silent });
    onTestFinished(() => server.close());
    return server.url;
  },
  async 'createHandler()'(resources, options) {
    const auth = options && (await createVerifier(options));
    return listen(express().use(createHandler({ resources, auth, logger: silent })));
  },
  async 'rest()'(resources, options) {
    return (await startApp([rest({ resources }), ...(options ? [jwt(options)] : [])])).get(HttpServer).url;
  },
};

const Open = contract('open', '/x', { read: get });
@Path('/x')
class RuleOnMethod {
  @GET() @RolesAllowed('admin') read() {
    return ran();
  }
}
@Path('/x')
class RuleAboveRoute {
  @RolesAllowed('admin') @GET() read() {
    return ran();
  }
}
@RolesAllowed('admin')
@Path('/x')
class RuleOnClass {
  @GET() read() {
    return ran();
  }
}
@Path('/x')
class Heir extends RuleOnClass {
  @GET() override read() {
    return ran();
  }
}
@RolesAllowed('admin')
class WithField {
  read = handle;
}

/** Every way to say that GET /x is for admins. */
const FOR_ADMINS = {
  'roles on an endpoint': implement(contract('c', '/x', { read: { ...get, roles: ['admin'] } }), { read: handle }),
  'access on an endpoint': implement(contract('c', '/x', { read: { ...get, access: { roles: ['admin'] } } }), {
    read: handle,
  }),
  'roles on a contract': implement(contract('c', '/x', { read: get }, { roles: ['admin'] }), { read: handle }),
  'an intercepted object handler': implement(Open, { read: intercept(handle, RolesAllowed('admin')) }),
  'a class that implements a contract': implement(Open, RuleOnMethod),
  'a guarded handler of a permit-all endpoint': implement(
    contract('c', '/x', { read: { ...get, access: 'permitAll' } }),
    RuleOnMethod,
  ),
  'a permit-all handler of a guarded endpoint': implement(contract('c', '/x', { read: { ...get, roles: ['admin'] } }), {
    read: intercept(handle, PermitAll()),
  }),
  'a field of a guarded class': implement(Open, new WithField()),
  'a method': RuleOnMethod,
  'a method, above its route': RuleAboveRoute,
  'a class': RuleOnClass,
  'an instance': new RuleOnClass(),
  'a superclass': Heir,
};

/** The statuses for no token, a member and an admin. */
const statusesAt = (url: string, method = 'GET') =>
  Promise.all(
    [undefined, member, admin].map(async (token) => (await fetch(url, { method, headers: bearer(token) })).status),
  );

describe.each(Object.entries(SERVERS))('through %s', (_, start) => {
  const Shop = contract('shop', '/', {
    open: { ...get, path: '/open' },
    order: { method: 'POST', path: '/orders', body: z.object({ id: z.int() }), roles: ['owner', 'admin'] },
  });
  const shop = [implement(Shop, { open: handle, order: handle })];
  const order = (url: string, token?: string) =>
    fetch(`${url}/orders`, {
      method: 'POST',
      body: '{broken',
      headers: { 'content-type': 'application/json', ...bearer(token) },
    });
  const challengeOf = ({ status, headers }: Response) => `${status} ${headers.get('www-authenticate')}`;

  it('JWT-31 answers each bad token with 401, on an open endpoint too', async () => {
    const url = await start(shop, OPTIONS);
    for (const [name, token] of Object.entries(BAD_TOKENS)) {
      for (const response of [await order(url, token), await fetch(`${url}/open`, { headers: bearer(token) })]) {
        expect(challengeOf(response), name).toBe('401 Bearer error="invalid_token"');
      }
    }
    expect(ran).not.toHaveBeenCalled();
    expect(await statusesAt(`${url}/open`)).toEqual([200, 200, 200]);
  });

  it('JWT-32 JWT-33 challenges a missing token and a missing role, with the realm first', async () => {
    const challenges = async (realm?: string) => {
      const url = await start(shop, { ...OPTIONS, realm });
      return Promise.all([undefined, 'rubbish', member].map(async (token) => challengeOf(await order(url, token))));
    };
    expect(await challenges()).toEqual([
      '401 Bearer',
      '401 Bearer error="invalid_token"',
      '403 Bearer error="insufficient_scope"',
    ]);
    expect(await challenges('r')).toEqual([
      '401 Bearer realm="r"',
      '401 Bearer realm="r", error="invalid_token"',
      '403 Bearer realm="r", error="insufficient_scope"',
    ]);
  });

  it('JWT-34 refuses before the body is read, and tells only the log why', async () => {
    const logger = { ...silent, debug: vi.fn() };
    const url = await start(shop, { ...OPTIONS, logger });
    for (const token of [undefined, member, ...Object.values(BAD_TOKENS)]) {
      const response = await order(url, token);
      expect([response.status, response.headers.get('content-type')]).toEqual([
        token === member ? 403 : 401,
        'application/problem+json',
      ]);
      expect(await response.text()).not.toMatch(/eyJ|tenon-test|shop|owner|admin/);
    }
    expect((await order(url, admin)).status).toBe(400);
    expect(ran).not.toHaveBeenCalled();
    expect(logger.debug).toHaveBeenCalledTimes(Object.keys(BAD_TOKENS).length);
    expect(logger.debug).toHaveBeenLastCalledWith(
      { reason: 'claim', explanation: 'its "aud" is missing' },
      expect.any(String),
    );
    expect(inspect(logger.debug.mock.calls)).not.toContain('eyJ');
  });

  it('JWT-11 answers 503 to a token while there are no keys, and other requests as usual', async () => {
    const keyLocation = await listen((_, response) => response.writeHead(500).end());
    const url = await start(shop, { ...OPTIONS, publicKey: undefined, keyLocation });
    expect(await statusesAt(`${url}/open`)).toEqual([200, 503, 503]);
    expect(await statusesAt(`${url}/orders`, 'POST')).toEqual([401, 503, 503]);
  });

  it.each(Object.entries(FOR_ADMINS))(
    'JWT-40 enforces %s, and does not serve it without authentication',
    async (_, resource) => {
      const url = await start([resource], OPTIONS);
      for (const method of ['GET', 'HEAD']) expect(await statusesAt(`${url}/x`, method)).toEqual([401, 403, 200]);
      expect(ran).toHaveBeenCalledTimes(2);
      await expect(start([resource])).rejects.toThrow('nothing authenticates');
    },
  );

  it('JWT-37 JWT-38 JWT-39 lets the rule of a method or endpoint replace that of its class or contract', async () => {
    class Methods {
      @GET('/outer') outer() {}
      @GET('/member') @RolesAllowed('member') member() {}
      @GET('/nobody') @RolesAllowed() nobody() {}
      @GET('/open') @PermitAll() open() {}
      @GET('/known') @Authenticated() known() {}
      @GET('/denied') @DenyAll() denied() {}
    }
    @Path('/class/admin')
    @RolesAllowed('admin')
    class Admins extends Methods {}
    @Path('/class/deny')
    @DenyAll()
    class Denied extends Methods {}
    @Path('/class/none')
    class Unruled extends Methods {}
    const endpoints = {
      outer: { ...get, path: '/outer' },
      member: { ...get, path: '/member', roles: ['member'] },
      nobody: { ...get, path: '/nobody', roles: [] },
      open: { ...get, path: '/open', access: 'permitAll' },
      known: { ...get, path: '/known', access: 'authenticated' },
      denied: { ...get, path: '/denied', access: 'denyAll' },
    } as const;
    const handlers: any = Object.fromEntries(Object.keys(endpoints).map((name) => [name, () => {}]));
    const contracts = Object.entries({
      admin: { roles: ['admin'] },
      deny: { access: 'denyAll' as const },
      none: {},
    }).map(([name, rule]) => implement(contract(name, `/contract/${name}`, endpoints, rule), handlers));
    const url = await start([Admins, Denied, Unruled, ...contracts], OPTIONS);
    const inner = {
      member: [401, 204, 403],
      nobody: [401, 403, 403],
      open: [204, 204, 204],
      known: [401, 204, 204],
      denied: [403, 403, 403],
    };
    for (const [name, outer] of Object.entries({
      admin: [401, 403, 204],
      deny: [403, 403, 403],
      none: [204, 204, 204],
    })) {
      for (const [method, expected] of Object.entries({ outer, ...inner })) {
        for (const path of [`/class/${name}/${method}`, `/contract/${name}/${method}`]) {
          expect(await statusesAt(url + path), path).toEqual(expected);
        }
      }
    }
  });

  it('JWT-40 does not serve an endpoint or a contract that has two rules', async () => {
    const two = { roles: ['admin'], access: 'permitAll' } as const;
    for (const twice of [contract('c', '/x', { read: { ...get, ...two } }), contract('c', '/x', { read: get }, two)]) {
      await expect(start([implement(twice, { read: handle })], OPTIONS)).rejects.toThrow('Keep one');
    }
  });

  it('refuses a caller of an open endpoint that calls a guarded function', async () => {
    const guarded = intercept(async () => ran(), RolesAllowed('admin'));
    const resources = [implement(Open, { read: () => guarded() })];
    expect(await statusesAt(`${await start(resources, OPTIONS)}/x`)).toEqual([401, 403, 200]);
    expect(await statusesAt(`${await start(resources)}/x`)).toEqual([401, 401, 401]);
    expect(ran).toHaveBeenCalledOnce();
  });
});

it.each(['Express', 'node:http', 'Fastify'])(
  'guards a route of %s, and shows each request its own caller',
  async (host) => {
    const auth = await createVerifier(OPTIONS);
    const guard = auth.rolesAllowed('admin');
    const name = () => ran() && String(auth.caller.name);
    const fastify = Fastify().post('/', { onRequest: guard }, async () => name());
    onTestFinished(() => fastify.close());
    const url =
      host === 'Fastify'
        ? await fastify.listen({ host: '127.0.0.1', port: 0 })
        : host === 'Express'
          ? await listen(express().post('/', guard, express.json(), (_, response) => void response.send(name())))
          : await listen((request, response) => guard(request, response, () => response.end(name())));
    const body = JSON.stringify({ pad: 'x'.repeat(90_000) });
    const post = (token?: string) =>
      fetch(url, { method: 'POST', body, headers: { 'content-type': 'application/json', ...bearer(token) } });

    for (const token of [undefined, ...Object.values(BAD_TOKENS)]) expect((await post(token)).status).toBe(401);
    for (const _ of ['verified', 'remembered']) expect((await post(member)).status).toBe(403);
    expect(ran).not.toHaveBeenCalled();
    const tokens = await Promise.all(['a', 'b', 'c'].map((sub) => sign({ sub })));
    for (const _ of ['verified', 'remembered']) {
      expect(await Promise.all(tokens.map(async (token) => (await post(token)).text()))).toEqual(['a', 'b', 'c']);
    }
  },
);

it('JWT-40 JWT-44 JWT-45 shows a long-lived bean the caller of each request, and needs jwt() for its rules', async () => {
  const waiting: (() => void)[] = [];
  @ApplicationScoped()
  @Inject(Caller, claim('sub'))
  @Path('/')
  class Greeter {
    constructor(
      private caller: Caller,
      private subject: () => unknown,
    ) {}
    @GET() async greet() {
      await new Promise<void>((resolve) => waiting.push(resolve));
      return { name: this.caller.name, subject: this.subject(), isAdmin: this.caller.hasRole('admin') };
    }
    @RolesAllowed('admin') unrouted() {}
  }
  const modules = () => [injection({ beans: [Greeter] }), rest({ resources: [Greeter] })];
  await expect(startApp(modules())).rejects.toThrow('Greeter.unrouted: It needs a caller');
  const { url } = (await startApp([...modules(), jwt(OPTIONS)])).get(HttpServer);
  const tokens = [await sign({ sub: 'a' }), undefined, await sign({ sub: 'b', groups: [] })];
  const answers = Promise.all(tokens.map(async (token) => (await fetch(url, { headers: bearer(token) })).json()));
  await expect.poll(() => waiting.length).toBe(3);
  for (const resume of waiting.toReversed()) resume();
  expect(await answers).toEqual([
    { name: 'a', subject: 'a', isAdmin: true },
    { isAdmin: false },
    { name: 'b', subject: 'b', isAdmin: false },
  ]);
});
