import type { Attributes, TextMapPropagator } from '@opentelemetry/api';
import { parse } from '@tenon/core';
import { type Keys, refuse } from '../keys.js';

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

const KNOWN_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'DELETE', 'CONNECT', 'OPTIONS', 'TRACE', 'PATCH', 'QUERY'];
const PREFIX = 'otel.instrumentation.http.';

export function httpRulesOf(keys: Keys, propagator: TextMapPropagator): HttpRules {
  const capturesOf = (side: string): HttpRules['server'] => ({
    request: keys.read(`${PREFIX}${side}.capture-request-headers`, (text) => captureOf('request', text)),
    response: keys.read(`${PREFIX}${side}.capture-response-headers`, (text) => captureOf('response', text)),
  });
  return {
    propagator,
    knownMethods: new Set(keys.read(`${PREFIX}known-methods`, parse.list) ?? KNOWN_METHODS),
    trustsProxy: keys.read('server.trust-proxy', parse.boolean) ?? false,
    tracesManagement: keys.read('tenon.tracing.management.enabled', parse.boolean) ?? false,
    excluded: keys.read('tenon.tracing.excluded-paths', paths) ?? [],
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
