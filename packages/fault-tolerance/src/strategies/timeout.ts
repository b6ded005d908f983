import type { SettingsOf } from '../policy/policy.js';
import type { Reporter } from '../reporter.js';
import type { Step, Strategy } from '../strategy.js';
import { Deadlines } from '../time/deadlines.js';
import type { TimeLimit } from '../time/scope.js';

/** What stands in the place of a Timeout where there is none: the caller still need not wait after an abort. */
export function untimed(reporter: Reporter, next: Step): Step {
  return (call, scope, attempt, done) => {
    if (!scope.abortable) return next(call, scope, attempt, done);
    const settle = scope.race(call, (failed, outcome) => {
      if (scope.isTimeout(outcome)) reporter.emit('ft.timeout', { error: outcome });
      done(failed, outcome);
    });
    next(call, scope, attempt, settle);
  };
}

export function timeoutStrategy(reporter: Reporter): Strategy<SettingsOf<'Timeout'>> {
  const calls = reporter.counters('ft.timeout.calls.total', 'Attempts under Timeout', 'timedOut', ['true', 'false']);
  const duration = reporter.stopwatch('ft.timeout.executionDuration', 'Time that attempts under Timeout took');
  const deadlines = new Deadlines();

  return ({ value: limitMs }, next) => {
    if (limitMs === 0) return untimed(reporter, next);
    const limit: TimeLimit = { method: reporter.method, deadlines, limitMs };
    return (call, outer, attempt, done) => {
      const start = call.now;
      const scope = outer.child();
      scope.shorten(start + limitMs, limit);
      const settle = scope.race(call, (failed, outcome) => {
        scope.close();
        duration?.since(start);
        (scope.isTimeout(outcome) ? calls.true : calls.false).inc();
        if (scope.isTimeout(outcome)) reporter.emit('ft.timeout', { error: outcome });
        done(failed, outcome);
      });
      next(call, scope, attempt, settle);
    };
  };
}
