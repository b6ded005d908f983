import { type Problems, parse, readSetting, type Settings, TenonError } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';

export interface CorsOptions {
  /** Exact origins, such as `https://shop.example`, or `*`. */
  origins: readonly string[];
  /** The default is the methods of the path. */
  methods?: readonly string[];
  /** The default is the headers that the browser asks for. */
  headers?: readonly string[];
  exposedHeaders?: readonly string[];
  credentials?: boolean;
  /** How many seconds a browser may keep the answer to a preflight. */
  maxAge?: number;
}

/** A size or a time may also be text, such as `10MiB` or `2s`. */
export interface RequestOptions {
  /** Goes in front of the path of every resource. */
  basePath?: string;
  /** In bytes, after decompression. The default is 1048576. */
  maxBodySize?: number | string;
  /** The most fields of a form, or parts of a multipart body. The default is 1000. */
  maxFields?: number;
  /** The most items and members, at any depth, of a body that has a schema. The default is 200000. */
  maxValues?: number;
  /** How deeply JSON may nest. The default is 128. */
  maxDepth?: number;
  /** Further requests get 503. By default there is no limit. */
  maxConcurrentRequests?: number;
  /** With `false`, results are neither checked against their schema nor stripped. */
  validateResponses?: boolean;
  /** With `false`, the `Request-Timeout-Ms` header is ignored. */
  adoptDeadline?: boolean;
  /** With `true`, `Forwarded` and `X-Forwarded-*` set the base URL. */
  trustProxy?: boolean;
  /** The milliseconds after which an idle event stream gets a comment. The default is 15000, and 0 sends none. */
  sseHeartbeat?: number | string;
  /** With `true`, text, JSON and XML are sent with `br` or `gzip`. */
  compression?: boolean;
  /** In bytes. The default is 1024. */
  compressionMinSize?: number | string;
  cors?: CorsOptions;
}

/** A time may also be text, such as `2s`. */
export interface ListenOptions {
  /** The default is `127.0.0.1`. */
  host?: string;
  /** The default is 8080, and 0 picks a free port. */
  port?: number;
  /** How many milliseconds running requests get to finish on stop. The default is 30000. */
  shutdownTimeout?: number | string;
  /** How many milliseconds a client gets to send its headers. The default is 30000. */
  headersTimeout?: number | string;
  /** How many milliseconds a client gets to send its whole request. The default is 300000. */
  requestTimeout?: number | string;
  /** How many milliseconds an idle connection is kept. The default is 72000. */
  keepAliveTimeout?: number | string;
}

type Resolved<Options> = { readonly [Name in keyof Options]-?: number extends Options[Name] ? number : Options[Name] };

export type RequestSettings = Resolved<Omit<RequestOptions, 'cors'>> & { readonly cors: CorsOptions | undefined };
export type ListenSettings = Resolved<ListenOptions>;
export type ServerSettings = RequestSettings & ListenSettings;

function refuse(expected: string): never {
  throw new TenonError('TENON_BAD_VALUE', `The value must be ${expected}.`);
}

function wholeNumber(least: number, most: number, expected: string): (text: string) => number {
  return (text) => {
    const value = parse.int(text);
    return value >= least && value <= most ? value : refuse(expected);
  };
}

export const parsePort: (text: string) => number = wholeNumber(0, 65535, 'a port, from 0 to 65535');
const parseCount = wholeNumber(1, Infinity, '1 or more');

export function parseDelay(text: string): number {
  return Math.min(Math.ceil(parse.duration(text)), LONGEST_TIMER_MS);
}

