import {
  type AccessRule,
  Authenticator,
  createApp,
  intercept,
  interceptAs,
  interceptor,
  withContext,
} from '@tenon/core';
import { accessRuleOf, adopterFor, checkAccess, restrict } from '@tenon/core/support';
import { expect, it } from 'vitest';
import { moduleOf, started } from './support.js';

const member = (...groups: string[]) => ({ name: 'caller', groups, claims: {} });

it.each<[AccessRule, (number | 'in')[]]>([
  ['permitAll', ['in', 'in', 'in']],
  ['authenticated', [401, 'in', 'in']],
  ['denyAll', [403, 403, 403]],
  [{ roles: ['owner', 'admin'] }, [401, 403, 'in']],
  [{ roles: [] }, [401, 403, 403]],
])('CORE-35 %j answers nobody, Admin and admin with %j', (rule, expected) => {
  const outcomes = [undefined, member('Admin'), member('user', 'admin')].map((principal) => {
    try {
      checkAccess(rule, principal);
      return 'in';
    } catch (error: any) {
      expect(error.message + JSON.stringify(error)).not.toMatch(/admin|owner/);
      return error.httpProblem.status;
    }
  });
  expect(outcomes).toEqual(expected);
});

@restrict({ roles: ['admin'] })
class Vault {
  open() {
    return 'gold';
  }
  @restrict('permitAll') look() {
    return 'door';
  }
}

it('CORE-36 a restricted method judges the principal of the call', () => {
  const vault = new Vault();
  const as = (group: string, work: () => string) => withContext({ principal: member(group) }, work);
  const guarded = intercept(() => 'gold', restrict('authenticated'));
  const { open } = vault;

  for (const call of [() => vault.open(), () => open(), () => open.call({}), guarded]) {
    expect(call).toThrow(expect.objectContaining({ code: 'TENON_UNAUTHENTICATED' }));
    expect(as('admin', call)).toBe('gold');
  }
  expect(() => as('user', () => vault.open())).toThrow(expect.objectContaining({ code: 'TENON_FORBIDDEN' }));
  expect(vault.look()).toBe('door');
  expect(accessRuleOf(Vault.prototype.open, Vault)).toEqual({ roles: ['admin'] });
  expect(accessRuleOf(Vault.prototype.look, Vault)).toBe('permitAll');
  expect([accessRuleOf(guarded), accessRuleOf(() => {})]).toEqual(['authenticated', undefined]);
});

it('CORE-37 a rule that nothing enforces, or two rules, fail the start', async () => {
  const authenticator = { authenticate: () => undefined, challenge: () => 'Bearer' };
  const auth = moduleOf('auth', (setup) => setup.provide(Authenticator, () => authenticator));
  const user = moduleOf('user', (setup) => setup.onStart('plan', () => adopterFor(setup.app, Vault)));
  class Torn {
    @restrict('permitAll') @restrict('denyAll') open() {}
  }

  await expect(started({ modules: [user] })).rejects.toMatchObject({
    problems: [{ code: 'TENON_NO_AUTHENTICATOR', where: 'Vault.open' }],
  });
  expect((await started({ modules: [user, auth] })).state).toBe('running');
  expect(() => accessRuleOf(Torn.prototype.open, Torn)).toThrow('two different access rules');
  expect(() => adopterFor(createApp(), Torn)).toThrow('Torn.open: It has two different access rules');
});

it('CORE-36 a method keeps the rule of its class when it is borrowed or wrapped', () => {
  class Unguarded {}
  const app = createApp();
  const borrower = adopterFor(app, Unguarded)(new Unguarded());
  const Passing = interceptor({ name: 'Passing', around: (call) => call.proceed() });
  const wrapped = interceptAs({ app, method: 'open' }, Vault.prototype.open, [Passing]);

  for (const call of [() => Vault.prototype.open.call(borrower), () => wrapped.call(new Vault()), wrapped]) {
    expect(call).toThrow(expect.objectContaining({ code: 'TENON_UNAUTHENTICATED' }));
    expect(withContext({ principal: member('admin') }, call)).toBe('gold');
  }
});

it('CORE-36 the options of another interceptor are no access rule', () => {
  const Other = interceptor({ name: 'Other', options: 'permitAll', around: (call) => call.proceed() });
  const guarded = intercept(() => 'gold', Other, restrict('denyAll'));

  expect([accessRuleOf(guarded), accessRuleOf(intercept(() => {}, Other))]).toEqual(['denyAll', undefined]);
  expect(guarded).toThrow(expect.objectContaining({ code: 'TENON_FORBIDDEN' }));
});

it('CORE-37 a rule that admits nobody needs no authenticator', () => {
  const closed = interceptAs({ app: createApp(), method: 'closed' }, () => 'gold', [restrict('denyAll')]);

  expect(closed).toThrow(expect.objectContaining({ status: 403 }));
});
