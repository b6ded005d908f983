import { type Attributes, SpanKind, type TextMapSetter, trace } from '@opentelemetry/api';
import { type ClientFilter, ClientFilterPriorities, type ClientRequest } from '@tenon/core';
import { classNameOf, markFailed, recordFailure } from '../failure.js';
import type { Spans } from '../spans.js';
import { describeMethod, describeServer, methodName, redactUrl } from './conventions.js';
import type { HttpRules } from './rules.js';

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

const setter: TextMapSetter<ClientRequest['headers']> = {
  set(headers, name, value) {
    // A `tracestate` belongs to the `traceparent` that it came with, and a propagator writes it after that.
    if (name === 'traceparent' && 'tracestate' in headers) delete headers.tracestate;
    // Jaeger makes names from baggage keys, which a remote caller chose. A bad one must not fail the request.
    if (HEADER_NAME.test(name)) headers[name.toLowerCase()] = value;
  },
};

/** A caller that no longer wants the answer is no failure, and so has no type, unless its time ran out. */
export function clientErrorTypeOf(error: unknown, signal: AbortSignal | undefined): string | undefined {
  const { name, code }: { name?: unknown; code?: unknown } = Object(error);
  const isAbort = signal?.aborted && signal.reason === error;
  if (isAbort && !/timeout|deadline/i.test(`${name} ${code}`)) return undefined;
  return code && typeof code === 'string' ? code : classNameOf(error);
}

export function createClientFilter(spans: Spans, rules: HttpRules): ClientFilter {
  const { request: captureRequest, response: captureResponse } = rules.client;
  return {
    priority: ClientFilterPriorities.tracing,
    async around(request, next) {
      const { method, url, headers, resendCount, signal } = request;
      const attributes: Attributes = {
        'url.full': redactUrl(url),
        'http.request.resend_count': resendCount || undefined,
      };
      describeServer(attributes, url.host, url.protocol.slice(0, -1));
      const parent = spans.active();
      describeMethod(attributes, method, rules);
      const span = spans.startSpan(methodName(method, rules), { kind: SpanKind.CLIENT, attributes }, parent);
      const context = trace.setSpan(parent, span);
      rules.propagator.inject(context, headers, setter);
      if (captureRequest) span.setAttributes(captureRequest(headers));

      try {
        const response = await spans.within(context, next);
        span.setAttribute('http.response.status_code', response.status);
        if (captureResponse) span.setAttributes(captureResponse(Object(Reflect.get(response, 'headers'))));
        if (response.status >= 400) markFailed(span, String(response.status));
        return response;
      } catch (error) {
        const type = clientErrorTypeOf(error, signal);
        if (type) recordFailure(span, error, type);
        throw error;
      } finally {
        span.end();
      }
    },
  };
}
