import type { TracerProvider } from '@opentelemetry/api';
import { type Contexts, globalContexts, ownContexts } from './contexts.js';
import { globalProvider, registerGlobally } from './global.js';
import { type HttpRules, httpRulesOf } from './http/rules.js';
import { createServe, type Serve } from './http/server.js';
import type { TracingModuleOptions } from './options.js';
import { propagatorOf } from './propagators.js';
import { type Backend, configureSdk, type Host } from './sdk/provider.js';
import { SDK } from './sdk/settings.js';
import { noSpan, Spans } from './spans.js';

export interface Assembly {
  readonly spans: Spans;
  /** It is missing while tracing is off. */
  readonly running?: {
    readonly rules: HttpRules;
    readonly serve: Serve;
    /** Loads the exporters, which otherwise load with the first batch. */
    open(): unknown;
    flush(): Promise<void>;
    close(): Promise<void>;
  };
}

/** @throws {StartupError} with every bad option and setting. */
export function assemble(host: Host, options: TracingModuleOptions): Assembly {
  const { keys, logger } = host;
  if (SDK.get('sdk.disabled', keys)) return { spans: new Spans({ startSpan: noSpan }, ownContexts()) };
  for (const [where, message] of faultsOf(options)) {
    keys.problems.add({ code: 'TENON_TRACING_BAD_OPTION', where, message });
  }
  const contexts = options.global === 'use' ? globalContexts : ownContexts();
  const rules = withoutConsole(httpRulesOf(keys, propagatorOf(keys, options)), host);
  const made = keys.problems.attempt('tracing', () => backendOf(host, options, contexts));
  keys.problems.throwIfAny();

  const backend = made as Backend;
  const spans = new Spans(backend.provider.getTracer('@tenon/tracing'), contexts);
  const release = options.global === 'register' && registerGlobally(backend.provider, spans, rules.propagator);
  const warn = (err: unknown): void => logger.warn({ err }, 'Flushing the spans failed');
  return {
    spans,
    running: {
      rules,
      serve: createServe(spans, rules, backend.ignoresFirstAttributes),
      open: () => backend.open?.(),
      flush: () => backend.flush().catch(warn),
      async close() {
        await backend.close().catch(warn);
        if (release) release();
      },
    },
  };
}

/** Two consoles that traced what they receive would keep each other busy for good. */
function withoutConsole(rules: HttpRules, { console }: Host): HttpRules {
  return console && rules.tracesManagement ? { ...rules, excluded: [...rules.excluded, console.path] } : rules;
}

function backendOf(host: Host, options: TracingModuleOptions, contexts: Contexts): Backend {
  const provider = options.global === 'use' ? globalProvider() : options.tracerProvider;
  return provider ? borrowed(provider) : configureSdk(host, options, contexts);
}

function borrowed(provider: TracerProvider): Backend {
  // The API's provider has no `forceFlush`; the SDK's has.
  const flush = async (): Promise<void> => Reflect.get(provider, 'forceFlush')?.call(provider);
  return { provider, flush, close: flush };
}

function* faultsOf(options: TracingModuleOptions): Generator<[option: string, message: string]> {
  const { tracerProvider, global, resourceAttributes, exporters, samplers, customize = {} } = options;
  if (global !== undefined && global !== 'register' && global !== 'use')
    yield ['global', 'It must be register or use.'];
  if (tracerProvider !== undefined && typeof tracerProvider?.getTracer !== 'function') {
    yield ['tracerProvider', 'It must be an OpenTelemetry provider, such as new BasicTracerProvider(...).'];
  }
  if (!tracerProvider && global !== 'use') return;
  const { resource, sampler, exporter, provider } = customize;
  const ofTheSdk = {
    tracerProvider: global === 'use' && tracerProvider,
    resourceAttributes,
    exporters,
    samplers,
    customize: resource ?? sampler ?? exporter ?? provider,
  };
  for (const [option, value] of Object.entries(ofTheSdk)) {
    if (value) yield [option, 'It has no effect on a provider that is made elsewhere. Configure that provider.'];
  }
}
