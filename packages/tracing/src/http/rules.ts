import type { Attributes, TextMapPropagator } from '@opentelemetry/api';
import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import type { Keys } from '../keys.js';
import { refuse } from '../values.js';

/** Gives the attributes of the listed headers. There is none while no header is listed. */
export type Capture = ((headers: Readonly<Record<string, unknown>>) => Attributes) | undefined;

/** What server and client spans go by. */
export interface HttpRules {
  readonly propagator: TextMapPropagator;
  readonly knownMethods: ReadonlySet<string>;
  readonly trustsProxy: boolean;
  readonly tracesManagement: boolean;
  /** Paths that get no server span, with all below them. */
  readonly excluded: readonly string[];
  readonly server: { readonly request: Capture; readonly response: Capture };
  readonly client: { readonly request: Capture; readonly response: Capture };
}

export const SERVER_SPANS = keyTable('', {
  excluded: {
    key: 'tenon.tracing.excluded-paths',
    type: paths,
    default: '',
    about: 'Requests for these paths, and for all paths below them, make no spans.',
  },
  tracesManagement: {
    key: 'tenon.tracing.management.enabled',
    type: parse.boolean,
    default: false,
    about: '`true` also traces requests for `/health`, `/metrics` and `/openapi`.',
  },
  trustsProxy: {
    key: 'server.trust-proxy',
    type: parse.boolean,
    default: false,
    about:
      "`true` takes the server's address, port and scheme and the client's address in a span from the headers `Forwarded` and `X-Forwarded-*`.",
  },
});

export const HTTP = keyTable('otel.instrumentation.http.', {
  'known-methods': {
    type: parse.list,
    default: 'GET,HEAD,POST,PUT,DELETE,CONNECT,OPTIONS,TRACE,PATCH,QUERY',
    shownDefault: 'The standard methods',
    about: 'The HTTP methods that spans report by name. Any other method is reported as `_OTHER`.',
  },
  'server.capture-request-headers': {
    type: (text) => captureOf('request', text),
    about: 'The request headers that a server span records, as `http.request.header.<name>`.',
  },
  'server.capture-response-headers': {
    type: (text) => captureOf('response', text),
    about: 'The response headers that a server span records, as `http.response.header.<name>`.',
  },
  'client.capture-request-headers': {
    type: (text) => captureOf('request', text),
    about: 'The request headers that a client span records, as `http.request.header.<name>`.',
  },
  'client.capture-response-headers': {
    type: (text) => captureOf('response', text),
    about: 'The response headers that a client span records, as `http.response.header.<name>`.',
  },
});

export function httpRulesOf(keys: Keys, propagator: TextMapPropagator): HttpRules {
  const capturesOf = (side: 'server' | 'client'): HttpRules['server'] => ({
    request: HTTP.get(`${side}.capture-request-headers`, keys),
    response: HTTP.get(`${side}.capture-response-headers`, keys),
  });
  return {
    propagator,
    knownMethods: new Set(HTTP.get('known-methods', keys)),
    ...SERVER_SPANS.read(keys),
    server: capturesOf('server'),
    client: capturesOf('client'),
  };
}

function captureOf(message: 'request' | 'response', text: string): Capture {
  const listed = parse.list(text.toLowerCase()).map((name) => ({ name, attribute: `http.${message}.header.${name}` }));
  return (headers) => {
    const present = listed.filter(({ name }) => Object.hasOwn(headers, name) && headers[name] !== undefined);
    return Object.fromEntries(present.map(({ name, attribute }) => [attribute, [headers[name]].flat().map(String)]));
  };
}

function paths(text: string): string[] {
  return parse.list(text).map((path) => {
    if (/^\/[^*{}]*$/.test(path)) return path.replace(/(?<=.)\/$/, '');
    return refuse('Each path must start with "/" and hold no wildcard. It covers all paths below it.');
  });
}
