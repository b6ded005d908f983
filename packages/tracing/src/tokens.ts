import type { Tracer as ApiTracer, Baggage, Span } from '@opentelemetry/api';
import { type Token, token } from '@tenon/core';

/** OpenTelemetry's `Tracer`. It has the token's name, so that one import serves a constructor. */
export type Tracer = ApiTracer;
/** The token for the app's tracer, whose spans are children of the current span. */
export const Tracer: Token<Tracer> = token('Tracer');

/** A live view: each call goes to the span that is current at that moment, or to one that records nothing. */
export type CurrentSpan = Span;
/** The token for a view of the current span, which a long-lived service may keep. */
export const CurrentSpan: Token<CurrentSpan> = token('CurrentSpan');

/** A live view of the current baggage, which is empty if there is none. */
export type CurrentBaggage = Baggage;
/** The token for a view of the current baggage, which a long-lived service may keep. */
export const CurrentBaggage: Token<CurrentBaggage> = token('CurrentBaggage');
