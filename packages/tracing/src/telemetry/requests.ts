// The durations of HTTP requests, by OpenTelemetry's conventions.
import type { IncomingMessage } from 'node:http';
import { type Attributes, context, type Histogram, type Meter } from '@opentelemetry/api';
import { getRPCMetadata } from '@opentelemetry/core';
import { type ClientFilter, ClientFilterPriorities, type ServerFilter, ServerFilterPriorities } from '@tenon/core';
import {
  expressRouteOf,
  forwardedOf,
  onResponseClose,
  schemeOf,
  trackExpressRoute,
  wasDelivered,
} from '@tenon/core/support';
import { classNameOf } from '../failure.js';
import { clientErrorTypeOf } from '../http/client.js';
import { describeServer, protocolVersionOf } from '../http/conventions.js';
import type { Exchange } from '../http/request.js';
import { DURATION_BUCKETS } from './conventions.js';

export interface RequestRules {
  readonly knownMethods: ReadonlySet<string>;
  readonly trustsProxy: boolean;
  /** Whether the meter is that of a running SDK, whose HTTP instrumentation may measure a request itself. */
  readonly isJoined: boolean;
}

export interface RequestDurations {
  watch(exchange: Exchange): void;
  readonly serverFilter: ServerFilter;
  readonly clientFilter: ClientFilter;
}

export function measureRequests(meter: Meter, rules: RequestRules): RequestDurations {
  const durations = (side: string, description: string): Histogram =>
    meter.createHistogram(`http.${side}.request.duration`, {
      unit: 's',
      description,
      advice: { explicitBucketBoundaries: DURATION_BUCKETS },
    });
  const watch = watcherOf(durations('server', 'Duration of HTTP server requests.'), rules);
  return {
    watch,
    serverFilter: {
      priority: ServerFilterPriorities.metrics,
      around(exchange, next) {
        if (!exchange.isRouted) trackExpressRoute(exchange.request);
        watch(exchange);
        return next();
      },
    },
    clientFilter: clientFilterOf(durations('client', 'Duration of HTTP client requests.'), rules),
  };
}

const methodOf = (method: string, { knownMethods }: RequestRules): string =>
  knownMethods.has(method) ? method : '_OTHER';

function watcherOf(durations: Histogram, rules: RequestRules): RequestDurations['watch'] {
  const isSeen = Symbol('isSeen');
  return (exchange) => {
    const request: IncomingMessage & { [isSeen]?: true } = exchange.request;
    if (request[isSeen] || (rules.isJoined && getRPCMetadata(context.active()))) return;
    request[isSeen] = true;
    const startedAt = performance.now();
    const forwarded = (exchange.trustsProxy ?? rules.trustsProxy) ? forwardedOf(request.headers) : undefined;
    const attributes: Attributes = {
      'http.request.method': methodOf(request.method ?? '', rules),
      // Any other text in that header would make a series of its own.
      'url.scheme': /^https?$/.exec(forwarded?.scheme ?? '')?.[0] ?? schemeOf(request),
      'network.protocol.version': protocolVersionOf(request),
    };
    onResponseClose(request, exchange.response, () => {
      describeOutcome(attributes, exchange);
      durations.record((performance.now() - startedAt) / 1000, attributes);
    });
  };
}

function describeOutcome(attributes: Attributes, { request, response, route, error }: Exchange): void {
  const matched = route ?? expressRouteOf(request);
  if (matched) attributes['http.route'] = matched;
  if (response.headersSent) attributes['http.response.status_code'] = response.statusCode;
  const isComplete = wasDelivered(response);
  if (isComplete && response.statusCode < 500) return;
  if (error !== undefined) attributes['error.type'] = classNameOf(error);
  else attributes['error.type'] = isComplete ? String(response.statusCode) : 'aborted';
}

function clientFilterOf(durations: Histogram, rules: RequestRules): ClientFilter {
  return {
    priority: ClientFilterPriorities.metrics,
    async around({ method, url, signal }, next) {
      const startedAt = performance.now();
      const attributes: Attributes = { 'http.request.method': methodOf(method, rules) };
      describeServer(attributes, url.host, url.protocol.slice(0, -1));
      try {
        const response = await next();
        attributes['http.response.status_code'] = response.status;
        if (response.status >= 400) attributes['error.type'] = String(response.status);
        return response;
      } catch (error) {
        const type = clientErrorTypeOf(error, signal);
        if (type) attributes['error.type'] = type;
        throw error;
      } finally {
        durations.record((performance.now() - startedAt) / 1000, attributes);
      }
    },
  };
}
