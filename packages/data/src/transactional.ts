import { ContextDemand, type Interceptor, InterceptorPriorities, interceptor, TenonError } from '@tenon/core';
import { DEFAULT_NAME, sourcesOf } from './app-sources.js';
import type { SomeDataSource } from './data-source.js';
import { checkTransactionOptions, type TransactionOptions, transact } from './scope.js';

/** How `@Transactional` begins its transaction. A nested transaction keeps the options of the outermost one. */
export interface TransactionalOptions extends Omit<TransactionOptions, 'signal'> {
  /** A data source, or its name in the app. Outside an app, a name stands for the one that the method uses. */
  source?: string | SomeDataSource | undefined;
}

const written = new WeakMap<object, TransactionalOptions>();

/** The options of the outermost `@Transactional` among these, if there is one. */
export const transactionalAmong = (interceptors: readonly object[]): TransactionalOptions | undefined =>
  interceptors.map((definition) => written.get(definition)).find(Boolean);

/**
 * Runs an async method in a transaction, which commits when the method returns and rolls back when it throws. Under
 * `@Retry`, each attempt is a new transaction. On a class it covers every method, and each then returns a promise.
 *
 * @example
 * class Bank {
 *   \@Transactional()
 *   async transfer(from: string, to: string, amount: number) {}
 * }
 * const transfer = intercept(moveMoney, Transactional());
 */
export function Transactional(
  options: TransactionalOptions = {},
): Interceptor<(...args: never[]) => PromiseLike<unknown>> {
  if (typeof options !== 'object') {
    throw new TenonError('TENON_BAD_DECORATOR', 'Write @Transactional(), or @Transactional({ source }).');
  }
  const { source = DEFAULT_NAME, ...settings } = options;
  const transactional = interceptor({
    name: 'Transactional',
    priority: InterceptorPriorities.transaction,
    options: settings,
    bind({ app }) {
      checkTransactionOptions(settings);
      // For the request's signal and deadline.
      if (app) app.get(ContextDemand).wanted = true;
      const target = typeof source === 'string' ? app && sourcesOf(app).dataSource(source) : source;
      if (target) return (call) => target.transaction(() => call.proceed(), settings);
      return (call) => transact(undefined, () => call.proceed(), settings);
    },
  });
  written.set(transactional.definition, options);
  return transactional;
}
