import { randomUUID } from 'node:crypto';
import { currentContext, detached, type SpanFactory, withContext } from '@tenon/core';
import { onAbort, type PolicyAttempt } from '@tenon/core/support';
import type { Lease } from './lease.js';
import type { Reporter } from './reporter.js';
import type { JobRun, RunOutcome } from './types.js';

export interface RunPlan {
  readonly name: string;
  readonly scheduledAt: number;
  readonly isManual: boolean;
  readonly lease: Lease | undefined;
  readonly reporter: Reporter;
  readonly spans: SpanFactory | undefined;
  call(run: JobRun): unknown;
}

export interface Ending {
  readonly outcome: RunOutcome;
  readonly error?: unknown;
}

/** One run of a job, in a context and a trace of its own. */
export class Run {
  readonly #plan: RunPlan;
  readonly #id = randomUUID();
  readonly #controller = new AbortController();

  constructor(plan: RunPlan) {
    this.#plan = plan;
  }

  get signal(): AbortSignal {
    this.#plan.lease?.check();
    return this.#controller.signal;
  }

  abort(reason: unknown): void {
    this.#controller.abort(reason);
  }

  /** Leaves a run that will not end to itself. */
  abandon(): void {
    this.#plan.lease?.abandon();
  }

  /** It never rejects. */
  perform(): Promise<Ending> {
    const limit = limitOf(this);
    // As the outermost attempt too, a transaction asks it directly, whatever policies lie between them.
    return detached(() => withContext({ requestId: this.#id, limit, attempt: limit }, () => this.#traced()));
  }

  async #traced(): Promise<Ending> {
    const { name, scheduledAt, isManual, spans } = this.#plan;
    if (!spans?.enabled) return this.#reported();
    const span = spans.start({
      name: `job ${name}`,
      kind: 'internal',
      parent: spans.extract({}),
      attributes: { 'job.name': name, 'job.scheduled_at': new Date(scheduledAt).toISOString(), 'job.manual': isManual },
    });
    const ending = await span.within(() => this.#reported());
    if (ending.outcome === 'succeeded') span.end();
    else span.fail(ending.error);
    return ending;
  }

  async #reported(): Promise<Ending> {
    const { scheduledAt, isManual, lease, reporter } = this.#plan;
    if (lease) onAbort(lease.lost, (reason) => this.abort(reason));
    const report = reporter.started(scheduledAt, isManual);
    const stopListening = onAbort(this.signal, report.aborted);
    const ending = await this.#called();
    stopListening?.();
    // Work that the run left behind is not cut off later.
    lease?.abandon();
    report.ended(ending);
    return ending;
  }

  async #called(): Promise<Ending> {
    const { name, scheduledAt, call } = this.#plan;
    const signalHere = (): AbortSignal => this.#signalHere();
    let ending: Ending = { outcome: 'succeeded' };
    try {
      await call({
        name,
        scheduledAt: new Date(scheduledAt),
        get signal() {
          return signalHere();
        },
      });
    } catch (error) {
      ending = { outcome: 'failed', error };
    }
    const { aborted, reason } = this.signal;
    return aborted ? { outcome: 'aborted', error: reason } : ending;
  }

  /** A `Timeout` around the job ends the run and frees the lease, so the work must hear of that too. */
  #signalHere(): AbortSignal {
    const own = this.signal;
    const { requestId, limit } = currentContext();
    const inner = requestId === this.#id ? limit?.signal : undefined;
    return inner && inner !== own ? AbortSignal.any([own, inner]) : own;
  }
}

/** Each look at it checks the lease. */
function limitOf(run: Run): PolicyAttempt {
  return {
    outer: undefined,
    get signal() {
      return run.signal;
    },
    onAbort: (listener) => onAbort(run.signal, listener),
    beginCommit() {
      run.signal.throwIfAborted();
      return () => {};
    },
  };
}
