import {
  type Interceptor,
  InterceptorPriorities,
  type InterceptorUse,
  type Invocation,
  interceptor,
  type Site,
  TenonError,
} from '@tenon/core';
import { StoreIfAny } from './app-store.js';
import { counterKind } from './kinds/counter.js';
import type { Instrument, Kind } from './kinds/kind.js';
import { rateKind } from './kinds/rate.js';
import { timerKind } from './kinds/timer.js';
import type { DistributionOptions, MetricOptions } from './types.js';

/** Names and describes the metric of a decorated method. By default it is named `<Class>.<method>`. */
export interface MetricDecoratorOptions extends MetricOptions {
  /** On a method, it replaces the method's name in `<Class>.<method>`. On a class, it replaces the class's. */
  readonly name?: string;
  /** `true` leaves the class out of a method's metric name. */
  readonly absolute?: boolean;
  /** The scope, which is exported as the label `mp_scope`. The default is `application`. */
  readonly scope?: string;
}

/**
 * Counts the calls of a method, or of each method of a class, failed ones included. It does nothing unless an app with
 * `metrics()` or `telemetry()` made the object.
 *
 * @example
 * class Shop {
 *   \@Counted({ name: 'orders', absolute: true })
 *   place(order: Order) {}
 * }
 */
export function Counted(options: MetricDecoratorOptions = {}): Interceptor {
  return measuring('Counted', counterKind, options, (counter, call) => {
    counter.inc();
    return call.proceed();
  });
}

/**
 * Records how long each call takes until its promise settles, failed calls included. It does nothing unless an app with
 * `metrics()` or `telemetry()` made the object.
 *
 * @example
 * class Shop {
 *   \@Timed({ buckets: [10, 100, 1000] })
 *   async checkout(cart: Cart) {}
 * }
 */
export function Timed(options: MetricDecoratorOptions & DistributionOptions = {}): Interceptor {
  return measuring('Timed', timerKind, options, (timer, call) => timer.time(() => call.proceed()));
}

/**
 * Counts calls, and reports their mean rate and their 1, 5 and 15 minute moving rates. It does nothing unless an app
 * with `metrics()` or `telemetry()` made the object.
 */
export function Metered(options: MetricDecoratorOptions = {}): Interceptor {
  return measuring('Metered', rateKind, options, (rate, call) => {
    rate.mark();
    return call.proceed();
  });
}

function measuring<Made extends Instrument>(
  decorator: string,
  kind: Kind<Made>,
  options: MetricDecoratorOptions,
  measure: (metric: Made['metric'], call: Invocation) => unknown,
): Interceptor {
  return interceptor({
    name: `tenon.metrics.${decorator}`,
    priority: InterceptorPriorities.metrics,
    options,
    module: 'metrics',
    bind(site: Site, { level, declaredBy }: InterceptorUse) {
      const name =
        level === 'class'
          ? `${options.name ?? declaredBy}.${site.method}`
          : memberMetricName(declaredBy, site.method, options);
      const series = site.app?.get(StoreIfAny)?.obtain(kind, options.scope ?? 'application', name, options);
      if (!series) return undefined;
      return (call) => {
        if (!series.isRemoved) return measure(series.instrument.metric, call);
        const fix = `Keep the metric, or take @${decorator} off.`;
        throw new TenonError('TENON_METRICS_REMOVED', `${site.name} feeds "${name}", which was removed. ${fix}`);
      };
    },
  });
}

export function memberMetricName(owner: string | undefined, member: string, options: MetricDecoratorOptions): string {
  const name = options.name ?? member;
  return options.absolute || !owner ? name : `${owner}.${name}`;
}
