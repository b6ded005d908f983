import type { X509Certificate } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Principal } from '@tenon/core';
import { parseCookie } from 'cookie';
import type { Exchange } from '../exchange.js';
import type { RequestFacts } from '../handler-types.js';
import { headerText } from '../media/charsets.js';
import { checkPreconditions } from '../response/conditional.js';
import { baseUrlOf } from '../response/location.js';
import { clientCertificateOf } from '../server/client-certificate.js';

export function cookiesOf({ headers }: IncomingMessage): Record<string, string | undefined> {
  const cookies = parseCookie(headers.cookie ?? '');
  delete cookies[''];
  return cookies;
}

/** What few handlers need is worked out when it is read. */
export class HandlerInput implements RequestFacts {
  params: unknown;
  query: unknown;
  headers: unknown;
  body: unknown;
  readonly principal: Principal | undefined;
  readonly request: IncomingMessage;
  readonly #exchange: Exchange;

  constructor(exchange: Exchange) {
    this.principal = exchange.principal;
    this.request = exchange.request;
    this.#exchange = exchange;
  }

  get cookies(): unknown {
    return cookiesOf(this.request);
  }

  set cookies(value: unknown) {
    Object.defineProperty(this, 'cookies', { value, writable: true, enumerable: true });
  }

  get signal(): AbortSignal {
    return this.#exchange.signal;
  }

  get properties(): Map<unknown, unknown> {
    return this.#exchange.properties;
  }

  get baseUrl(): string {
    return baseUrlOf(this.#exchange);
  }

  get clientAddress(): string | undefined {
    return this.#exchange.clientAddress;
  }

  get clientCertificate(): X509Certificate | undefined {
    return clientCertificateOf(this.request);
  }

  get responseType(): string | undefined {
    return this.#exchange.responseType;
  }

  get lastEventId(): string | undefined {
    const id = this.request.headers['last-event-id'];
    return id === undefined ? undefined : headerText(String(id));
  }

  get checkPreconditions(): RequestFacts['checkPreconditions'] {
    return (current) => checkPreconditions(this.#exchange, current);
  }
}
