// A policy's parameters have a table of their own, which knows units and levels. This gives their keys the usual form.
import { keyTable } from '@tenon/core/support';
import { parametersOf } from '../../../../packages/fault-tolerance/src/policy/keys.js';
import { POLICY_NAMES, type PolicyName } from '../../../../packages/fault-tolerance/src/policy/policy.js';

const row = (key: string, about: string, shownDefault = '') => [key, { type: String, about, shownDefault }] as const;

function shown(value: unknown) {
  if (Array.isArray(value)) return 'Nothing';
  return value === 'everything' ? 'Everything' : value === null ? '' : `\`${value}\``;
}

/** What each parameter that has a key means. */
const ABOUT: Record<string, string> = {
  'Fallback/fallbackMethod': 'The name of the method that gives the result when the guarded method has failed.',
  'Fallback/applyOn': 'The error classes that lead to the fallback.',
  'Fallback/skipOn': 'The error classes that reach the caller, even if `applyOn` matches them.',
  'Retry/maxRetries': 'How many attempts may follow the first. -1 means no limit.',
  'Retry/delay': 'How long to wait before each retry.',
  'Retry/jitter': 'Each wait before a retry is made shorter or longer by a random time up to this.',
  'Retry/maxDuration': 'No retry starts later than this after the first attempt. 0 means no limit.',
  'Retry/retryOn': 'The error classes that are retried.',
  'Retry/abortOn': 'The error classes that are never retried, even if `retryOn` matches them.',
  'ExponentialBackoff/factor': 'What each wait before a retry is multiplied by to give the next. It is 1 or more.',
  'ExponentialBackoff/maxDelay': 'The longest wait before a retry. 0 means no cap.',
  'FibonacciBackoff/maxDelay': 'The longest wait before a retry. 0 means no cap.',
  'BeforeRetry/methodName': 'The name of the method that runs before each retry, and gets the last error.',
  'Hedge/delay': 'How long to wait for a result before another attempt starts beside the first.',
  'Hedge/maxHedges': 'How many further attempts may start beside the first.',
  'CircuitBreaker/requestVolumeThreshold':
    'How many of the latest outcomes the breaker judges. It never opens before it has that many.',
  'CircuitBreaker/failureRatio': 'The share of failures, from 0 to 1, at which the breaker opens.',
  'CircuitBreaker/delay': 'How long the breaker stays open before it lets trial calls through.',
  'CircuitBreaker/successThreshold': 'How many trial calls must succeed to close the breaker.',
  'CircuitBreaker/failOn': 'The error classes that the breaker counts as failures.',
  'CircuitBreaker/skipOn': 'The error classes that the breaker counts as successes, even if `failOn` matches them.',
  'RateLimit/value': 'How many calls may start in each window.',
  'RateLimit/window': 'The length of the window in which calls are counted. A bare number in this key is seconds.',
  'RateLimit/minSpacing': 'The least time between two calls. A bare number in this key is seconds.',
  'RateLimit/type':
    '`FIXED` counts calls in back-to-back windows, `ROLLING` counts them in a sliding window, and `SMOOTH` is a token bucket.',
  'Timeout/value': 'How long each attempt may take. 0 means no limit.',
  'Bulkhead/value': 'How many calls may run at once. With `max`, this is only the first limit.',
  'Bulkhead/waitingTaskQueue': 'How many more calls may wait for their turn.',
  'Bulkhead/min': 'The lowest limit of an adaptive bulkhead, which is 1 unless this is set. It needs `max`.',
  'Bulkhead/max': 'Makes the bulkhead adapt its limit to the latency of the work, up to this many calls.',
};

function aboutOf(key: string) {
  if (!ABOUT[key]) throw new Error(`Say in ABOUT what ${key} means.`);
  return ABOUT[key];
}

function rowsOf(policy: PolicyName) {
  // Its parts have keys, and it has none.
  if (policy === 'HttpPolicy') return [];
  const parameters = parametersOf(policy).filter(([, { fromText }]) => fromText);
  return [
    row(`${policy}/enabled`, `\`false\` switches ${policy} off.`, '`true`'),
    ...parameters.flatMap(([name, { byDefault, unitKey }]) => [
      row(`${policy}/${name}`, aboutOf(`${policy}/${name}`), shown(unitKey ? `${byDefault}ms` : byDefault)),
      ...(unitKey
        ? [row(`${policy}/${unitKey}`, `The unit of a bare number in \`${policy}/${name}\`, such as \`SECONDS\`.`)]
        : []),
    ]),
  ];
}

export const POLICIES = keyTable(
  '',
  Object.fromEntries([
    ...POLICY_NAMES.flatMap(rowsOf),
    row(
      'smallrye.faulttolerance.<owner>.<policy>.<parameter>',
      'Each key of a policy has [a second spelling](docs/keys.md#smallryes-spelling), which Quarkus services use.',
    ),
  ]),
);
