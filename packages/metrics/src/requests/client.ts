import { type ClientFilter, ClientFilterPriorities } from '@tenon/core';
import type { Labels } from '../names.js';
import type { Store } from '../store.js';
import { Durations, methodLabel } from './durations.js';

const SENT = { name: 'http.client.request.duration', description: 'Duration of REST client requests.' };

export function createClientFilter(store: Store): ClientFilter {
  const durations = new Durations(store, SENT, labelsFor);
  return {
    priority: ClientFilterPriorities.metrics,
    async around({ method, url, endpoint }, next) {
      const startedAt = performance.now();
      const target = `${methodLabel(method)} ${url.origin}`;
      try {
        const response = await next();
        durations.record(endpoint.route, target, response.status, startedAt);
        return response;
      } catch (error) {
        durations.record(endpoint.route, target, errorTypeOf(error), startedAt);
        throw error;
      }
    },
  };
}

/** The outcome is the status, or else the type of the error. */
function labelsFor(route: string, target: string, outcome: number | string): Labels {
  const [method = '', origin = ''] = target.split(' ');
  const { hostname, port, protocol } = new URL(origin);
  const hasResponse = typeof outcome === 'number';
  return {
    http_request_method: method,
    url_template: route,
    server_address: hostname.replace(/^\[|\]$/g, ''),
    server_port: port || (protocol === 'https:' ? '443' : '80'),
    http_response_status_code: hasResponse ? String(outcome) : '',
    error_type: hasResponse && outcome < 400 ? '' : String(outcome),
  };
}

function errorTypeOf(error: unknown): string {
  if (!(error instanceof Error)) return '_OTHER';
  const code: unknown = Reflect.get(error, 'code');
  return typeof code === 'string' ? code : error.name;
}
