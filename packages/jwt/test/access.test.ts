import { inspect } from 'node:util';
import { currentContext, decorate, detached, intercept, withContext } from '@tenon/core';
import { Authenticated, DenyAll, PermitAll, RolesAllowed } from '@tenon/jwt';
import express from 'express';
import { expect, it, vi } from 'vitest';
import { fakeLogger, issuer, listen, sign, verifierWith } from './support.js';

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

async function serve(options = {}) {
  const auth = await verifierWith(options);
  const handler = vi.fn((_, response) => {
    const { name, rawToken, claims } = auth.caller;
    response.json({
      name,
      rawToken,
      claims,
      admin: auth.caller.hasRole('admin'),
      principal: currentContext().principal?.name,
    });
  });
  const app = express()
    .post('/admin', auth.rolesAllowed('owner', 'admin'), express.json(), handler)
    .post('/member', auth.authenticated(), handler)
    .post('/open', auth.permitAll(), handler);
  const url = await listen(app);
  const call = (path: string, headers = {}, body = '{}') =>
    fetch(url + path, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });
  const challenge = async (path: string, headers = {}) => {
    const response = await call(path, headers);
    return [response.status, response.headers.get('www-authenticate')];
  };
  return { call, challenge, handler };
}

it('JWT-29 finds a token only after the Bearer scheme', async () => {
  const auth = await verifierWith();
  const token = await sign();
  expect(await auth.authenticate({ authorization: `bEARER   ${token}` })).toMatchObject({ name: 'user' });
  for (const authorization of ['Basic YTpi', `Bearer${token}`, `NotBearer ${token}`])
    expect(auth.authenticate({ authorization })).toBeUndefined();
  await expect(auth.authenticate({ authorization: 'Bearer' })).rejects.toMatchObject({
    code: 'TENON_JWT_INVALID_TOKEN',
  });
});

it('JWT-31 answers 401 for a bad token, on an open route too', async () => {
  const { challenge } = await serve();
  for (const path of ['/admin', '/open']) {
    expect(await challenge(path, bearer(await sign({ iat: 1, exp: 2 })))).toEqual([
      401,
      'Bearer error="invalid_token"',
    ]);
  }
});

it('JWT-32 JWT-33 challenges a missing token and a missing role, with the realm first', async () => {
  const [plain, named] = [await serve(), await serve({ realm: 'a "b"' })];
  const member = bearer(await sign());
  const realm = String.raw`Bearer realm="a \"b\""`;
  expect(await plain.challenge('/member')).toEqual([401, 'Bearer']);
  expect(await plain.challenge('/member', member)).toEqual([200, null]);
  expect(await plain.challenge('/admin', member)).toEqual([403, 'Bearer error="insufficient_scope"']);
  expect(await named.challenge('/admin')).toEqual([401, realm]);
  expect(await named.challenge('/admin', member)).toEqual([403, `${realm}, error="insufficient_scope"`]);
  expect(await named.challenge('/admin', bearer('x'))).toEqual([401, `${realm}, error="invalid_token"`]);
});

it('JWT-34 refuses before the body is read, and gives the reason only to code and logs', async () => {
  const logger = fakeLogger();
  const { call, handler } = await serve({ logger, audiences: ['shop'] });
  const [foreign, member] = [await sign({ aud: 'bank' }), await sign({ aud: 'shop' })];
  for (const [headers, status] of [
    [{}, 401],
    [bearer(foreign), 401],
    [bearer(member), 403],
  ] as const) {
    const response = await call('/admin', headers, '{broken');
    expect([response.status, response.headers.get('content-type')]).toEqual([status, 'application/problem+json']);
    expect(await response.text()).not.toMatch(new RegExp(`eyJ|shop|owner|${issuer.issuer}`));
  }
  expect(handler).not.toHaveBeenCalled();
  const error = await (await verifierWith({ audiences: ['shop'] })).verify(foreign).catch((failure) => failure);
  expect(error).toMatchObject({ reason: 'claim', message: expect.stringContaining('"aud"') });
  expect(logger.debug).toHaveBeenCalledWith(
    { reason: 'claim', explanation: expect.stringContaining('"aud"') },
    expect.any(String),
  );
  expect(inspect([error, logger.debug.mock.calls], { depth: 9 })).not.toMatch(/eyJ|bank/);
});

it('JWT-44 shows an open route the empty caller or the full one', async () => {
  const { call } = await serve();
  const token = await sign({ groups: ['admin'] });
  expect(await (await call('/open')).json()).toEqual({ claims: {}, admin: false });
  for (const path of ['/open', '/admin']) {
    const full = { name: 'user', rawToken: token, claims: { sub: 'user' }, admin: true, principal: 'user' };
    expect(await (await call(path, bearer(token))).json()).toMatchObject(full);
  }
});

it('stays closed in node:http when verifying fails unexpectedly', async () => {
  const guard = (await verifierWith({ clock: () => Number.NaN, logger: fakeLogger() })).authenticated();
  const url = await listen((request, response) => guard(request, response, () => response.end('in')));
  expect((await fetch(url, { headers: bearer(await sign()) })).status).toBe(500);
});

it("guards Fastify's wrappers, and a request that merely has a member called raw", async () => {
  const guard = (await verifierWith()).authenticated();
  const url = await listen((request, response) => {
    const next = () => void response.end();
    if (request.url === '/wrapped') guard({ raw: request }, { raw: response }, next);
    else guard(Object.assign(request, { raw: Buffer.from('body') }), response, next);
  });
  const headers = bearer(await sign());
  for (const path of ['/wrapped', '/plain'])
    expect([(await fetch(url + path)).status, (await fetch(url + path, { headers })).status]).toEqual([401, 200]);
});

