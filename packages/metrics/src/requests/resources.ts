import { type Contract, type Resource, type ServerFilter, ServerFilterPriorities } from '@tenon/core';
import type { Counter, MetricScope, Timer } from '../types.js';

type Measures = { readonly timer: Timer; readonly unmapped: Counter };

/** MicroProfile's metrics for each resource method. All are registered at once, so that they show from 0. */
export function createResourceFilter(base: MetricScope, resources: readonly Resource[]): ServerFilter {
  const known = new Map<Contract['name'], Map<string, Measures>>();
  for (const { contract } of resources) {
    const methods = known.get(contract.name) ?? new Map<string, Measures>();
    for (const method of Object.keys(contract.endpoints)) methods.set(method, register(base, contract.name, method));
    known.set(contract.name, methods);
  }
  return {
    priority: ServerFilterPriorities.metrics + 1,
    async around(exchange, next) {
      const startedAt = performance.now();
      await next();
      const { endpoint, isUnmapped } = exchange;
      const measures = endpoint && known.get(endpoint.contract.name)?.get(endpoint.name);
      if (isUnmapped) measures?.unmapped.inc();
      else measures?.timer.record(performance.now() - startedAt);
    },
  };
}

function register(base: MetricScope, resource: string, method: string): Measures {
  const tags = { class: resource, method };
  return {
    timer: base.timer('REST.request', { tags, description: 'Duration of the calls of a resource method.' }),
    unmapped: base.counter('REST.request.unmappedException.total', {
      tags,
      description: 'Calls of a resource method that ended in an unmapped error.',
    }),
  };
}
