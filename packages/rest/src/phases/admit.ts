import type { Fail } from '../response/failures.js';
import { busy, type Load } from '../server/load.js';
import type { Pending, Phase, Step } from '../steps.js';

/** Answers the requests that the listener has refused, and counts the others while they run. */
export function admit(load: Load, fail: Fail): Phase {
  const { limit, shedder } = load;
  const shed =
    shedder &&
    ((queue: string): Error => {
      shedder.count(queue);
      return busy();
    });
  return (next) => {
    const counted = limit < Infinity ? limitConcurrency(load, next) : next;
    return (exchange) => {
      const { arrival } = exchange;
      if (arrival?.refusal) return fail(exchange, arrival.refusal);
      if (arrival?.isProbe) return next(exchange);
      exchange.shed = shed;
      return counted(exchange);
    };
  };
}

function limitConcurrency(load: Load, next: Step): Step {
  const release = (): void => void load.running--;
  return (exchange) => {
    if (load.running >= load.limit) throw busy();
    load.running++;
    let pending: Pending;
    try {
      pending = next(exchange);
    } finally {
      if (!pending) exchange.onClose(release);
    }
    return pending?.finally(() => exchange.onClose(release));
  };
}
