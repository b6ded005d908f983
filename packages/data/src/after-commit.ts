import {
  type CallContext,
  currentContext,
  detached,
  type Logger,
  type RunningTransaction,
  withContext,
} from '@tenon/core';
import { adaptLogger, requireKnownOptions } from '@tenon/core/support';
import { badOption, refuseOption } from './errors.js';

/** When work that waits for a commit runs. */
export interface AfterCommitOptions {
  /** Also run it if the database did not answer the commit. That suits work which is harmless after a rollback. */
  readonly evenIfUnknown?: boolean;
}

type Outcome = 'committed' | 'unknown' | 'rolled back';

interface Hook {
  readonly work: () => unknown;
  readonly evenIfUnknown: boolean;
}

/** @returns a promise, which never rejects, if the work goes on. */
function runLogging(work: () => unknown, logger: Logger | undefined): Promise<void> | undefined {
  const log = (err: unknown): undefined =>
    void adaptLogger(logger).error({ err }, 'Work that waited for a commit failed');
  try {
    const result = work();
    return result === undefined ? undefined : Promise.resolve(result).then(() => {}, log);
  } catch (error) {
    return log(error);
  }
}

/** A transaction as other packages see it in the call context. */
export class CommitHooks implements RunningTransaction {
  /** That of the transaction's caller, which does not have the transaction. */
  readonly #outside: CallContext = currentContext();
  readonly #loggerOf: () => Logger | undefined;
  readonly #waiting: Hook[] = [];
  #outcome: Outcome | undefined;

  constructor(loggerOf: () => Logger | undefined) {
    this.#loggerOf = loggerOf;
  }

  get isOpen(): boolean {
    return this.#outcome === undefined;
  }

  get hasCommitted(): boolean {
    return this.#outcome === 'committed';
  }

  get hasWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  afterCommit(work: () => unknown, { evenIfUnknown = false }: AfterCommitOptions = {}): void {
    if (this.isOpen) this.#waiting.push({ work, evenIfUnknown });
    else void this.#run({ work, evenIfUnknown });
  }

  noteOutcome(outcome: Outcome): void {
    this.#outcome ??= outcome;
  }

  /** One after the other. It never rejects. */
  async runWaiting(): Promise<void> {
    for (const hook of this.#waiting.splice(0)) {
      const running = this.#run(hook);
      if (running) await running;
    }
  }

  #run({ work, evenIfUnknown }: Hook): Promise<void> | undefined {
    if (this.#outcome !== 'committed' && !(this.#outcome === 'unknown' && evenIfUnknown)) return undefined;
    // The commit stands even if its caller has given up since, so what follows from it must not be given up.
    const context = { ...this.#outside, limit: undefined, request: undefined, attempt: undefined };
    return detached(() => withContext(context, () => runLogging(work, this.#loggerOf())));
  }
}

/**
 * Runs `work` once the current transaction has committed, outside it, and before its caller goes on. After a rollback
 * it does not run. With no transaction it runs at once. A failure of `work` is logged, and undoes nothing.
 *
 * @returns a promise that never rejects. It waits for `work` only if there is no transaction.
 * @example
 * await transaction(async () => {
 *   await db.insertInto('tag').values({ name }).execute();
 *   afterCommit(() => tags.invalidate('all'));
 * });
 */
export function afterCommit(work: () => unknown, options: AfterCommitOptions = {}): Promise<void> {
  if (typeof work !== 'function') refuseOption('afterCommit takes a function, as in afterCommit(() => notify()).');
  requireKnownOptions(options, ['evenIfUnknown'], badOption);
  const { transaction } = currentContext();
  return Promise.resolve(transaction ? transaction.afterCommit(work, options) : runLogging(work, undefined));
}
