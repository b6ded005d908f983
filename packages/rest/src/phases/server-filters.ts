import type { ServerFilter } from '@tenon/core';
import type { Exchange } from '../exchange.js';
import type { Fail } from '../response/failures.js';
import { byPriority, type Pending, type Phase } from '../steps.js';

/** Puts the filters of other modules around the phases that follow, which must never fail. */
export function observeBy(filters: readonly ServerFilter[], fail: Fail): Phase | undefined {
  if (filters.length === 0) return undefined;
  const recover = async (exchange: Exchange, error: unknown): Promise<void> => {
    await fail(exchange, error);
    await closedAfter(undefined, exchange);
  };
  return (work) =>
    byPriority(filters).reduceRight<(exchange: Exchange) => Promise<void>>(
      (inner, filter) => (exchange) => {
        let passed: Promise<void> | undefined;
        try {
          const result = filter.around(exchange, () => {
            passed = inner(exchange);
            return passed;
          });
          // Inside a call context each promise is costly, and one that is only handed on cannot reject.
          return passed && result === passed
            ? passed
            : Promise.resolve(result).catch((error) => recover(exchange, error));
        } catch (error) {
          return recover(exchange, error);
        }
      },
      (exchange) => closedAfter(work(exchange), exchange),
    );
}

/** Resolves once the work has settled and the response has closed. */
export function closedAfter(pending: Pending, exchange: Exchange): Promise<void> {
  return new Promise((resolve) =>
    pending ? pending.then(() => exchange.onClose(resolve)) : exchange.onClose(resolve),
  );
}
