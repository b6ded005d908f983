import { parse } from '@tenon/core';
import { bytesOf, keyTable, millisecondsOf, settingsTable } from '@tenon/core/support';
import { type Build, optionOf } from './build.js';
import { badOption } from './errors.js';
import type { ClientOptions } from './node-options.js';
import { type ClientSettings, QUERY_STYLES, type QueryStyle } from './options.js';

export interface NodeSettings extends ClientSettings {
  readonly connectTimeout: number;
  /** The proxy's origin. */
  readonly proxyAddress: string | undefined;
  readonly proxyFromEnvironment: boolean;
  /** The inbound headers to copy, in lower case, for a contract that opts in. */
  readonly propagated: readonly string[];
}

const PREFIX = '<contract>/mp-rest/';

const trim = (text: string): string => text.trim();

/** The option and the text of the key go through one check. */
export function checked<T>(check: (given: unknown) => T): { type(text: string): T; option(given: unknown): T } {
  return { type: (text) => check(text.trim()), option: check };
}

export const ADDRESS = settingsTable(PREFIX, {
  baseUrl: {
    key: 'url',
    type: String,
    shownDefault: "The contract's",
    about:
      'The address of the service: an absolute `http` or `https` URL, whose path is kept. Several addresses, in a list or separated by commas, are used in turn. A running client follows a change of this key.',
  },
  uri: {
    type: String,
    option: false,
    about: 'Another name for the address of the service. If it is set, it wins over every `url` key.',
  },
});

export const CALLS = settingsTable(PREFIX, {
  connectTimeout: {
    key: 'connectTimeout',
    ...checked(checkTimeout),
    default: '10s',
    about: "How long to wait for a connection, in milliseconds or as `'2s'`. 0 sets no limit.",
  },
  readTimeout: {
    key: 'readTimeout',
    ...checked(checkTimeout),
    default: '30s',
    about: 'How long to wait for the headers of a response, and then for each piece of the body. 0 sets no limit.',
  },
  maxResponseSize: {
    key: 'maxResponseSize',
    ...checked(checkSize),
    default: '16MiB',
    about:
      "The largest response body or server-sent event that is accepted, in bytes or as `'2MiB'`, after decompression.",
  },
  queryParamStyle: {
    key: 'queryParamStyle',
    ...checked(checkStyle),
    default: 'MULTI_PAIRS',
    about:
      "How a list is written in a query: `MULTI_PAIRS` gives `k=a&k=b`, `COMMA_SEPARATED` gives `k=a,b`, and `ARRAY_PAIRS` gives `k[]=a&k[]=b`. An endpoint's `commaSeparated` wins over this setting.",
  },
  followRedirects: {
    key: 'followRedirects',
    type: (text) => text.trim().toLowerCase() === 'true',
    option: checkFlag,
    default: false,
    about:
      'With `true`, the client follows up to 20 redirects. It sends no `Authorization` or `Cookie` header to another origin.',
  },
  proxyAddress: {
    key: 'proxyAddress',
    ...checked(checkProxy),
    about: 'The HTTP proxy that requests go through, as `host:port`.',
  },
  proxyFromEnvironment: {
    key: 'proxyFromEnvironment',
    type: parse.boolean,
    option: checkFlag,
    default: false,
    about:
      'With `true`, the client takes its proxy from the environment variables [`HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`](docs/connections.md#proxy), unless `proxyAddress` is set.',
  },
});

export const ALL_CLIENTS = settingsTable('', {
  disableDefaultMapper: {
    key: 'microprofile.rest.client.disable.default.mapper',
    type: parse.boolean,
    option: checkFlag,
    default: false,
    about:
      'With `true`, a status of 400 or more is not turned into an `HttpResponseError`. The call then resolves if its endpoint is raw or has no `response` schema. The key applies to all clients.',
  },
  propagated: {
    key: 'org.eclipse.microprofile.rest.client.propagateHeaders',
    type: (text) => parse.list(text.toLowerCase()),
    option: false,
    default: '',
    about:
      'The names of the headers that clients [copy from the request being served](docs/headers.md), if their contract sets `propagateHeaders`.',
  },
});

