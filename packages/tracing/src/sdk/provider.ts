import type { TracerProvider as ApiProvider } from '@opentelemetry/api';
import { defaultResource, type Resource, resourceFromAttributes } from '@opentelemetry/resources';
import {
  AlwaysOffSampler,
  AlwaysOnSampler,
  ConsoleSpanExporter,
  ParentBasedSampler,
  type Sampler,
  type SpanExporter,
  type SpanLimits,
  type SpanProcessor,
  TraceIdRatioBasedSampler,
  TracerProvider,
} from '@opentelemetry/sdk-trace';
import { type Logger, parse } from '@tenon/core';
import type { Contexts } from '../contexts.js';
import { delay, type Keys, oneOf, pairs, refuse, size, someOf, timeout } from '../keys.js';
import type { TracingModuleOptions } from '../options.js';
import { WatchedBatches } from './batches.js';
import { LazyExporter } from './exporter.js';
import { hasOtlpEndpoint, planOtlp } from './otlp.js';

/** Where spans come from and go to. */
export interface Backend {
  readonly provider: ApiProvider;
  /** Whether nothing looks at the attributes that a span starts with. */
  readonly ignoresFirstAttributes?: boolean;
  open?(): Promise<unknown>;
  close(): Promise<void>;
}

/** What a tracing is made in: an app, or the options of `createTracing`. */
export interface Host {
  readonly name?: string | undefined;
  readonly keys: Keys;
  readonly logger: Logger;
  /** A console's path, and what hands it the spans. */
  readonly console?: { readonly path: string; readonly processor: SpanProcessor } | undefined;
}

const SAMPLERS = ['always_on', 'always_off', 'traceidratio'].flatMap((name) => [name, `parentbased_${name}`]);

/** Builds the SDK from the `otel.*` keys. It opens nothing, and leaves the problems in `keys`. */
export function configureSdk(host: Host, options: TracingModuleOptions, contexts: Contexts): Backend {
  const { keys, logger } = host;
  const { customize = {} } = options;
  const batching = {
    scheduledDelayMillis: keys.read('otel.bsp.schedule.delay', delay) ?? 5000,
    maxQueueSize: keys.read('otel.bsp.max.queue.size', size) ?? 2048,
    maxExportBatchSize: keys.read('otel.bsp.max.export.batch.size', size) ?? 512,
    exportTimeoutMillis: keys.read('otel.bsp.export.timeout', timeout) ?? 30_000,
  };
  const known = [...new Set(['otlp', 'console', ...Object.keys(options.exporters ?? {})])];
  const names = keys.read('otel.traces.exporter', someOf(known)) ?? (hasOtlpEndpoint(keys) ? ['otlp'] : []);

  function plan(name: string): () => SpanExporter | Promise<SpanExporter> {
    const custom = options.exporters?.[name];
    if (custom) return () => custom(keys.text);
    return name === 'otlp' ? planOtlp(keys, logger, batching.exportTimeoutMillis) : () => new ConsoleSpanExporter();
  }

  const exporters = names.map((name) => {
    const create = plan(name);
    const load = async (): Promise<SpanExporter> => {
      const exporter = await create();
      return customize.exporter?.(exporter, name) ?? exporter;
    };
    return new LazyExporter(load, logger, contexts);
  });
  const [resource, sampler] = [resourceOf(host, options), samplerOf(keys, options)];
  const provider = new TracerProvider({
    resource: customize.resource?.(resource) ?? resource,
    sampler: customize.sampler?.(sampler) ?? sampler,
    spanLimits: limitsOf(keys),
    spanProcessors: [
      ...exporters.map((exporter) => new WatchedBatches(exporter, batching, logger)),
      ...(host.console ? [host.console.processor] : []),
    ],
  });

  return {
    provider: customize.provider?.(provider) ?? provider,
    ignoresFirstAttributes: !options.samplers && !customize.sampler && !customize.provider,
    open: () => Promise.all(exporters.map((exporter) => exporter.load())),
    // The SDK limits each new batch, but not the wait for one that is already on its way.
    close: () => waitAtMost(batching.exportTimeoutMillis, provider.shutdown()),
  };
}

function waitAtMost(milliseconds: number, work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`An export took over ${milliseconds} ms.`)), milliseconds);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function resourceOf({ keys, name: appName }: Host, options: TracingModuleOptions): Resource {
  const attributes = { ...options.resourceAttributes, ...keys.read('otel.resource.attributes', pairs) };
  const name = keys.read('otel.service.name', String) ?? attributes['service.name'] ?? appName;
  return defaultResource().merge(
    resourceFromAttributes({ ...attributes, 'service.name': name ?? 'unknown_service:node' }),
  );
}

function samplerOf(keys: Keys, { samplers = {} }: TracingModuleOptions): Sampler {
  const name = keys.read('otel.traces.sampler', oneOf([...SAMPLERS, ...Object.keys(samplers)]));
  const chosen = name ?? 'parentbased_always_on';
  // To a custom sampler, the argument need not be a ratio.
  if (samplers[chosen]) return samplers[chosen](keys.text);
  const fixed = chosen.endsWith('always_off') ? new AlwaysOffSampler() : new AlwaysOnSampler();
  const share = keys.read('otel.traces.sampler.arg', ratio) ?? 1;
  const root = chosen.endsWith('traceidratio') ? new TraceIdRatioBasedSampler(share) : fixed;
  return chosen.startsWith('parentbased_') ? new ParentBasedSampler({ root }) : root;
}

function ratio(text: string): number {
  const value = parse.number(text);
  return value >= 0 && value <= 1 ? value : refuse('The value must be a ratio from 0 to 1.');
}

function limitsOf(keys: Keys): SpanLimits {
  const limit = (name: string): number | undefined => keys.read(`otel.${name}.limit`, size);
  return {
    attributeValueLengthLimit: limit('span.attribute.value.length') ?? limit('attribute.value.length'),
    attributeCountLimit: limit('span.attribute.count') ?? limit('attribute.count'),
    eventCountLimit: limit('span.event.count'),
    linkCountLimit: limit('span.link.count'),
  };
}
