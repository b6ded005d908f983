import { Registry } from 'prom-client';
import { type Collected, type Entry, Family, sampleNamesOf } from '../family.js';
import type { Labels } from '../names.js';
import type { Store } from '../store.js';

/** What a request asks for. */
export interface Selection {
  readonly entries: readonly Entry[];
  readonly families: readonly Family[];
  /** The metrics that other code registered with prom-client. They count as part of `vendor`. */
  readonly guests: readonly Guest[];
  readonly globalLabels: Labels;
}

export interface Guest {
  readonly name: string;
  readonly type: string;
  readonly help: string;
  get(): Promise<Collected>;
}

export const GUEST_SCOPE = 'vendor';

export type Selector = (scope: string | undefined, name: string | undefined) => Selection;

export function createSelector(store: Store, registries: readonly Pick<Registry, 'getMetricsAsArray'>[]): Selector {
  const { globalLabels, logger } = store.options;
  const reported = new WeakSet<object>();

  /** A name that came twice would make Prometheus refuse samples, so the first one keeps it. */
  function everything(): (Family | Guest)[] {
    const all = new Map([store.registry, ...registries].flatMap(metricsIn));
    const taken = new Set<string>();
    return [...all].flatMap(([registered, metric]) => {
      const names = sampleNamesOf(metric);
      if (names.every((name) => !taken.has(name))) {
        for (const name of names) taken.add(name);
        return metric;
      }
      if (!reported.has(registered)) logger.warn({ metric: metric.name }, 'A metric is left out, as its name is taken');
      reported.add(registered);
      return [];
    });
  }

  return (scope, name) => {
    const isAsked = (it: { scope: string; name: string }): boolean =>
      it.scope === (scope ?? it.scope) && it.name === (name ?? it.name);
    const metrics = everything();
    const families = metrics.flatMap((metric) => (metric instanceof Family ? metric.filter(isAsked) : []));
    return {
      entries: [...store.scopes.values()].flatMap((entries) => [...entries.values()].filter(isAsked)),
      families: families.filter(({ members }) => members.size > 0),
      guests: metrics.filter((metric) => !(metric instanceof Family) && isAsked({ ...metric, scope: GUEST_SCOPE })),
      globalLabels,
    };
  };
}

function metricsIn(registry: Pick<Registry, 'getMetricsAsArray'>): [registered: object, served: Family | Guest][] {
  const isOpenMetrics = Reflect.get(registry, 'contentType') === Registry.OPENMETRICS_CONTENT_TYPE;
  return (registry.getMetricsAsArray() as unknown as (Family | Guest)[]).map((metric) => {
    const isRenamed = isOpenMetrics && metric.type === 'counter' && !(metric instanceof Family);
    return [metric, isRenamed ? withTotal(metric) : metric];
  });
}

/** An OpenMetrics registry cuts `_total` off a counter when it is first rendered, and adds it to each sample. */
function withTotal(counter: Guest): Guest {
  const name = counter.name.replace(/(_total)?$/, '_total');
  return { name, type: counter.type, help: counter.help, get: async () => ({ ...(await counter.get()), name }) };
}
