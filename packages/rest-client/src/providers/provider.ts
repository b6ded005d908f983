import type { Class, Endpoint } from '@tenon/core';
import type { ClientResponse } from '../errors.js';

type Awaitable<T> = T | PromiseLike<T>;

/** A request before its body is written. A filter may change it. */
export interface OutgoingRequest {
  /** What is being called. Its `contract` is the contract. */
  readonly endpoint: Endpoint;
  method: string;
  url: URL;
  /** By lower-case name. */
  readonly headers: Record<string, string | string[]>;
  body: unknown;
}

/** A response before its body is decoded. A filter may change it. */
export interface ReceivedResponse {
  status: number;
  /** By lower-case name. */
  readonly headers: Record<string, string | string[] | undefined>;
  /** Empty for the success of an endpoint that streams. */
  bytes: Buffer;
}

/** What a request filter answers with in place of the service. */
export interface FilterAnswer {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string | readonly string[]>>;
  /** Bytes, text, or data to be taken as JSON. */
  readonly body?: unknown;
}

/** An extension of a client. Its methods decide what it is: a filter, an error mapper, a body codec or a converter. */
export interface ClientProvider {
  /** For the key `providers/<name>/priority`. A class goes by its own name. */
  readonly name?: string;
  /** The lowest number runs first, except in `onResponse`, where it runs last. The default is `Priorities.user`. */
  readonly priority?: number;

  /** A request filter. If it returns an answer, nothing is sent. */
  onRequest?(request: OutgoingRequest): Awaitable<FilterAnswer | undefined> | Awaitable<void>;
  /** A response filter. */
  onResponse?(response: ReceivedResponse, request: OutgoingRequest): unknown;

  /** Whether `toError` is asked. By default it is for a status of 400 or more. */
  handles?(response: Pick<ClientResponse, 'status' | 'headers'>): boolean;
  /** An error mapper. If it returns nothing, the next one is asked. */
  toError?(response: ClientResponse, request: OutgoingRequest): Awaitable<Error | null | undefined>;

  /** The types that `read` and `write` are for, such as `text/csv` or `image/*`. */
  readonly mediaTypes?: readonly string[];
  /** Decodes a response body of one of `mediaTypes`. The result then goes through the schema. */
  read?(bytes: Buffer, mediaType: string): unknown;
  /** Encodes a request body for one of `mediaTypes`. Bytes and streams are sent without it. */
  write?(body: unknown, mediaType: string): Awaitable<string | Uint8Array | Blob>;

  /** A converter for path, query, header, cookie and form values. It returns nothing for those of other types. */
  toText?(value: unknown): string | undefined;
}

/** A provider or its class, either of them with a priority, or a bundle. */
export type ClientProviderEntry =
  | ClientProvider
  | Class<ClientProvider>
  | {
      /** What gets the priority. */
      readonly provider: ClientProviderEntry;
      /** Takes the place of the provider's own priority. */
      readonly priority: number;
    }
  | readonly ClientProviderEntry[];
