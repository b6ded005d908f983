import { currentContext, TenonError, withContext } from '@tenon/core';
import { requireKnownOptions } from '@tenon/core/support';
import { Caller } from './caller.js';
import { ISOLATIONS } from './drivers/driver.js';
import { badOption, refuseOption } from './errors.js';
import { type Pool, Transaction } from './transaction.js';

/** How a transaction begins, and what aborts it. A nested transaction keeps the isolation of the outermost one. */
export interface TransactionOptions {
  /** For PostgreSQL, whose default is `read committed`. SQLite is always serializable. */
  isolation?: 'read committed' | 'repeatable read' | 'serializable' | undefined;
  /** Has the database refuse writes. A nested transaction takes this from the outermost. */
  readOnly?: boolean | undefined;
  /** Rolls back when it aborts, as does the signal of the call context. */
  signal?: AbortSignal | undefined;
}

/** A transaction in the call context. */
interface Scope {
  readonly transaction: Transaction;
  /** Whether no data source was named, so that any that is used must be the transaction's. */
  readonly isOpenEnded: boolean;
}

/** The key of the scopes in the call context. */
const SCOPES = {};

const currentScopes = (): readonly Scope[] => (currentContext().values?.get(SCOPES) as Scope[] | undefined) ?? [];

function scopeOf(pool: Pool): Scope | undefined {
  const scopes = currentScopes();
  const scope = scopes.find(({ transaction }) => transaction.pool === pool) ?? scopes.find((it) => it.isOpenEnded);
  if (!scope) return undefined;
  scope.transaction.pool ??= pool;
  if (scope.transaction.pool === pool) return scope;
  const message = 'Outside an app, @Transactional cannot tell which of two data sources is meant. Pass it as "source".';
  throw new TenonError('TENON_DATA_NO_SOURCE', message);
}

export const currentTransaction = (pool: Pool): Transaction | undefined => scopeOf(pool)?.transaction;

export function checkTransactionOptions(options: TransactionOptions): void {
  requireKnownOptions(options, ['isolation', 'readOnly', 'signal'], badOption);
  if (options.isolation !== undefined && !ISOLATIONS.includes(options.isolation)) {
    refuseOption(`"isolation" must be one of: ${ISOLATIONS.join(', ')}.`);
  }
}

/** Runs `work` in the current transaction of `pool`, or in a new one. */
export async function transact<T>(
  pool: Pool | undefined,
  work: () => T,
  options: TransactionOptions,
): Promise<Awaited<T>> {
  checkTransactionOptions(options);
  const caller = new Caller('transaction', options.signal);
  const outer = (pool ? scopeOf(pool) : currentScopes().at(-1))?.transaction;
  const transaction = outer ?? new Transaction(pool, options, caller);
  const values = new Map<object, unknown>().set(SCOPES, [...currentScopes(), { transaction, isOpenEnded: !pool }]);
  if (outer) {
    outer.admit(options);
    outer.joined++;
  }
  let result: Awaited<T>;
  try {
    result = await untilGivenUp(caller, () => withContext({ values, transaction: transaction.hooks }, work));
    const running = outer ? undefined : settle(transaction);
    if (running) await untilGivenUp(caller, () => running);
  } catch (error) {
    await transaction.rollback(error);
    throw error;
  } finally {
    if (outer) outer.joined--;
  }
  if (outer) return result;
  try {
    await transaction.commit();
  } finally {
    if (transaction.hooks.hasWaiting) await transaction.hooks.runWaiting();
  }
  return result;
}

function settle(transaction: Transaction): Promise<void> | undefined {
  // To commit now would keep half of the nested call's work.
  if (transaction.joined > 0) {
    throw new TenonError('TENON_DATA_ROLLED_BACK', 'A nested transaction was still running at the end. Await it.');
  }
  return transaction.settle();
}

/** Does not wait for work that ignores an abort, so that its locks are freed at once. */
function untilGivenUp<T>(caller: Caller, work: () => T): Promise<Awaited<T>> {
  return new Promise((resolve, reject) => {
    let isGivenUp = false;
    const stopListening = caller.onAbort((reason) => {
      isGivenUp = true;
      reject(reason);
    });
    const ending =
      <Outcome>(end: (outcome: Outcome) => void) =>
      (outcome: Outcome): void => {
        stopListening();
        end(outcome);
      };
    try {
      if (isGivenUp) stopListening();
      else Promise.resolve(work()).then(ending(resolve), ending(reject));
    } catch (error) {
      ending(reject)(error);
    }
  });
}
