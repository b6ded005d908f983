import { TraceFlags } from '@opentelemetry/api';
import { BatchSpanProcessor, type ReadableSpan, type SpanExporter } from '@opentelemetry/sdk-trace';
import type { Logger } from '@tenon/core';

export interface Batching {
  readonly scheduledDelayMillis: number;
  readonly maxQueueSize: number;
  readonly maxExportBatchSize: number;
  readonly exportTimeoutMillis: number;
}

/** The SDK's batches, with a warning when their queue is full: it drops spans then, and tells only its own `diag`. */
export class WatchedBatches extends BatchSpanProcessor {
  readonly #maxQueueSize: number;
  readonly #logger: Logger;
  /** A batch that is never answered leaves it at the export timeout, so that it holds up no later flush. */
  readonly #underWay = new Set<Promise<void>>();
  #queued = 0;
  #isBehind = false;

  constructor(target: SpanExporter, batching: Batching, logger: Logger) {
    const exporter: SpanExporter = {
      export: (spans, done) => {
        this.#queued -= spans.length;
        if (this.#queued === 0) this.#isBehind = false;
        const settle = this.#noteBatch(batching.exportTimeoutMillis);
        target.export(spans, (result) => {
          settle();
          done(result);
        });
      },
      shutdown: () => target.shutdown(),
    };
    super({ exporter, ...batching });
    this.#maxQueueSize = batching.maxQueueSize;
    this.#logger = logger;
  }

  #noteBatch(timeout: number): () => void {
    let resolve: () => void;
    const sent = new Promise<void>((done) => {
      resolve = done;
    });
    const settle = (): void => {
      clearTimeout(timer);
      this.#underWay.delete(sent);
      resolve();
    };
    const timer = setTimeout(settle, timeout).unref();
    this.#underWay.add(sent);
    return settle;
  }

  /** The SDK's does not wait for a batch that is already on its way. */
  override async forceFlush(): Promise<void> {
    await Promise.all([super.forceFlush(), ...this.#underWay]);
  }

  override onEnd(span: ReadableSpan): void {
    if (!(span.spanContext().traceFlags & TraceFlags.SAMPLED)) return;
    if (this.#queued < this.#maxQueueSize) {
      this.#queued++;
      super.onEnd(span);
    } else if (!this.#isBehind) {
      this.#isBehind = true;
      const message = 'Spans are being lost: the queue is full. Sample fewer, or raise otel.bsp.max.queue.size';
      this.#logger.warn({ maxQueueSize: this.#maxQueueSize }, message);
    }
  }
}
