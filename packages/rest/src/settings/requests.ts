import { parse } from '@tenon/core';
import { settingsTable } from '@tenon/core/support';
import type { CorsOptions } from './cors.js';
import { parseCount, parseDelay, parseTokens, type Resolved, refuse, wholeNumber } from './values.js';

/** A size or a time may also be text, such as `10MiB` or `2s`. */
export interface RequestOptions {
  /** A prefix, such as `/api`, for the path of every resource. */
  basePath?: string;
  /** A larger request body gets 413. It is measured after decompression, and the default is 1 MiB. */
  maxBodySize?: number | string;
  /** The most fields of a form, or parts of a multipart body. The default is 1000. */
  maxFields?: number;
  /** The most items and members, at any depth, of a body that has a schema. The default is 200000. */
  maxValues?: number;
  /** How deeply JSON may nest. The default is 128. */
  maxDepth?: number;
  /** While this many requests run or wait, further ones get 503. By default there is no limit. */
  maxConcurrentRequests?: number;
  /** With `false`, results are neither checked against their schema nor stripped. */
  validateResponses?: boolean;
  /** With `false`, the `Request-Timeout-Ms` header is ignored. */
  adoptDeadline?: boolean;
  /**
   * With `true`, `Forwarded` and `X-Forwarded-*` set the base URL and the client's address. Use it only behind a proxy.
   */
  trustProxy?: boolean;
  /** How many trusted proxies are in front, each of which adds an entry to `proxyHeader`. The default is 1. */
  proxyHops?: number;
  /** The header in which those proxies write the client's address. The default is `x-forwarded-for`. */
  proxyHeader?: string;
  /** The milliseconds after which an idle event stream gets a comment. The default is 15000, and 0 sends none. */
  sseHeartbeat?: number | string;
  /** With `true`, text, JSON and XML are sent with `br` or `gzip`. */
  compression?: boolean;
  /** A body with fewer bytes than this is not compressed. The default is 1024. */
  compressionMinSize?: number | string;
  /** Lets web pages from other origins call the service. By default they cannot. */
  cors?: CorsOptions;
}

export type RequestSettings = Resolved<Omit<RequestOptions, 'cors'>> & { readonly cors: CorsOptions | undefined };

function parseBasePath(text: string): string {
  return /[{}?#]/.test(text) ? refuse('a plain path, such as /api') : text.trim();
}

function parseHeaderName(text: string): string {
  const [name, ...more] = parseTokens(text.toLowerCase());
  return name && more.length === 0 ? name : refuse('the name of one header');
}

export const REQUESTS = settingsTable('server.', {
  basePath: {
    type: parseBasePath,
    default: '',
    about:
      'A path prefix, such as `/api`, for every endpoint in `resources`. Management routes, such as `/health`, do not get it.',
  },
  maxBodySize: {
    key: 'limits.max-body-size',
    type: parse.size,
    default: '1MiB',
    about: 'The largest request body that the server reads, measured after decompression. A larger body gets 413.',
  },
  maxFields: {
    key: 'limits.max-fields',
    type: parseCount,
    default: 1000,
    about: 'The most fields that a form may have, or parts that a multipart body may have. A body with more gets 413.',
  },
  maxValues: {
    key: 'limits.max-values',
    type: parseCount,
    default: 200_000,
    about:
      'The most array items and object members, counted at any depth, in a body that has a schema. A body with more gets 413.',
  },
  maxDepth: {
    key: 'limits.max-depth',
    type: wholeNumber(1, 2000, 'from 1 to 2000'),
    default: 128,
    about: 'How deeply the JSON in a request may nest, up to 2000. Deeper JSON gets 400.',
  },
  maxConcurrentRequests: {
    key: 'limits.max-concurrent-requests',
    type: parseCount,
    shownDefault: 'No limit',
    about:
      'The most requests that may be running or waiting to start. Further requests get 503. Open streams count, and health probes do not.',
  },
  validateResponses: {
    type: parse.boolean,
    default: true,
    about:
      'Whether the server checks each result against its response schema and removes the members that the schema does not declare.',
  },
  adoptDeadline: {
    type: parse.boolean,
    default: true,
    about: "Whether a request's `Request-Timeout-Ms` header sets the deadline for handling it.",
  },
  trustProxy: {
    type: parse.boolean,
    default: false,
    about:
      'Whether to trust the headers of a reverse proxy. If so, `clientAddress` comes from the proxy, and `baseUrl` and `Location` follow `Forwarded`, or `X-Forwarded-Proto`, `-Host`, `-Port` and `-Prefix`.',
  },
  proxyHops: {
    key: 'proxy.hops',
    type: parseCount,
    default: 1,
    about:
      "How many trusted proxies are in front of the server. The client's address is read that many entries from the right of the address header.",
  },
  proxyHeader: {
    key: 'proxy.address-header',
    type: parseHeaderName,
    default: 'x-forwarded-for',
    about:
      "The header in which the trusted proxies write the client's address, such as `forwarded` or `x-real-ip`. No other header is read for it.",
  },
  sseHeartbeat: {
    key: 'sse.heartbeat',
    type: parseDelay,
    default: '15s',
    about:
      'How often an idle stream of server-sent events gets a comment line, which keeps proxies from closing it. 0 sends none.',
  },
  compression: {
    key: 'compression.enabled',
    type: parse.boolean,
    default: false,
    about: 'Whether text, JSON and XML responses are compressed, with `br` or `gzip`, for clients that accept it.',
  },
  compressionMinSize: {
    key: 'compression.min-size',
    type: parse.size,
    default: 1024,
    about: 'The smallest response body, in bytes, that is compressed.',
  },
});
