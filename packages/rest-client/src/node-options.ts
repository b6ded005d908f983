import type { ConnectionOptions, PeerCertificate } from 'node:tls';
import type { Contract } from '@tenon/core';
import type { OAuth2Options } from './oauth2/options.js';
import type { CommonOptions } from './options.js';
import type { ClientProviderEntry } from './providers/provider.js';
import type { Contracts, Interceptors, NoContracts } from './types.js';

/** Asked when a trusted certificate is for another host. Only `true` accepts it. */
export type HostnameVerifier = (hostname: string, certificate: PeerCertificate) => boolean;

/** How a client connects and what wraps its calls. In an app, a `<contract>/mp-rest/*` key wins over its option. */
export interface ClientOptions<C extends Contract = Contract, Nested extends Contracts = NoContracts>
  extends CommonOptions {
  /** An absolute `http` or `https` URL, whose path is kept. Several, in a list or with commas, are used in turn. */
  readonly baseUrl?: string | URL | readonly (string | URL)[];
  /** How long to wait for a connection, in milliseconds or as `'2s'`, or 0 for no limit. The default is 10000. */
  readonly connectTimeout?: number | string;
  /** How long to wait for the headers and for each piece of the body, or 0 for no limit. The default is 30000. */
  readonly readTimeout?: number | string;
  /** In bytes or as `'2MiB'`, after decompression. The default is 16 MiB. */
  readonly maxResponseSize?: number | string;
  /** An HTTP proxy, as `host:port`. */
  readonly proxyAddress?: string;
  /** Follows `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`, unless `proxyAddress` is set. */
  readonly proxyFromEnvironment?: boolean;
  /** A PEM file of the certificates to trust in place of Node's: a path, a `file:` URL or `classpath:name`. */
  readonly trustStore?: string | URL;
  /** A PEM or PKCS12 file with this client's certificate and key. */
  readonly keyStore?: string | URL;
  /** The format of `keyStore`. The default is `PKCS12` for a `.p12` or `.pfx` file, and otherwise `PEM`. */
  readonly keyStoreType?: 'PEM' | 'PKCS12';
  /** The password that unlocks the key in `keyStore`. */
  readonly keyStorePassword?: string;
  /** Options for `tls.connect`. With them, no store is read. */
  readonly tls?: ConnectionOptions;
  /** Decides whether to accept a trusted certificate that is for another host. By default the call fails. */
  readonly hostnameVerifier?: HostnameVerifier;
  /**
   * Makes the client get its own access token, and send it to its own addresses. It needs `openid-client`.
   *
   * @example
   * oauth2: { issuer: 'https://id.example.com', clientId: 'shop', clientSecret: process.env.SHOP_SECRET }
   */
  readonly oauth2?: OAuth2Options;
  /** Filters, error mappers, body readers and writers, and parameter converters. */
  readonly providers?: readonly ClientProviderEntry[];
  /** Contracts below this one's path, by the names that they get on the client. They share all else with it. */
  readonly nested?: Nested;
  /** Policies such as `HttpPolicy()`, in a list for each endpoint. They wrap the whole call, so a retry is a new request. */
  readonly interceptors?: NoInfer<Interceptors<C, Nested>>;
}

/** The options as they may arrive from plain JavaScript, without the contract's types. */
export type GivenOptions = Omit<ClientOptions<Contract, Contracts>, 'interceptors'> & {
  readonly interceptors?: object;
};
