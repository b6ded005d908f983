import type { IncomingMessage } from 'node:http';
import {
  currentContext,
  type Logger,
  type ServerExchange,
  type ServerFilter,
  ServerFilterPriorities,
  type SpanIds,
  withContext,
} from '@tenon/core';
import { onResponseClose, trackExpressRoute } from '@tenon/core/support';
import type { LogSettings } from '../settings.js';
import { identify, isExcluded, keepEchoing, logAccess } from './access.js';

const SPAN = Symbol('span');
type Traced = IncomingMessage & { [SPAN]?: SpanIds | undefined };

const noteSpan: ServerFilter = {
  priority: ServerFilterPriorities.tracing + 1,
  around({ request }, next) {
    (request as Traced)[SPAN] = currentContext().span;
    return next();
  },
};

/** The filters that give each request of an app its id and its access line. */
export function createFilters(logger: Logger, settings: LogSettings, isTraced: boolean): ServerFilter[] {
  const { accessLog, accessExclude } = settings;

  function isLogged({ request, endpoint, isProbe }: ServerExchange): boolean {
    return accessLog && !isProbe && ((endpoint && !accessExclude) || !isExcluded(request, accessExclude));
  }

  function watch(exchange: ServerExchange, requestId: string): void {
    // The address is read now, since a socket that has closed no longer knows it.
    const { request, response, clientAddress, arrivedAt = performance.now() } = exchange;
    if (!exchange.isRouted) trackExpressRoute(request);
    const log = (): void => {
      const { route, principal } = exchange;
      const span = (request as Traced)[SPAN];
      logAccess(logger, { request, response, route, clientAddress, arrivedAt, requestId, span, principal });
    };
    onResponseClose(request, response, log);
  }

  const outer: ServerFilter = {
    // Outside all others, so that whatever they log or refuse has the id.
    priority: ServerFilterPriorities.logging,
    includesUnavailable: true,
    around(exchange, next) {
      const requestId = identify(exchange.request, exchange.response);
      if (!exchange.endpoint) keepEchoing(exchange.response, requestId);
      if (isLogged(exchange)) watch(exchange, requestId);
      return withContext({ requestId }, next);
    },
  };
  return accessLog && isTraced ? [outer, noteSpan] : [outer];
}
