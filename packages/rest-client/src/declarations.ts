import type { ClientProviderEntry } from './providers/provider.js';
import type { TextValues } from './types.js';

type HeaderValue = TextValues[string];
export type HeaderFunction = (name: string) => HeaderValue | PromiseLike<HeaderValue>;

/** A function runs on each call. If it fails, so does the call, unless it is given with `required: false`. */
export type DeclaredHeaders = Readonly<
  Record<
    string,
    | HeaderValue
    | HeaderFunction
    | {
        /** Computes the header on each call. */
        readonly value: HeaderFunction;
        /** With `false`, the header is left out if the function fails. By default the call rejects. */
        readonly required?: boolean;
      }
  >
>;

export type ReadonlyHeaders = Readonly<Record<string, string | readonly string[] | undefined>>;

/** Gets the headers of the request being served and those of the call. What it returns replaces the latter by name. */
export type HeadersFactory = (
  inbound: ReadonlyHeaders,
  outgoing: ReadonlyHeaders,
) => TextValues | PromiseLike<TextValues>;

/** The `client` member of a contract. */
export interface ContractClientOptions {
  /** The address, unless an option or a key gives one. */
  readonly baseUrl?: string;
  /** A second prefix for the `mp-rest` keys, which several contracts may share. */
  readonly configKey?: string;
  /** Headers for every endpoint, as values or as functions that run on each call. */
  readonly headers?: DeclaredHeaders;
  /** Copies the inbound headers that `org.eclipse.microprofile.rest.client.propagateHeaders` lists. */
  readonly propagateHeaders?: boolean;
  /** Computes headers from those of the request being served and those of the call. */
  readonly headersFactory?: HeadersFactory;
  /** Filters, error mappers and converters for every client of this contract. The fetch client refuses them. */
  readonly providers?: readonly ClientProviderEntry[];
}

/** The `client` member of an endpoint. */
export interface EndpointClientOptions {
  /** Headers for this endpoint, which replace the contract's of the same name. */
  readonly headers?: DeclaredHeaders;
  /** The result is the whole response. For an event stream, it is whole events and not just their data. */
  readonly raw?: true;
  /** The result is the body's bytes as they arrive, with no limit on their number. */
  readonly stream?: true;
}

declare module '@tenon/core' {
  interface ContractOptions {
    /** What only clients of this contract read. */
    readonly client?: ContractClientOptions;
  }
  interface EndpointOptions {
    /** What only clients of this endpoint read. */
    readonly client?: EndpointClientOptions;
  }
}
