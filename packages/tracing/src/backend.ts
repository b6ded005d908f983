import type { TracerProvider } from '@opentelemetry/api';
import type { Contexts } from './contexts.js';
import { globalProvider } from './global/running-sdk.js';
import type { TracingModuleOptions } from './options.js';
import { type Backend, configureSdk, exporterNamesOf, type Host } from './sdk/provider.js';

/** With `joins`, an SDK is running, and no option has said what to do about it. */
export function backendOf(host: Host, options: TracingModuleOptions, contexts: Contexts, joins: boolean): Backend {
  const isGlobal = joins ? leavesSpansToSdk(host, options) : options.global === 'use';
  const provider = isGlobal ? globalProvider() : options.tracerProvider;
  return provider ? borrowed(provider) : configureSdk(host, options, contexts);
}

/** The given options that only Tenon's own provider heeds. */
export function providerOptionsIn(options: TracingModuleOptions): string[] {
  const {
    resourceAttributes,
    exporters,
    samplers,
    customize: { resource, sampler, exporter, provider } = {},
  } = options;
  const given = { resourceAttributes, exporters, samplers, customize: resource ?? sampler ?? exporter ?? provider };
  return Object.entries(given).flatMap(([option, value]) => (value ? option : []));
}

/** Spans that have been given a place to go must still arrive there, since the SDK may export elsewhere. */
function leavesSpansToSdk({ keys, logger }: Host, options: TracingModuleOptions): boolean {
  if (options.tracerProvider || options.customize?.provider || exporterNamesOf(keys, options).length > 0) {
    logger.warn(
      {},
      'An OpenTelemetry SDK is running, and tracing has an exporter of its own. They share their traces, but each ' +
        "exports only its own spans, and the server spans are the SDK's. Pass global: 'use' to leave all to the SDK, " +
        'or set tenon.tracing.join-sdk=false to keep them apart.',
    );
    return false;
  }
  const unheeded = providerOptionsIn(options);
  if (unheeded.length > 0) {
    logger.warn({}, `The running OpenTelemetry SDK makes the spans, so these have no effect: ${unheeded.join(', ')}.`);
  }
  return true;
}

function borrowed(provider: TracerProvider): Backend {
  async function flush(): Promise<void> {
    // The global provider stands in front of the SDK's, and only that has `forceFlush`.
    const real = Reflect.get(provider, 'getDelegate')?.call(provider) ?? provider;
    await Reflect.get(real, 'forceFlush')?.call(real);
  }
  return { provider, isBorrowed: true, flush, close: flush };
}
