import { type App, TenonError, type Token, token } from '@tenon/core';
import { StoreIfAny } from './app-store.js';
import { Metrics } from './metrics.js';
import { scopeOf } from './scope.js';
import type { Counter, DistributionOptions, Histogram, MetricOptions, MetricScope, Timer } from './types.js';

type InScope<Options> = Options & {
  /** The scope, which is exported as the label `mp_scope`. The default is `application`. */
  readonly scope?: string;
};

/**
 * A token that injects one counter. The counter is created when the app starts, so it shows from 0.
 *
 * @example
 * \@Inject(counter('orders', { tags: { shop: 'north' } }))
 * class Shop {
 *   constructor(private orders: Counter) {}
 * }
 */
export function counter(name: string, options: InScope<MetricOptions> = {}): Token<Counter> {
  return metricToken(`counter(${name})`, options, (scope) => scope.counter(name, options));
}

/** A token that injects one histogram, which is created if it does not exist. */
export function histogram(name: string, options: InScope<DistributionOptions> = {}): Token<Histogram> {
  return metricToken(`histogram(${name})`, options, (scope) => scope.histogram(name, options));
}

/** A token that injects one timer, which is created if it does not exist. */
export function timer(name: string, options: InScope<DistributionOptions> = {}): Token<Timer> {
  return metricToken(`timer(${name})`, options, (scope) => scope.timer(name, options));
}

function metricToken<T>(name: string, { scope }: InScope<object>, obtain: (scope: MetricScope) => T): Token<T> {
  function create(app: App): T {
    const store = app.get(StoreIfAny);
    if (!store && !app.has(Metrics)) {
      const fix = 'Add metrics() from @tenon/metrics to the modules.';
      throw new TenonError('TENON_NO_PROVIDER', `No module provides Metrics, which ${name} needs. ${fix}`);
    }
    return obtain(store ? scopeOf(store, scope ?? 'application') : app.get(Metrics).scope(scope ?? 'application'));
  }
  // Only registering finds a conflict. It opens nothing, and the metric then shows from 0.
  return token(name, { create, check: (app) => void create(app) });
}
