import type { IncomingHttpHeaders } from 'node:http';
import { type InterceptorDefinition, Uses } from './chain.js';
import { currentContext } from './context.js';
import { usesOf } from './dispatch.js';
import { StartupError, TenonError } from './errors.js';
import { type Interceptor, interceptor } from './interceptor.js';
import type { AnyFunction } from './marks.js';
import { type Class, type Token, token } from './token.js';

/** A caller whose credentials were verified. */
export interface Principal {
  readonly name: string;
  /** The caller's roles. */
  readonly groups: readonly string[];
  readonly claims: Readonly<Record<string, unknown>>;
}

/** Who may call. With `roles`, any one of them will do, so an empty list admits nobody. */
export type AccessRule = 'permitAll' | 'denyAll' | 'authenticated' | { readonly roles: readonly string[] };

export interface Authenticator {
  /** Gives `undefined` if no credentials were sent. For bad ones it fails with an error that has an `httpProblem`. */
  authenticate(headers: IncomingHttpHeaders): Principal | undefined | Promise<Principal | undefined>;
  /** The `WWW-Authenticate` value that goes with an `AccessError`. */
  challenge(status: 401 | 403): string;
  /** How OpenAPI describes the credentials. */
  readonly securityScheme?: Readonly<Record<string, unknown>>;
}

export const Authenticator: Token<Authenticator | undefined> = token('Authenticator', { create: () => undefined });

/** A refusal: 401 without a caller, otherwise 403. It does not say which roles would do. */
export class AccessError extends TenonError {
  override name = 'AccessError';
  readonly status: 401 | 403;

  constructor(status: 401 | 403) {
    const detail = status === 401 ? 'This needs an authenticated caller.' : 'The caller may not do this.';
    super(status === 401 ? 'TENON_UNAUTHENTICATED' : 'TENON_FORBIDDEN', detail, { httpProblem: { status, detail } });
    this.status = status;
  }
}

/** @throws {AccessError} unless the rule admits the caller. */
export function checkAccess(rule: AccessRule, principal: Principal | undefined): void {
  if (rule === 'permitAll') return;
  // Signing in would not help.
  if (rule === 'denyAll') throw new AccessError(403);
  if (!principal) throw new AccessError(401);
  if (rule === 'authenticated') return;
  if (!rule.roles.some((role) => principal.groups.includes(role))) throw new AccessError(403);
}

/** @throws {StartupError} if the rule needs a caller and nothing could ever supply one. */
export function requireAuthenticator(rule: AccessRule, where: string, authenticator: Authenticator | undefined): void {
  if (authenticator || rule === 'permitAll' || rule === 'denyAll') return;
  const message =
    'It needs a caller, but nothing authenticates. Add jwt() to the modules; without an app, pass "auth".';
  throw new StartupError([{ code: 'TENON_NO_AUTHENTICATOR', where, message }]);
}

/** @throws {StartupError} if an `auth` option holds something else, such as the promise of an authenticator. */
export function requireSoundAuth(auth: Authenticator | undefined): void {
  if (!auth || (typeof auth.authenticate === 'function' && typeof auth.challenge === 'function')) return;
  const message = 'It is not an authenticator. If it comes from createVerifier(), await it.';
  throw new StartupError([{ code: 'TENON_NO_AUTHENTICATOR', where: 'auth', message }]);
}

/** The rule that the options `roles` and `access` state. @throws what `errorOf` makes, if it is malformed. */
export function declaredRuleOf(
  { roles, access }: { readonly roles?: readonly string[] | undefined; readonly access?: AccessRule | undefined },
  errorOf: (message: string) => Error,
): AccessRule | undefined {
  if (roles !== undefined && access !== undefined) {
    throw new TenonError('TENON_TWO_ACCESS_RULES', 'It has both "roles" and "access". Keep one.');
  }
  const rule = roles === undefined ? access : { roles };
  if (rule === undefined || rule === 'permitAll' || rule === 'denyAll' || rule === 'authenticated') return rule;
  if (Array.isArray(rule?.roles)) return rule;
  throw errorOf(
    'Its access rule is malformed: "roles" is a list, and "access" is permitAll, denyAll or authenticated.',
  );
}

const ACCESS = 'tenon.access';

/** The interceptor behind `@RolesAllowed`, `@PermitAll` and `@DenyAll`. It judges the call context's principal. */
export function restrict(rule: AccessRule): Interceptor {
  return interceptor({
    name: ACCESS,
    priority: 1000,
    options: rule,
    bind(site) {
      onlyRuleIn(site.uses.map(({ definition }) => definition));
      if (site.app) requireAuthenticator(rule, site.name, site.app.get(Authenticator));
      if (rule === 'permitAll') return undefined;
      return (call) => {
        checkAccess(rule, currentContext().principal);
        return call.proceed();
      };
    },
  });
}

/** The rule that `restrict` put on a function, or on a method of `type` or else on that class. */
export function accessRuleOf(method: AnyFunction, type?: Class): AccessRule | undefined {
  return onlyRuleIn(type ? usesOf(type, method).map(({ definition }) => definition) : Uses.on(method));
}

function onlyRuleIn(definitions: readonly InterceptorDefinition[]): AccessRule | undefined {
  const rules = definitions.filter(({ name }) => name === ACCESS).map(({ options }) => options as AccessRule);
  if (new Set(rules.map((rule) => JSON.stringify(rule))).size <= 1) return rules[0];
  throw new TenonError('TENON_TWO_ACCESS_RULES', 'It has two different access rules. Keep one.');
}
