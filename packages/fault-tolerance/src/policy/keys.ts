import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import type { Parameter } from './parameters.js';
import { type Declaration, PARAMETERS, POLICY_NAMES, type PolicyName, RETRY_PARTS, type Target } from './policy.js';

const SMALLRYE = 'smallrye.faulttolerance.';

export const SWITCHES = keyTable('', {
  nonFallback: {
    key: [`${SMALLRYE}enabled`, 'MP_Fault_Tolerance_NonFallback_Enabled'],
    type: parse.boolean,
    default: true,
    about: '`false` switches off all policies but Fallback, unless an `enabled` key says otherwise.',
  },
  metrics: {
    key: 'MP_Fault_Tolerance_Metrics_Enabled',
    type: parse.boolean,
    default: true,
    about: '`false` drops the metrics of all policies. It is read at start only.',
  },
  // A row of its own, since a bad value in either spelling fails the start.
  metricsAlias: {
    key: `${SMALLRYE}metrics.enabled`,
    type: parse.boolean,
    about: "SmallRye's spelling of `MP_Fault_Tolerance_Metrics_Enabled`, which it outranks.",
  },
});

const NON_FALLBACK_ENABLED = SWITCHES.keysOf('nonFallback');

/** The parameters whose SmallRye name is more than their own in kebab case. */
const RENAMED: Readonly<Record<string, string>> = { durationUnit: 'maxDurationUnit', jitterDelayUnit: 'jitterUnit' };

const join = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join('/');
const kebab = (name: string): string => name.replace(/\B[A-Z]/g, '-$&').toLowerCase();

/** Both spellings of the key at one level, the stronger first. An empty `owner` is the global level. */
function spellings(owner: string | undefined, policy: PolicyName, name: string): string[] {
  const alias = `${SMALLRYE}${owner ? `"${owner}"` : 'global'}.${kebab(policy)}.${kebab(RENAMED[name] ?? name)}`;
  return [alias, join(owner, policy, name)];
}

export function parametersOf(policy: PolicyName): [string, Parameter<unknown>][] {
  return Object.entries(PARAMETERS[policy]);
}

/** The keys that set a parameter, the strongest first. */
export function parameterKeys({ method }: Target, { policy, level, declaredBy }: Declaration, name: string): string[] {
  const owner = join(declaredBy, level === 'method' ? method : undefined);
  return [...spellings(owner, policy, name), ...spellings(undefined, policy, name)];
}

/** The keys that switch a policy on or off, the strongest first. */
export function enabledKeys({ method, isGuard }: Target, { policy, declaredBy }: Declaration): string[] {
  // Without it, a Retry beside it would go on, and repeat what is not safe to repeat.
  if (policy === 'HttpPolicy') return [];
  const owners = isGuard ? [declaredBy, undefined] : [join(declaredBy, method), declaredBy, undefined];
  const keys = owners.flatMap((owner) => spellings(owner, policy, 'enabled'));
  // The parts of a Retry go off with it, and come back with it.
  return policy === 'Fallback' || RETRY_PARTS.includes(policy) ? keys : [...keys, ...NON_FALLBACK_ENABLED];
}

/** Every key that bears on the target's policies. */
export function keysOf(target: Target): string[] {
  return target.declarations.flatMap((declaration) => [
    ...enabledKeys(target, declaration),
    ...parametersOf(declaration.policy)
      .flatMap(([name, { fromText, unitKey }]) => (fromText ? [name, unitKey ?? []].flat() : []))
      .flatMap((name) => parameterKeys(target, declaration, name)),
  ]);
}

export function looksLikePolicyKey(key: string): boolean {
  if (key.startsWith(SMALLRYE))
    return !NON_FALLBACK_ENABLED.includes(key) && !SWITCHES.keysOf('metricsAlias').includes(key);
  return POLICY_NAMES.includes(key.split('/').at(-2) as PolicyName);
}
