import { BACKOFFS, type Declaration, type PolicyName } from '../policy/policy.js';

/** What takes the place of MicroProfile's defaults under an `HttpPolicy`. */
export const HTTP_DEFAULTS: Partial<Record<PolicyName, Readonly<Record<string, unknown>>>> = {
  Retry: { maxRetries: 2, delay: 200, jitter: 150, maxDuration: 30_000 },
  // `maxDuration` bounds the waits already, and any cap would conflict with a shorter one.
  ExponentialBackoff: { maxDelay: 0 },
  FibonacciBackoff: { maxDelay: 0 },
  Timeout: { value: 10_000 },
};

/** Adds the parts of an `HttpPolicy` that are not written beside it, so that they take keys like any other policy. */
export function withHttpParts(written: readonly Declaration[]): readonly Declaration[] {
  const find = (name: PolicyName): Declaration | undefined => written.find(({ policy }) => policy === name);
  const http = find('HttpPolicy');
  if (!http) return written;
  const part = (policy: PolicyName, beside = http): Declaration => ({ ...beside, policy, options: undefined });
  const missing = (['Retry', 'CircuitBreaker', 'Timeout'] as const).filter((name) => !find(name));
  const backoff = BACKOFFS.some(find) ? [] : [part('ExponentialBackoff', find('Retry'))];
  return [...written, ...missing.map((name) => part(name)), ...backoff];
}
