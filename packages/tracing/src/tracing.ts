import type { Baggage, Context, Span, Tracer } from '@opentelemetry/api';
import {
  type AnyFunction,
  createApp,
  interceptAs,
  Settings,
  type Token,
  token,
  type WithAsyncDispose,
} from '@tenon/core';
import { adaptLogger, withAsyncDispose } from '@tenon/core/support';
import { type Assembly, assemble } from './assemble.js';
import { type Handler, middlewareOf } from './http/adapters.js';
import { keysOf } from './keys.js';
import { checkOptions, type TracingOptions } from './options.js';
import { resourceOf } from './sdk/resource.js';
import { type TracedOptions, tracedBy } from './traced.js';

/** Makes spans, and gives access to the current one. It comes from `createTracing()`, or from the token `Tracing`. */
export interface Tracing {
  /** Its spans are children of the current one, and `startActiveSpan` makes a span current. */
  readonly tracer: Tracer;
  /** Gives each request a server span. Put it first. */
  readonly middleware: Handler;
  /** The span of the running code. Outside any span, it returns a span that records nothing. */
  currentSpan(): Span;
  /** The key-value pairs that travel with the current trace. It is empty if there are none. */
  currentBaggage(): Baggage;
  /** The OpenTelemetry context that holds the current span and baggage. */
  activeContext(): Context;
  /** Runs `work` with the span and baggage of `context` as the current ones. */
  within<T>(context: Context, work: () => T): T;
  /** Returns a function that runs each call of `fn` in a new span, as `@Traced` does for a method. */
  wrap<F extends AnyFunction>(fn: F, options?: TracedOptions): F;
  /**
   * Exports the finished spans and goes on tracing, for a process that may be frozen after each request. It never
   * rejects. Every tracing that Tenon makes has it.
   */
  flush?(): Promise<void>;
  /** Flushes the finished spans, and shuts down a provider that the settings made. An app does this when it stops. */
  close(): Promise<void>;
}

/** The token for the tracing of an app that has the `tracing()` module. */
export const Tracing: Token<Tracing> = token('Tracing');

/**
 * Sets up tracing without an app. Close it before the process ends, or the last spans are lost.
 *
 * @throws {StartupError} with every bad option and setting.
 * @example
 * const traces = createTracing({ settings: { 'otel.exporter.otlp.endpoint': 'http://localhost:4318' } });
 * expressApp.use(traces.middleware);
 */
export function createTracing(options?: TracingOptions): WithAsyncDispose<Tracing>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function createTracing(options?: TracingOptions): Tracing;
export function createTracing(options: TracingOptions = {}): WithAsyncDispose<Tracing> {
  checkOptions(options, ['settings', 'logger']);
  const { settings = {} } = options;
  const logger = adaptLogger(options.logger);
  const keys = keysOf(createApp({ defaults: settings }).get(Settings), logger, options.customize?.setting);
  const host = { keys, logger, hasTelemetry: false, resource: () => resourceOf(keys, options) };
  return withAsyncDispose(tracingOf(assemble(host, options)));
}

export function tracingOf({ spans, running }: Assembly): Tracing {
  return {
    tracer: spans,
    middleware: running ? middlewareOf(running.serve, running.rules) : (_request, _response, next) => next?.(),
    currentSpan: () => spans.currentSpan(),
    currentBaggage: () => spans.currentBaggage(),
    activeContext: () => spans.active(),
    within: (context, work) => spans.within(context, work),
    wrap: (fn, options = {}) =>
      running ? interceptAs({ method: fn.name || 'anonymous' }, fn, [tracedBy(() => spans, options)]) : fn,
    flush: async () => running?.flush(),
    close: async () => running?.close(),
  };
}