it('refuses without a second answer if the request has been answered already', async () => {
  const [guard, next] = [(await verifierWith()).authenticated(), vi.fn()];
  const url = await listen((request, response) => {
    response.writeHead(504);
    guard(request, response, next);
    response.end();
  });
  expect([(await fetch(url)).status, next.mock.calls]).toEqual([504, []]);
});

@DenyAll()
class Vault {
  @RolesAllowed('owner', 'admin') roles() {}
  @RolesAllowed() nobody() {}
  @PermitAll() open() {}
  @Authenticated() member() {}
  denied() {}
}

it.each([
  ['roles', [401, 403, 'in']],
  ['nobody', [401, 403, 403]],
  ['open', ['in', 'in', 'in']],
  ['member', [401, 'in', 'in']],
  ['denied', [403, 403, 403]],
] as const)('JWT-37 JWT-38 %s() answers no token, a member and an admin with %j', async (method, expected) => {
  const auth = await verifierWith();
  const principals = [undefined, await auth.verify(await sign()), await auth.verify(await sign({ groups: ['admin'] }))];
  const answers = principals.map((principal) => {
    try {
      withContext({ principal }, () => new Vault()[method]());
      return 'in';
    } catch (error: any) {
      return error.httpProblem.status;
    }
  });
  expect(answers).toEqual(expected);
});

it('refuses a decorator that was not called, and roles that are no strings', () => {
  expect(() => (DenyAll as any)(Vault)).toThrow('DenyAll()');
  expect(() => RolesAllowed(['admin'] as any)).toThrow('as a string');
  expect(() => RolesAllowed('admin', undefined as any)).toThrow('as a string');
});

it('refuses middleware that was not called, rather than leaving the request open', async () => {
  const auth: any = await verifierWith();
  const handler = vi.fn();
  const app = express().set('env', 'test');
  for (const name of ['rolesAllowed', 'authenticated', 'permitAll']) app.get(`/${name}`, auth[name], handler);
  const url = await listen(app);
  for (const name of ['rolesAllowed', 'authenticated', 'permitAll'])
    expect((await fetch(`${url}/${name}`)).status).toBe(500);
  expect(handler).not.toHaveBeenCalled();
});

const ran = vi.fn();

class OnMethods {
  @RolesAllowed('admin') static shared() {
    ran();
  }
  @RolesAllowed('admin') plain() {
    ran();
  }
  @RolesAllowed('admin') async later() {
    ran();
  }
  @RolesAllowed('admin') *each() {
    yield ran();
  }
  @RolesAllowed('admin') #hidden() {
    ran();
  }
  viaPrivate() {
    this.#hidden();
  }
}
class Base {
  inherited() {
    ran();
  }
}
@RolesAllowed('admin')
class OnClass extends Base {
  own() {
    ran();
  }
}
class Heir extends OnClass {}
const Decorated = decorate(class extends Base {}, [], { inherited: [RolesAllowed('admin')] });

it.each(
  Object.entries({
    'a method': () => new OnMethods().plain(),
    'an async method': () => new OnMethods().later(),
    'a generator': () => [...new OnMethods().each()],
    'a static method': () => OnMethods.shared(),
    'a private method': () => new OnMethods().viaPrivate(),
    'a method without its object': () => new OnMethods().plain.call(undefined),
    'a method of a guarded class': () => new OnClass().own(),
    'a method of a guarded class, without its object': () => new OnClass().own.call({}),
    'a method that a guarded class inherits': () => new OnClass().inherited(),
    'a method inherited from a guarded class': () => new Heir().own(),
    'a method given to decorate()': () => new Decorated().inherited(),
    'a function given to intercept()': intercept(() => ran(), RolesAllowed('admin')),
  }),
)('fails closed on %s', async (_, call) => {
  const auth = await verifierWith();
  const [member, admin] = [await auth.verify(await sign()), await auth.verify(await sign({ groups: ['admin'] }))];
  const attempt = async () => call();
  ran.mockClear();
  await expect(attempt()).rejects.toMatchObject({ status: 401 });
  await expect(withContext({ principal: member }, attempt)).rejects.toMatchObject({ status: 403 });
  await expect(withContext({ principal: admin }, () => detached(attempt))).rejects.toMatchObject({ status: 401 });
  expect(ran).not.toHaveBeenCalled();
  await withContext({ principal: admin }, attempt);
  expect(ran).toHaveBeenCalledOnce();
});

it('refuses a rule on a field or a getter, which it could not enforce', () => {
  const guard: any = RolesAllowed('admin');
  for (const kind of ['field', 'getter']) expect(() => guard(() => {}, { kind, name: 'secret' })).toThrow('neither');
});

it('JWT-40 refuses two different rules on one method, class or function where they are written', () => {
  const definitions = [
    () =>
      class {
        @PermitAll() @RolesAllowed('admin') read() {}
      },
    () => {
      @PermitAll()
      @DenyAll()
      class Both {}
      return Both;
    },
    () => decorate(class extends Base {}, [], { inherited: [RolesAllowed('a'), RolesAllowed('b')] }),
    () => intercept(() => {}, Authenticated(), DenyAll()),
  ];
  for (const define of definitions) expect(define).toThrow('two different access rules');
  expect(() => decorate(class extends OnClass {}, [DenyAll(), DenyAll()])).not.toThrow();
});
