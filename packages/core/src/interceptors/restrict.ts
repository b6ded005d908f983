import { currentContext } from '../context/call-context.js';
import { type AccessRule, checkAccess } from '../contract/access.js';
import { TenonError } from '../errors.js';
import { type InterceptorDefinition, Uses } from '../interception/chain.js';
import { usesOf } from '../interception/dispatch.js';
import { ACCESS } from '../interception/dropped-rules.js';
import type { AnyFunction } from '../interception/marks.js';
import { coveringSubclasses } from '../interception/subclasses.js';
import type { Class } from '../module/token.js';
import { Authenticator, requireAuthenticator } from '../ports/authenticator.js';
import { type Interceptor, interceptorOf } from './interceptor.js';
import { InterceptorPriorities } from './priorities.js';

/** The interceptor behind `@RolesAllowed`, `@PermitAll` and `@DenyAll`. It judges the call context's principal. */
export function restrict(rule: AccessRule): Interceptor {
  const definition: InterceptorDefinition = {
    name: ACCESS,
    priority: InterceptorPriorities.access,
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
  };
  return interceptorOf(definition, coveringSubclasses);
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