export const STORES = settingsTable(PREFIX, {
  trustStore: {
    key: 'trustStore',
    type: trim,
    shownDefault: "Node's roots",
    about: "A PEM file of the certificates to trust, which replace Node's roots for this client.",
  },
  trustStoreType: {
    key: 'trustStoreType',
    type: String,
    option: false,
    shownDefault: '`PEM`',
    about:
      'The format of the trust store, which must be `PEM`. A PEM file has no password, so the key `trustStorePassword` has no effect.',
  },
  keyStore: {
    key: 'keyStore',
    type: trim,
    about: "The client's certificate and key, for mutual TLS: one PEM file with both, or a PKCS12 file.",
  },
  keyStoreType: {
    key: 'keyStoreType',
    type: String,
    shownDefault: '`PKCS12` for `.p12` and `.pfx`, else `PEM`',
    about: 'The type of the key store: `PEM` or `PKCS12`.',
  },
  keyStorePassword: {
    key: 'keyStorePassword',
    type: String,
    about: 'The password that unlocks the key in the key store.',
  },
});

export const CLASSPATH = keyTable('tenon.', {
  'resource-directory': {
    type: String,
    default: '.',
    shownDefault: 'The working directory',
    about: 'The directory that the `classpath:` location of a store starts from.',
  },
});

export const VERIFIER = settingsTable(PREFIX, {
  hostnameVerifier: {
    key: 'hostnameVerifier',
    type: trim,
    about:
      'A function `(hostname, certificate) => boolean`, which is asked when a trusted certificate is for another host. The key holds a name from `restClients({ hostnameVerifiers })`.',
  },
});

export const PROVIDERS = settingsTable(PREFIX, {
  providers: {
    type: parse.list,
    about:
      "The client's [filters, error mappers and converters](docs/providers.md). The key lists names that were registered in `restClients({ providers })`, and these are added to those of the option.",
  },
  priority: {
    key: 'providers/<provider>/priority',
    type: parse.int,
    option: false,
    about: 'The priority of one provider. The lowest number sees a request first.',
  },
});

export const OPTION_NAMES: readonly (keyof ClientOptions)[] = [
  ...ADDRESS.options,
  'headers',
  ...CALLS.options,
  ...ALL_CLIENTS.options,
  ...STORES.options,
  'tls',
  ...VERIFIER.options,
  ...PROVIDERS.options,
  'oauth2',
  'nested',
  'interceptors',
];

/** Configuration beats code, which beats the defaults. */
export function settingsOf(build: Build): NodeSettings {
  const optionName = (option: string): string => optionOf(build, option);
  const source = { ...build.config, options: build.options, optionName, skipsHiddenOptions: true };
  return { ...CALLS.read(source), ...ALL_CLIENTS.read({ ...source, prefixes: undefined }) };
}

function checkProxy(value: unknown): string {
  const url = URL.parse(`http://${value}`);
  const port = Number(/^(?:\[.+\]|[^\s:/\\@?#]+):(\d+)$/.exec(String(value))?.[1]);
  if (port >= 1 && url) return url.origin;
  throw badOption('It must be host:port, with a port from 1 to 65535.');
}

function checkTimeout(given: unknown): number {
  const value = millisecondsOf(given);
  if (Number.isFinite(value) && value >= 0) return Math.ceil(value);
  throw badOption("It must be milliseconds, a duration such as '2s', or 0 for no limit.");
}

function checkSize(given: unknown): number {
  const value = bytesOf(given);
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw badOption("It must be a whole number of bytes above 0, or a size such as '2MiB'.");
}

function checkStyle(value: unknown): QueryStyle {
  const style = QUERY_STYLES.find((known) => known === value);
  if (style) return style;
  throw badOption(`It must be one of ${QUERY_STYLES.join(', ')}.`);
}

export function checkFlag(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw badOption('It must be true or false.');
}
