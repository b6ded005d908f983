import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { hrTimeToMilliseconds } from '@opentelemetry/core';
import type { ReadableSpan, SpanProcessor } from '@opentelemetry/sdk-trace';
import { ActiveConsole, type App, type Inspector } from '@tenon/core';
import type { Assembly } from './assemble.js';

type Listener = (span: object) => void;

/** Hands each span that ends to the listeners, as plain data. The SDK has it only under a console. */
export class SpanFeed implements SpanProcessor {
  readonly #listeners = new Set<Listener>();

  watch(listener: Listener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  onEnd(span: ReadableSpan): void {
    for (const listener of this.#listeners) listener(describe(span));
  }

  onStart(): void {}
  async forceFlush(): Promise<void> {}
  async shutdown(): Promise<void> {}
}

export function spansInspector(app: App, feed: SpanFeed, parts: () => Assembly): Inspector {
  function obstacle(): string | null {
    const { running } = parts();
    if (!running) return 'Tracing is switched off by "otel.sdk.disabled".';
    return running.isBorrowed
      ? 'The tracer provider is made elsewhere. Give it an OTLP exporter that sends here.'
      : null;
  }

  return {
    name: 'spans',
    inspect: () => ({ obstacle: obstacle() }),
    ...(app.get(ActiveConsole) && { watch: (listener) => feed.watch(listener) }),
  };
}

/** Times are in milliseconds since 1970. */
function describe(span: ReadableSpan): object {
  const { traceId, spanId } = span.spanContext();
  return {
    traceId,
    spanId,
    parentSpanId: span.parentSpanContext?.spanId,
    service: String(span.resource.attributes['service.name']),
    name: span.name,
    kind: SpanKind[span.kind].toLowerCase(),
    start: hrTimeToMilliseconds(span.startTime),
    duration: hrTimeToMilliseconds(span.duration),
    failure: span.status.code === SpanStatusCode.ERROR ? (span.status.message ?? '') : undefined,
    attributes: span.attributes,
    events: span.events.map(({ name, time, attributes = {} }) => ({
      name,
      time: hrTimeToMilliseconds(time),
      attributes,
    })),
  };
}