function parseBasePath(text: string): string {
  return /[{}?#]/.test(text) ? refuse('a plain path, such as /api') : text.trim();
}

function parseOrigins(text: string): string[] {
  const origins = parse.list(text);
  const isExact = (origin: string): boolean => /^[a-z][a-z\d+.-]*:\/\/[^\s/*?#A-Z]+$/.test(origin);
  if (origins.join() === '*' || origins.every(isExact)) return origins;
  return refuse('* alone, or origins in lower case with no path, such as https://shop.example');
}

function parseTokens(text: string): string[] {
  const tokens = parse.list(text);
  return tokens.every((token) => /^[\w!#$%&'*+.^`|~-]+$/.test(token)) ? tokens : refuse('a list of names');
}

/** A key outranks its option. A bad value goes to `problems`, and the default stands in for it meanwhile. */
export function resolveSettings(
  options: RequestOptions & ListenOptions,
  problems: Problems,
  settings?: Settings,
): ServerSettings {
  function read<T>(option: string, key: string, convert: (text: string) => T): T | undefined {
    const given = option.split('.').reduce<unknown>((holder, name) => Object(holder)[name], options);
    const inCode = given === undefined ? undefined : problems.attempt(option, () => convert(String(given)));
    return (settings && problems.attempt(key, () => readSetting(settings, key, convert))) ?? inCode;
  }

  const cors: CorsOptions = {
    origins: read('cors.origins', 'server.cors.origins', parseOrigins) ?? [],
    methods: read('cors.methods', 'server.cors.methods', (text) => parseTokens(text.toUpperCase())),
    headers: read('cors.headers', 'server.cors.headers', (text) => parseTokens(text.toLowerCase())),
    exposedHeaders: read('cors.exposedHeaders', 'server.cors.exposed-headers', parseTokens),
    credentials: read('cors.credentials', 'server.cors.credentials', parse.boolean),
    maxAge: read('cors.maxAge', 'server.cors.max-age', wholeNumber(0, Infinity, 'a number of seconds')),
  };
  if (cors.credentials && cors.origins.includes('*')) {
    const message = 'Credentials cannot be allowed for every origin. List the origins, or turn credentials off.';
    problems.add({ code: 'TENON_BAD_SETTING', where: settings ? 'server.cors.origins' : 'cors.origins', message });
  }

  return {
    // Node takes an empty host to mean every interface.
    host: read('host', 'server.host', (text) => text.trim()) || '127.0.0.1',
    port: read('port', 'server.port', parsePort) ?? 8080,
    shutdownTimeout: read('shutdownTimeout', 'server.shutdown-timeout', parseDelay) ?? 30_000,
    headersTimeout: read('headersTimeout', 'server.limits.headers-timeout', parseDelay) ?? 30_000,
    requestTimeout: read('requestTimeout', 'server.limits.request-timeout', parseDelay) ?? 300_000,
    // Longer than the 60 seconds for which common load balancers keep an idle connection.
    keepAliveTimeout: read('keepAliveTimeout', 'server.limits.keep-alive-timeout', parseDelay) ?? 72_000,
    basePath: read('basePath', 'server.base-path', parseBasePath) ?? '',
    maxBodySize: read('maxBodySize', 'server.limits.max-body-size', parse.size) ?? 1_048_576,
    maxFields: read('maxFields', 'server.limits.max-fields', parseCount) ?? 1000,
    maxValues: read('maxValues', 'server.limits.max-values', parseCount) ?? 200_000,
    maxDepth: read('maxDepth', 'server.limits.max-depth', wholeNumber(1, 2000, 'from 1 to 2000')) ?? 128,
    maxConcurrentRequests:
      read('maxConcurrentRequests', 'server.limits.max-concurrent-requests', parseCount) ?? Infinity,
    validateResponses: read('validateResponses', 'server.validate-responses', parse.boolean) ?? true,
    adoptDeadline: read('adoptDeadline', 'server.adopt-deadline', parse.boolean) ?? true,
    trustProxy: read('trustProxy', 'server.trust-proxy', parse.boolean) ?? false,
    sseHeartbeat: read('sseHeartbeat', 'server.sse.heartbeat', parseDelay) ?? 15_000,
    compression: read('compression', 'server.compression.enabled', parse.boolean) ?? false,
    compressionMinSize: read('compressionMinSize', 'server.compression.min-size', parse.size) ?? 1024,
    cors: cors.origins.length > 0 ? cors : undefined,
  };
}
