import { FaultToleranceError } from '../errors.js';
import type { Policy, SettingsOf } from '../policy/policy.js';
import type { Reporter } from '../reporter.js';
import type { Budget } from '../state/budget.js';
import type { Call, Done, Step, Strategy } from '../strategy.js';
import { type Deadline, Deadlines, type Expiring } from '../time/deadlines.js';
import { captureContext, resume } from '../time/resume.js';
import type { Scope } from '../time/scope.js';

/** What all hedged calls under one policy have in common. */
interface Plan {
  readonly reporter: Reporter;
  readonly delays: Deadlines;
  readonly delay: number;
  readonly maxHedges: number;
  readonly budget: Budget | undefined;
  readonly next: Step;
}

export function hedgeStrategy(reporter: Reporter): Strategy<Policy> {
  const delays = new Deadlines();
  return ({ Hedge, Retry }, next) => {
    const { delay, maxHedges, budget: own } = Hedge as SettingsOf<'Hedge'>;
    const plan: Plan = { reporter, delays, delay, maxHedges, budget: own ?? Retry?.budget ?? undefined, next };
    // Retry pays into its own budget.
    const unpaid = own === Retry?.budget ? undefined : own;
    return (call, scope, attempt, done) => {
      if (attempt === 1) unpaid?.deposit(call.now);
      new Race(plan, call, scope, done).start(attempt);
    };
  };
}

/** An attempt and its hedges. It is over when none of them is in `#running`. */
class Race implements Expiring {
  readonly #plan: Plan;
  readonly #call: Call;
  readonly #outer: Scope;
  readonly #done: Done;
  readonly #context = captureContext();
  readonly #running = new Set<Scope>();
  /** The one attempt that may commit, once any has asked. */
  #committer: Scope | undefined;
  #hedges = 0;
  #timer: Deadline | undefined;

  constructor(plan: Plan, call: Call, outer: Scope, done: Done) {
    this.#plan = plan;
    this.#call = call;
    this.#outer = outer;
    this.#done = done;
  }

  start(attempt: number): void {
    const { delays, delay, maxHedges, next } = this.#plan;
    const scope = this.#outer.child();
    scope.beforeCommit = () => this.#admitCommit(scope);
    this.#running.add(scope);
    if (this.#hedges < maxHedges) {
      this.#timer = delays.add(this.#call.now + delay, this);
    }
    next(this.#call, scope, attempt, (failed, outcome) => {
      scope.close();
      if (!this.#running.delete(scope) || (failed && this.#running.size > 0)) return;
      delays.remove(this.#timer);
      this.#cancelLosers();
      this.#done(failed, outcome);
    });
  }

  expire(): void {
    resume(this.#context, () => this.#hedge());
  }

  #hedge(): void {
    const { reporter, budget } = this.#plan;
    this.#outer.checkDeadline(performance.now());
    if (this.#running.size === 0 || this.#committer || this.#outer.aborted) return;
    if (this.#call.requests?.areRepeatable === false) return;
    if (budget && !budget.withdraw()) return void reporter.emit('ft.rejected', { policy: 'RetryBudget' });
    this.#hedges++;
    const attempt = ++this.#call.attempts;
    reporter.emit('ft.hedge', { attempt });
    this.#call.now = performance.now();
    this.start(attempt);
  }

  /** A commit cannot be taken back, so the first attempt to send one has won, however it ends. */
  #admitCommit(scope: Scope): void {
    this.#committer ??= scope;
    if (this.#committer !== scope) throw this.#lost();
    this.#cancelLosers();
  }

  #cancelLosers(): void {
    for (const loser of this.#running) {
      if (loser === this.#committer) continue;
      this.#running.delete(loser);
      loser.abort({ reason: this.#lost(), cancelled: true });
    }
  }

  #lost(): FaultToleranceError {
    const { method } = this.#plan.reporter;
    const message = `Another attempt of ${method} answered first, so this one is no longer needed.`;
    return new FaultToleranceError('TENON_FT_HEDGE_LOST', method, message);
  }
}
