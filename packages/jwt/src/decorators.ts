import { type AccessRule, type AnyFunction, type Interceptor, TenonError } from '@tenon/core';
import { accessRuleOf, restrict } from '@tenon/core/support';
import { refuseOption } from './errors.js';

export function rolesRule(roles: readonly string[]): AccessRule {
  if (!roles.every((role) => typeof role === 'string')) refuseOption("Give each role as a string: ('admin', 'owner').");
  return { roles };
}

/**
 * Admits a caller who has any one of the roles. With none listed, it admits nobody. Over HTTP, a request without a
 * token gets 401, and one without the role 403. A rule on a method replaces that of its class.
 *
 * @example
 * class Payroll {
 *   \@RolesAllowed('admin', 'accountant')
 *   approve(id: string) {}
 * }
 */
export function RolesAllowed(...roles: string[]): Interceptor {
  return guardWith(rolesRule(roles));
}

/** Admits any caller with a valid token. */
export function Authenticated(...none: []): Interceptor {
  return guardWith(plainRule('Authenticated', 'authenticated', none));
}

/** Admits everyone. On a method, it lifts the rule of the class. */
export function PermitAll(...none: []): Interceptor {
  return guardWith(plainRule('PermitAll', 'permitAll', none));
}

/** Admits nobody. Over HTTP the answer is 403, with or without a token. */
export function DenyAll(...none: []): Interceptor {
  return guardWith(plainRule('DenyAll', 'denyAll', none));
}

/** In plain JavaScript, nothing else would notice `@DenyAll` without its parentheses. */
export function plainRule(name: string, rule: AccessRule, given: readonly unknown[]): AccessRule {
  if (given.length > 0) refuseOption(`Write ${name}(), with parentheses and no arguments.`);
  return rule;
}

/** A second rule is refused where it is written: with no app, nothing else looks before the first call. */
function guardWith(rule: AccessRule): Interceptor {
  const guard = restrict(rule);
  function apply(...args: [target: AnyFunction, context?: unknown, descriptor?: PropertyDescriptor]): unknown {
    const subject: AnyFunction = args[2]?.value ?? args[0];
    const rival = accessRuleOf(subject);
    if (rival && JSON.stringify(rival) !== JSON.stringify(rule)) {
      throw new TenonError('TENON_TWO_ACCESS_RULES', `${subject.name} has two different access rules. Keep one.`);
    }
    return Reflect.apply(guard, undefined, args);
  }
  return Object.assign(apply as unknown as Interceptor, { definition: guard.definition });
}
