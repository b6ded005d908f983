import { isThenable } from '@tenon/core/support';
import type { Exchange } from './exchange.js';

/** Work that is done already gives no promise, so a request that needs no waiting is answered in the same turn. */
export type Pending = Promise<void> | undefined;
export type Step = (exchange: Exchange) => Pending;
export type Awaitable<T> = T | PromiseLike<T>;

export const DEFAULT_PRIORITY = 5000;

export function andThen<T>(value: Awaitable<T>, next: (value: T) => Pending): Pending {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Runs the steps in order, until one of them gives the exchange its reply. */
export function runSteps(steps: readonly Step[], exchange: Exchange, from = 0): Pending {
  for (let index = from; index < steps.length && !exchange.reply; index++) {
    const pending = (steps[index] as Step)(exchange);
    if (pending) return index + 1 < steps.length ? pending.then(() => runSteps(steps, exchange, index + 1)) : pending;
  }
  return undefined;
}

/** Lowest number first, and ties in the given order. */
export function byPriority<T extends { readonly priority?: number | undefined }>(items: readonly T[]): T[] {
  return items.toSorted((a, b) => (a?.priority ?? DEFAULT_PRIORITY) - (b?.priority ?? DEFAULT_PRIORITY));
}
