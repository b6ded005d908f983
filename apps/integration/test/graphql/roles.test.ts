import { intercept } from '@tenon/core';
import { Fallback } from '@tenon/fault-tolerance';
import {
  BatchSource,
  batchSource,
  createGraphQLHandler,
  graphql,
  Mutation,
  Query,
  query,
  type ResolverContext,
  Source,
  source,
  t,
} from '@tenon/graphql';
import { createVerifier, DenyAll, jwt, PermitAll, RolesAllowed } from '@tenon/jwt';
import { createTestIssuer } from '@tenon/jwt/testing';
import { listen } from 'test-support/apps';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { callerOf, start } from './server.js';

const { publicKey, issuer, sign } = await createTestIssuer({ algorithm: 'RS256' });
const bearer = async (upn: string) => ({ authorization: `Bearer ${await sign({ upn, groups: [upn] })}` });
const [hr, guest] = await Promise.all([bearer('hr'), bearer('guest')]);

const secret = vi.fn(() => 'secret');
beforeEach(() => void secret.mockClear());

const Party = t.interface('Party', { id: t.int });
const Employee = t.entity('Employee', { id: t.int }, { implements: [Party], is: () => true });
const Team = t.entity('Team', { lead: Employee });

class Staff {
  @RolesAllowed('hr') @Query(t.string) above() {
    return secret();
  }
  @Query(t.string) @RolesAllowed('hr') below() {
    return secret();
  }
  @Mutation(t.string) @RolesAllowed('hr') dismiss() {
    return secret();
  }
  @Query() @Source(Employee, t.string) @RolesAllowed('hr') salary() {
    return secret();
  }
  @Query() @BatchSource(Employee, t.string, { roles: ['hr'] }) bonus(all: object[]) {
    return all.map(secret);
  }
  @Query({ roles: ['hr'] }) @Source(Employee, t.string) grade() {
    return secret();
  }
  @Source(Party, t.string) @RolesAllowed('hr') address() {
    return secret();
  }
  @Query(t.string) @Fallback(() => secret()) @RolesAllowed('hr') async withFallback(): Promise<string> {
    throw new Error('down');
  }
  @Query(t.string) @DenyAll() closed() {
    return secret();
  }
}

@RolesAllowed('hr')
class Files {
  @Query(t.string) inherited() {
    return secret();
  }
  @Query(t.string) @PermitAll() open() {
    return 'open';
  }
}
class Archive extends Files {
  @Query(t.string) added() {
    return secret();
  }
}

class Payroll {
  @RolesAllowed('hr') total() {
    return secret();
  }
}

const functions = {
  team: query(Team, () => ({ lead: { id: 1 } })),
  parties: query(t.list(Party), () => [{ id: 1 }]),
  byOption: query(t.string, { roles: ['hr'] }, secret),
  intercepted: query(
    t.string,
    intercept(() => secret(), RolesAllowed('hr')),
  ),
  throughService: source(Employee, t.string, () => new Payroll().total()),
  batchThroughService: batchSource(Employee, t.string, (all) => all.map(() => new Payroll().total())),
  me: query(t.string, { access: 'authenticated' }, (_, { principal }: ResolverContext) => principal?.name),
};
const apis = [Staff, Archive, functions];

const PATHS = [
  '{ above }',
  '{ below }',
  '{ open: below }',
  '{ ...F } fragment F on Query { ... { below @include(if: true) } }',
  'mutation { dismiss }',
  '{ team { lead { salary } } }',
  '{ salary(employee: { id: 1 }) }',
  '{ parties { ... on Employee { salary } } }',
  '{ team { lead { bonus } } }',
  '{ bonus(employee: { id: 1 }) }',
  '{ team { lead { grade } } }',
  '{ parties { address } }',
  '{ team { lead { address } } }',
  '{ withFallback }',
  '{ inherited }',
  '{ added }',
  '{ byOption }',
  '{ intercepted }',
  '{ team { lead { throughService } } }',
  '{ team { lead { batchThroughService } } }',
];

const servers = {
  'in an app': () =>
    start([jwt(), graphql({ apis })], { 'mp.jwt.verify.publickey': publicKey, 'mp.jwt.verify.issuer': issuer }),
  alone: async () =>
    callerOf(
      `${await listen(createGraphQLHandler({ apis, auth: await createVerifier({ publicKey, issuer }) }))}/graphql`,
    ),
};

describe.each(Object.entries(servers))('%s', (_, serve) => {
  it('GQL-20 refuses a caller without the role on every path, and admits one who has it', async () => {
    const { ask } = await serve();
    for (const document of PATHS) {
      secret.mockClear();
      expect((await ask(document)).errors, document).toMatchObject([{ extensions: { code: 'TENON_UNAUTHENTICATED' } }]);
      expect((await ask(document, guest)).errors, document).toMatchObject([
        { extensions: { code: 'TENON_FORBIDDEN' } },
      ]);
      expect(secret, document).not.toHaveBeenCalled();
      expect(JSON.stringify(await ask(document, hr))).toMatch(/^\{"data":.*"secret"/);
    }
  });

  it('GQL-20 nulls only the refused fields, by GET too', async () => {
    const { url } = await serve();
    const get = async (headers = {}) => (await fetch(`${url}?query={open,me,below,closed}`, { headers })).json();

    expect(await get()).toMatchObject({ data: { open: 'open', me: null, below: null, closed: null } });
    expect(await get(guest)).toMatchObject({ data: { open: 'open', me: 'guest', below: null, closed: null } });
    expect(await get(hr)).toMatchObject({
      data: { me: 'hr', below: 'secret', closed: null },
      errors: [{ path: ['closed'] }],
    });
  });

  it('answers a bad token with 401, even for an open field', async () => {
    const response = await (await serve()).post('{ open }', { authorization: `${hr.authorization}x` });
    expect(response.status).toBe(401);
    expect(response.headers.get('www-authenticate')).toContain('Bearer');
  });

  it('GQL-21 runs each batch as its own caller while requests overlap', async () => {
    const { ask } = await serve();
    const callers = Array.from({ length: 20 }, (_, index) => (index % 2 ? hr : guest));

    const results = await Promise.all(
      callers.map((caller) => ask('{ team { lead { batchThroughService } } }', caller)),
    );

    expect(results.map(({ data }) => data.team.lead.batchThroughService)).toEqual(
      callers.map((caller) => (caller === hr ? 'secret' : null)),
    );
  });
});

it.each([
  [Staff],
  [Archive],
  [new Archive()],
  [{ byOption: functions.byOption }],
  [{ intercepted: functions.intercepted }],
])('GQL-20 fails the start if nothing authenticates (%#)', async (api) => {
  const unenforced = {
    problems: expect.arrayContaining([expect.objectContaining({ code: 'TENON_NO_AUTHENTICATOR' })]),
  };
  await expect(start([graphql({ apis: [api] })])).rejects.toMatchObject(unenforced);
  expect(() => createGraphQLHandler({ apis: [api] })).toThrow(expect.objectContaining(unenforced));
});

it.each([
  [{ role: ['hr'] }, '"role" is not an option'],
  [{ roles: 'hr' }, '"roles" is a list'],
  [{ access: 'hr' }, '"roles" is a list'],
  [{ roles: ['hr'], access: 'permitAll' }, 'both "roles" and "access"'],
])('GQL-20 fails the start for the options %j', async (options, message) => {
  const auth = await createVerifier({ publicKey, issuer });
  expect(() => createGraphQLHandler({ auth, apis: [{ one: query(t.string, options as never, secret) }] })).toThrow(
    message,
  );
});
