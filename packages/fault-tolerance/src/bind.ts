/*
 * How decorators reach a pipeline. To core, each policy is an interceptor of its own, but policies must nest in one
 * order however they were written. So core calls `bind` once for each of them, and only the first answers:
 *
 * 1. It gathers all policies of the site into a `Target`.
 * 2. The app's `Engines` give the target's `Engine`, which resolves the policies against the settings, builds the
 *    pipeline (`strategy.ts`), and builds it anew when a setting changes. Breakers, slots and limits live in a
 *    `PolicyState`, so they outlast that, and a guard shares its state with each method that applies it.
 * 3. Each call of the method goes to `engine.run`, by `method-call.ts`. A guard calls the same from `guard.ts`.
 */
import {
  type Around,
  createApp,
  type Interceptor,
  InterceptorPriorities,
  type InterceptorUse,
  interceptor,
  type Marker,
  marker,
  type Site,
} from '@tenon/core';
import { acceptingDraft, lineageOf, nameOf } from '@tenon/core/support';
import type { Engine } from './engine.js';
import { AppEngines } from './engines.js';
import { FaultToleranceDefinitionError } from './errors.js';
import { withHttpParts } from './http/parts.js';
import { guardOncePromising, loggerAt } from './maybe-promising.js';
import { runMethod, runMethodOnce } from './method-call.js';
import { type Declaration, type PolicyName, RETRY_PARTS } from './policy/policy.js';

/** The policies written on a class. A site does not show those that its method has replaced. */
const Written: Marker<string> = marker();

export function declare(name: PolicyName | 'ApplyGuard', options: unknown): Interceptor {
  const intercepting = interceptor({ name, priority: InterceptorPriorities.faultTolerance, options, bind });
  function apply(...args: unknown[]): unknown {
    Reflect.apply(Written.mark(name), undefined, args);
    return Reflect.apply(intercepting, undefined, args);
  }
  return Object.assign(acceptingDraft(apply), { definition: intercepting.definition }) as Interceptor;
}

function bind(site: Site, use: InterceptorUse): Around | undefined {
  const all = site.uses.filter(({ definition }) => definition.bind === bind);
  if (use !== all[0]) return undefined;
  const inForce = usesInForce(site, all);
  const own = inForce.filter(({ level }) => level === 'method');
  if (site.isAsync || own.length === inForce.length) return inForce.length > 0 ? guard(site, inForce) : undefined;
  // The method is not `async`, and the class's policies are for it only if it gives a promise.
  if (own.length > 0) return unlessInvalid(site, () => guard(site, inForce)) ?? guard(site, own);
  return guardOncePromising(site, () => unlessInvalid(site, () => engineOf(site, inForce)));
}

function guard(site: Site, uses: readonly InterceptorUse[]): Around {
  const engine = engineOf(site, uses);
  const classHasPolicies = site.type && lineageOf(site.type).some((type) => Written.on(type).length > 0);
  return classHasPolicies ? (call) => runMethodOnce(engine, call) : (call) => runMethod(engine, call);
}

function engineOf(site: Site, uses: readonly InterceptorUse[]): Engine {
  const applied = uses.find(({ definition }) => definition.name === 'ApplyGuard');
  const others = uses.filter((other) => other !== applied);
  const rivals = others.map(({ definition }) => definition.name).filter((name) => name !== 'Fallback');
  if (applied && rivals.length > 0) {
    const message = `ApplyGuard cannot be combined with ${rivals.join(', ')}. Put all but a Fallback into one guard.`;
    throw new FaultToleranceDefinitionError(site.name, [message]);
  }
  const written = others.map(({ definition, level, declaredBy }): Declaration => {
    return { policy: definition.name as PolicyName, options: definition.options, level, declaredBy };
  });
  const declarations = withHttpParts(written);
  const target = { name: site.name, method: site.method, prototype: site.type?.prototype, declarations };
  // Outside an app, each port gives its default.
  const engines = (site.app ?? createApp()).get(AppEngines);
  const engine = engines.of(target, applied && { guard: applied.definition.options, level: applied.level });
  if (site.app) engines.hear(engine.state);
  return engine;
}

/** For a method that is not `async`. Such a method has always run without its class's policies, so it still may. */
function unlessInvalid<T>(site: Site, prepare: () => T): T | undefined {
  try {
    return prepare();
  } catch (err) {
    loggerAt(site).warn({ method: site.name, err }, 'A method runs without the policies of its class');
    return undefined;
  }
}

/** Core has dropped the class's policies that the method repeats. This drops those that are replaced in other ways. */
function usesInForce(site: Site, uses: readonly InterceptorUse[]): InterceptorUse[] {
  const named = (name: string): InterceptorUse | undefined => uses.find(({ definition }) => definition.name === name);
  const isCovered = named('ApplyGuard')?.level !== 'method';
  const retry = named('Retry') ?? named('HttpPolicy');

  function belongsToReplacedRetry({ definition, declaredBy }: InterceptorUse): boolean {
    if (!RETRY_PARTS.includes(definition.name as PolicyName)) return false;
    if (retry?.level === 'class' && retry.declaredBy === declaredBy) return false;
    const declarer = site.type && lineageOf(site.type).find((type) => nameOf(type) === declaredBy);
    return declarer !== undefined && Written.on(declarer).some((name) => name === 'Retry' || name === 'HttpPolicy');
  }

  return uses.filter((use) => use.level === 'method' || (isCovered && !belongsToReplacedRetry(use)));
}
