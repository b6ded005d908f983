import { Priorities } from '@tenon/core';
import { isThenable } from '@tenon/core/support';
import type { Exchange } from './exchange.js';

/** Work that is done already gives no promise, so a request that needs no waiting is answered in the same turn. */
export type Pending = Promise<void> | undefined;
export type Step = (exchange: Exchange) => Pending;
/** A stretch of a request's way. Given what comes after it, it makes the step that runs it. */
export type Phase = (next: Step) => Step;
export type Awaitable<T> = T | PromiseLike<T>;

export function andThen<T>(value: Awaitable<T>, next: (value: T) => Pending): Pending {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Joins the phases that are present, so that they run from first to last and then `last`. */
export function inOrder(phases: readonly (Phase | false | undefined)[], last: Step): Step {
  return phases.reduceRight<Step>((next, phase) => (phase ? phase(next) : next), last);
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
  return items.toSorted((a, b) => (a?.priority ?? Priorities.user) - (b?.priority ?? Priorities.user));
}
