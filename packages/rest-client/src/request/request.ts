import type { Endpoint } from '@tenon/core';
import { addressOf } from '../address.js';
import { badArgument, operationOf } from '../errors.js';
import { isEventStream, JSON_TYPE } from '../media-type.js';
import type { QueryStyle } from '../options.js';
import type { OutgoingRequest } from '../providers/provider.js';
import type { Scope } from '../scope.js';
import type { StreamKind } from '../stream-kind.js';
import type { CallInput } from '../types.js';
import { addDeclared, declarationsOf } from './declared-headers.js';
import { addHeader, type Headers, headersOf } from './headers.js';
import { pathWriter } from './path.js';
import { cookiesOf, pairsOf, type ToText } from './text.js';

/** A `URL` costs more than the rest of a request, so none is made until somebody asks for it. */
export class Request implements OutgoingRequest {
  readonly endpoint: Endpoint;
  readonly headers: Headers;
  method: string;
  body: unknown;
  /** How many redirects led to this request. */
  resendCount = 0;
  signal: AbortSignal | undefined;
  /** The names of the headers that were copied from the request being served. */
  propagated: readonly string[] | undefined;
  readonly #origin: string;
  readonly #target: string;
  #url: URL | undefined;

  constructor(endpoint: Endpoint, method: string, origin: string, target: string, headers: Headers) {
    this.endpoint = endpoint;
    this.method = method;
    this.#origin = origin;
    this.#target = target;
    this.headers = headers;
  }

  get url(): URL {
    this.#url ??= new URL(this.#origin + this.#target);
    return this.#url;
  }

  set url(url: URL) {
    this.#url = new URL(url);
  }

  get origin(): string {
    return this.#url?.origin ?? this.#origin;
  }

  /** The path and the query. */
  get target(): string {
    return this.#url ? this.#url.pathname + this.#url.search : this.#target;
  }
}

type RequestWriter = (input: CallInput, toText: ToText) => Request | Promise<Request>;

/** Prepares, once for an endpoint, the function that turns a call's argument into a request. */
export function requestWriter(endpoint: Endpoint, kind: StreamKind | undefined, scope: Scope): RequestWriter {
  const operation = operationOf(endpoint);
  const what = {
    query: `${operation}: the query`,
    header: `${operation}: the header`,
    cookie: `${operation}: the cookie`,
  };
  const writePath = pathWriter(endpoint);
  const method = endpoint.method.toUpperCase();
  const produced = endpoint.produces?.filter((type) => kind || !isEventStream(type)) ?? [];
  // With nothing declared, the server picks the type by the result, which may be text or bytes.
  const undeclared = endpoint.response ? JSON_TYPE : `${JSON_TYPE}, */*;q=0.8`;
  const accept = produced.map((type) => type.replace(/;\s*qs=[^;]*/i, '')).join(', ') || undeclared;
  const consumed = endpoint.consumes?.find((type) => !type.includes('*')) ?? JSON_TYPE;
  const { fixed, propagate, factory } = scope.headerRules;
  const declared = new Map([...scope.headerRules.declared, ...declarationsOf(endpoint.client?.headers)]);
  const styleOf = (name: string): QueryStyle =>
    endpoint.commaSeparated?.includes(name) ? 'COMMA_SEPARATED' : scope.settings.queryParamStyle;
  const refuseAddress = (fault: string): Error => badArgument(`${operation}: "baseUrl" ${fault}`);

  function begin(input: CallInput, toText: ToText): Request {
    const query = input.query ? pairsOf(input.query, what.query, toText, styleOf) : '';
    const target = `${writePath(input.params, toText)}${query && `?${query}`}`;
    const headers = input.headers ? headersOf(input.headers, what.header, toText) : {};
    const base =
      input.baseUrl === undefined ? scope.nextAddress() : addressOf(input.baseUrl, refuseAddress, scope.page);
    // Under a base path, an endpoint without a path of its own is that very path.
    const joined = base.path && endpoint.path === '/' ? base.path + target.slice(1) : base.path + target;
    const request = new Request(endpoint, method, base.origin, joined, headers);
    request.body = input.body;
    return request;
  }

  function complete(request: Request, input: CallInput, toText: ToText): Request {
    const { headers } = request;
    for (const [name, value] of fixed) addHeader(headers, name, value, what.header, toText);
    headers.accept ??= accept;
    if (input.body !== undefined) headers['content-type'] ??= consumed;
    if (input.cookies || Array.isArray(headers.cookie)) {
      const cookie = [headers.cookie ?? [], cookiesOf(input.cookies ?? {}, what.cookie, toText)].flat().join('; ');
      if (cookie) headers.cookie = cookie;
    }
    request.propagated = propagate?.(headers, what.header, toText);
    return request;
  }

  if (declared.size === 0 && !factory) return (input, toText) => complete(begin(input, toText), input, toText);
  return async (input, toText) => {
    const request = begin(input, toText);
    await addDeclared(request.headers, declared, what.header, toText);
    complete(request, input, toText);
    if (factory) {
      const made = await factory({}, { ...request.headers });
      Object.assign(request.headers, headersOf(made ?? {}, what.header, toText));
    }
    return request;
  };
}
