import type { Token } from '../module/module.js';
import { token } from '../module/token.js';

/** What a span can be a child of. Only the factory that gave it can read it. */
export type SpanParent = object;

type SpanAttributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** Describes a span for `SpanFactory.start`. */
export interface SpanDefinition {
  readonly name: string;
  readonly kind: 'internal' | 'client' | 'producer' | 'consumer';
  readonly attributes?: SpanAttributes;
  /**
   * What OpenTelemetry's conventions ask for, where that differs from a name or value that dashboards may rely on.
   * The app chooses whether it is laid over them.
   */
  readonly conventional?: { readonly name: string; readonly attributes?: SpanAttributes } | undefined;
  /** The default is the current span. */
  readonly parent?: SpanParent | undefined;
}

/** A span that has started. End it once, with `end` or `fail`. */
export interface OpenSpan {
  /** Runs `work` with this span as the current one. */
  within<T>(work: () => T): T;
  /** What carries this span and its baggage to another process, such as `traceparent`. */
  headers(): Record<string, string>;
  end(): void;
  /**
   * Ends the span as failed. The error's message and stack are recorded, so they must hold no secret.
   * @param attributes say more of the failure. An `error.type` among them replaces the error's class.
   */
  fail(error: unknown, attributes?: SpanAttributes): void;
}

/** How a package traces work other than HTTP, such as a query or a message. */
export interface SpanFactory {
  /** False while nothing is traced, so that describing a span can be skipped altogether. */
  readonly enabled: boolean;
  start(definition: SpanDefinition): OpenSpan;
  /** The current span, for one that starts later and elsewhere. */
  current(): SpanParent;
  /** Runs `work` with a span noted earlier as the current one. */
  within<T>(parent: SpanParent, work: () => T): T;
  /** The span that received headers name. If they are missing or malformed, a child starts a new trace. */
  extract(headers: Readonly<Record<string, string | undefined>>): SpanParent;
}

const NO_SPAN: OpenSpan = { within: (work) => work(), headers: () => ({}), end() {}, fail() {} };

export const SpanFactory: Token<SpanFactory> = token<SpanFactory>('SpanFactory', {
  create: () => ({
    enabled: false,
    start: () => NO_SPAN,
    current: () => ({}),
    within: (_, work) => work(),
    extract: () => ({}),
  }),
});
