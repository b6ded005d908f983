import { RateLimitError } from '../errors.js';
import type { SettingsOf } from '../policy/policy.js';
import type { Reporter } from '../reporter.js';
import type { PolicyState } from '../state/policy-state.js';
import { type Call, type Done, report, type Strategy } from '../strategy.js';
import type { Scope } from '../time/scope.js';

export function rateLimitStrategy(reporter: Reporter, state: PolicyState): Strategy<SettingsOf<'RateLimit'>> {
  const calls = reporter.counters('ft.ratelimit.calls.total', 'Attempts', 'rateLimitResult', ['permitted', 'rejected']);

  return (settings, next) => {
    const { limiter, shared } = state;
    const name = shared && state.nameOf('RateLimit');

    function decide(wait: number, call: Call, scope: Scope, attempt: number, done: Done): void {
      if (wait === 0) {
        calls.permitted.inc();
        next(call, scope, attempt, done);
      } else {
        calls.rejected.inc();
        reporter.emit('ft.rejected', { policy: 'RateLimit' });
        done(true, new RateLimitError(reporter.method, wait));
      }
    }

    if (!name)
      return (call, scope, attempt, done) => decide(limiter.take(settings, call.now), call, scope, attempt, done);

    return (call, scope, attempt, done) => {
      // The local limit notes every call, so that it can take over at any moment.
      const localWait = limiter.take(settings, call.now);
      const answer = shared.takePermit(name, settings);
      if (!answer) return decide(localWait, call, scope, attempt, done);
      const settle = scope.race(call, (aborted, outcome) => {
        call.now = performance.now();
        if (aborted) done(true, outcome);
        else decide((outcome as number | undefined) ?? localWait, call, scope, attempt, done);
      });
      report(answer, settle);
    };
  };
}
