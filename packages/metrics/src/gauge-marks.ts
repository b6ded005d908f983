import {
  type App,
  type Class,
  Components,
  Instantiator,
  type MethodDecorator,
  Problems,
  Resources,
  TenonError,
  token,
} from '@tenon/core';
import { GaugeMarks, loggerOf, nameOf } from '@tenon/core/support';
import { StoreIfAny } from './app-store.js';
import { type MetricDecoratorOptions, memberMetricName } from './decorators.js';
import { labelsOf } from './names.js';
import { scopeOf } from './scope.js';
import type { Store } from './store.js';

/** The options of `@Gauge`, which unlike the other decorators needs a unit. */
export interface GaugeOptions extends MetricDecoratorOptions {
  /** A unit such as `bytes`, which is appended to the exported name. Write `none` for a plain number. */
  readonly unit: string;
}

/** Both `metrics()` and `telemetry()` ask for the gauges, and only the first may register them. */
const Progress = token('MarkedGauges', { create: () => ({ hasBegun: false }) });

/**
 * Calls an instance method at each scrape or export, and reports the number that it returns. It does nothing unless an
 * app with `metrics()` or `telemetry()` made the object.
 *
 * @example
 * class Queue {
 *   \@Gauge({ unit: 'none' })
 *   depth() {
 *     return jobs.length;
 *   }
 * }
 */
export function Gauge(options: GaugeOptions): MethodDecorator<() => number | Promise<number>> {
  return GaugeMarks.mark({ options, registerAll: registerMarkedGauges });
}

function refuse(message: string): never {
  throw new TenonError('TENON_METRICS_BAD_GAUGE', message);
}

export function resourceClassesOf(app: App): Class[] {
  return app.all(Resources).flatMap(({ handlers }) => (typeof handlers === 'function' ? [handlers as Class] : []));
}

/** @throws {StartupError} with the problems of all marked methods. */
export function registerMarkedGauges(app: App): void {
  const [store, progress] = [app.get(StoreIfAny), app.get(Progress)];
  if (!store || progress.hasBegun) return;
  progress.hasBegun = true;
  const owners = new Map<string, string>();
  const beans = new Set(app.all(Components));
  register(app, store, beans, owners);
  try {
    register(app, store, new Set(resourceClassesOf(app).filter((type) => !beans.has(type))), owners);
  } catch (err) {
    // Only a warning, since an app has always started with such a class.
    loggerOf(app, 'metrics').warn({ err }, 'A @Gauge on a resource class has no effect');
  }
}

function register(app: App, store: Store, types: ReadonlySet<Class>, owners: Map<string, string>): void {
  const problems = new Problems();
  for (const type of types) {
    if (GaugeMarks.on(type).length > 0) problems.attempt(nameOf(type), () => refuse('@Gauge goes on a method.'));
    for (const { name: method, value, declaredBy } of GaugeMarks.onMethods(type)) {
      const options = value.options as GaugeOptions;
      const where = `${nameOf(type)}.${method}`;
      problems.attempt(where, () => {
        if (!options?.unit) refuse(`@Gauge needs a unit. If it has none, write { unit: 'none' }.`);
        const { scope = 'application', tags } = options;
        const name = memberMetricName(nameOf(declaredBy), method, options);
        const identity = JSON.stringify([scope, name, labelsOf(tags)]);
        const owner = owners.get(identity);
        if (owner) refuse(`${owner} is already the gauge "${name}". Give one of them another name or other tags.`);
        owners.set(identity, where);

        const getInstance = app.get(Instantiator).require(type, `The gauge ${where}`);
        const read = (): number | Promise<number> => {
          // Scrapes are answered during the start, when the instance may be missing or half made.
          if (app.state === 'starting' || app.state === 'stopped') return Number.NaN;
          const instance = getInstance();
          return Reflect.apply(Reflect.get(instance, method), instance, []);
        };
        scopeOf(store, scope).gauge(name, read, options);
      });
    }
  }
  problems.throwIfAny();
}
