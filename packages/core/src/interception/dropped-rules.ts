import { Logger } from '../context/logger.js';
import type { App } from '../module/module.js';
import { type Class, nameOf } from '../module/token.js';
import { type InterceptorDefinition, Uses } from './chain.js';
import { type AnyFunction, lineageOf, methodsOf, ownMethodsOf } from './marks.js';

/** The name of the interceptor behind the access rules. */
export const ACCESS = 'tenon.access';

const ruleOn = (target: Class | AnyFunction): InterceptorDefinition | undefined =>
  Uses.on(target).find(({ name }) => name === ACCESS);

const restricts = (rule: InterceptorDefinition | undefined): boolean =>
  rule !== undefined && rule.options !== 'permitAll';

/** As in Jakarta, an override does not inherit the rule of a method. Where that leaves it open, the app says so. */
export function warnOfDroppedRules(app: App, type: Class): void {
  const lineage = lineageOf(type);
  if (lineage.length === 1 || ruleOn(type) || restricts(lineage.map(ruleOn).find(Boolean))) return;
  const methods = methodsOf(type);
  const inherited = lineage.slice(1).flatMap((ancestor) => ownMethodsOf(ancestor.prototype));
  for (const name of new Set(inherited.filter(([, method]) => restricts(ruleOn(method))).map(([name]) => name))) {
    if (ruleOn(methods.get(name) as AnyFunction)) continue;
    const method = `${nameOf(type)}.${name}`;
    const fix = 'Repeat the rule, or write @PermitAll().';
    app.get(Logger).warn({ method }, `${method} overrides a method with an access rule, and has none itself. ${fix}`);
  }
}
