import { CircuitBreakerOpenError } from '../errors.js';
import { selects } from '../policy/parameters.js';
import type { SettingsOf } from '../policy/policy.js';
import { NANOS_PER_MS, type Reporter } from '../reporter.js';
import type { Circuit } from '../state/circuit.js';
import type { Strategy } from '../strategy.js';

const STATE_TAGS = [
  ['CLOSED', 'closed'],
  ['OPEN', 'open'],
  ['HALF_OPEN', 'halfOpen'],
] as const;

export function circuitBreakerStrategy(reporter: Reporter, circuit: Circuit): Strategy<SettingsOf<'CircuitBreaker'>> {
  const results = ['success', 'failure', 'circuitBreakerOpen'] as const;
  const calls = reporter.counters('ft.circuitbreaker.calls.total', 'Attempts', 'circuitBreakerResult', results);
  const opened = reporter.counter('ft.circuitbreaker.opened.total', 'Moves from closed to open');
  for (const [state, tag] of STATE_TAGS) {
    const tags = { state: tag };
    const spent = (): number => circuit.msSpentIn(state) * NANOS_PER_MS;
    const isCurrent = (): number => Number(circuit.state === state);
    reporter.gauge('ft.circuitbreaker.state.total', 'Time spent in each state', spent, { tags, unit: 'nanoseconds' });
    reporter.gauge('ft.circuitbreaker.state.current', '1 for the present state, else 0', isCurrent, { tags });
  }

  return ({ failOn, skipOn }, next) =>
    (call, scope, attempt, done) => {
      const period = circuit.admit();
      if (!period) {
        calls.circuitBreakerOpen.inc();
        reporter.emit('ft.rejected', { policy: 'CircuitBreaker' });
        return done(true, new CircuitBreakerOpenError(reporter.method, circuit.openForMs));
      }
      next(call, scope, attempt, (failed, outcome) => {
        const verdict = failed && failOn === 'everything' ? call.requests?.judge(outcome).verdict : undefined;
        if ((failed && scope.aborted?.cancelled) || verdict === 'none' || verdict === 'later') {
          circuit.withdraw(period);
        } else {
          const isFailure = failed && verdict !== 'answer' && selects(failOn, skipOn, outcome);
          (isFailure ? calls.failure : calls.success).inc();
          // Counted for the call that did it, so once, however many methods and replicas share the breaker.
          if (circuit.record(period, isFailure)) opened.inc();
        }
        done(failed, outcome);
      });
    };
}
