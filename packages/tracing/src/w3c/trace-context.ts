import {
  type Context,
  isSpanContextValid,
  type SpanContext,
  type TextMapPropagator,
  TraceFlags,
  trace,
} from '@opentelemetry/api';
import { isTracingSuppressed, parseTraceParent } from '@opentelemetry/core';
import { parseTraceState } from './trace-state.js';

type Header = string | string[] | undefined;

/** The flag by which a caller vouches that the trace id is random. It must be passed on with that id. */
const RANDOM = 2;
/** The SDK clears that flag in each new span, so the context remembers which trace had it. */
const RANDOM_TRACE = Symbol.for('tenon.tracing.random-trace');

function idsIn(header: Header): SpanContext | null {
  const text = Array.isArray(header) ? header[0] : header;
  return typeof text === 'string' ? parseTraceParent(text) : null;
}

function noting(context: Context, ids: SpanContext | null): Context {
  return ids && ids.traceFlags & RANDOM ? context.setValue(RANDOM_TRACE, ids.traceId) : context;
}

/** For a request whose `traceparent` was read by another propagator. */
export const keepingRandomFlag = (context: Context, traceparent: Header): Context =>
  noting(context, idsIn(traceparent));

export const traceContext: TextMapPropagator = {
  fields: () => ['traceparent', 'tracestate'],

  extract(context, carrier, getter) {
    const ids = idsIn(getter.get(carrier, 'traceparent'));
    if (!ids) return context;
    const header = getter.get(carrier, 'tracestate');
    const traceState = header ? parseTraceState(String(header)) : undefined;
    return trace.setSpanContext(noting(context, ids), { ...ids, isRemote: true, ...(traceState && { traceState }) });
  },

  inject(context, carrier, setter) {
    const ids = trace.getSpanContext(context);
    if (!ids || !isSpanContextValid(ids) || isTracingSuppressed(context)) return;
    const random = context.getValue(RANDOM_TRACE) === ids.traceId ? RANDOM : 0;
    const flags = (ids.traceFlags & (TraceFlags.SAMPLED | RANDOM)) | random;
    setter.set(carrier, 'traceparent', `00-${ids.traceId}-${ids.spanId}-0${flags}`);
    const state = ids.traceState?.serialize();
    if (state) setter.set(carrier, 'tracestate', state);
  },
};
