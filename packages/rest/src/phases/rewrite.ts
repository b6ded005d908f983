import { splitUrl } from '@tenon/core/support';
import type { Exchange } from '../exchange.js';
import { type Filter, filtersFor, requestSteps } from '../filters.js';
import { requireSoundPath } from '../routing/router.js';
import { NO_SELECTION } from '../routing/selection.js';
import { type Phase, runSteps } from '../steps.js';

export type Rewrite = (exchange: Exchange) => Promise<void>;

/** Runs the pre-matching filters, once for a request. What they throw becomes its refusal. */
export function compileRewrite(filters: readonly Filter[]): Rewrite | undefined {
  const steps = requestSteps(filtersFor(filters), 'preMatching');
  if (steps.length === 0) return undefined;
  return async (exchange) => {
    if (exchange.rewriting === 'over') return;
    exchange.selection = NO_SELECTION;
    exchange.rewriting = 'open';
    try {
      await runSteps(steps, exchange);
      if (!exchange.reply) exchange.forgetSelection();
      // Rewriting must not wash a path that a guard in front has read in another way.
      if (exchange.selection.match) requireSoundPath(splitUrl(exchange.request.url).path);
    } catch (error) {
      exchange.selection = { ...exchange.selection, refusal: { error } };
    }
    exchange.rewriting = 'over';
  };
}

export function runFirst(rewrite: Rewrite): Phase {
  return (next) => (exchange) => rewrite(exchange).then(() => next(exchange));
}
