import { type Context, context, ROOT_CONTEXT } from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';
import type { ClientFilter } from '@tenon/core';

const IS_SENDING = Symbol.for('tenon.tracing.is-sending');
const SENDING = suppressTracing(ROOT_CONTEXT).setValue(IS_SENDING, true);

/**
 * The request has its span and headers. OpenTelemetry's instrumentation of undici would add a second of each, and two
 * `traceparent` headers count as none. It is innermost, so that the calls of other filters are still traced.
 */
export const hidingFromInstrumentation: ClientFilter = {
  priority: Number.MAX_SAFE_INTEGER,
  around: (_request, next) => context.with(SENDING, next),
};

/** A server that is called in memory runs in its client's context. */
export const isSending = (active: Context): boolean => active.getValue(IS_SENDING) === true;
