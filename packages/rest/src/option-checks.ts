import type { Problems } from '@tenon/core';
import type { HandlerOptions } from './create-handler.js';
import type { ServeOptions } from './serve.js';
import type { CorsOptions } from './settings.js';

/** The compiler sees to it that each of these tables is complete. */
type Kinds<Options> = Readonly<Record<keyof Options, 'list' | 'value'>>;

export const HANDLER_OPTIONS: Kinds<HandlerOptions> = {
  resources: 'list',
  errorMappers: 'list',
  filters: 'list',
  readers: 'list',
  writers: 'list',
  converters: 'value',
  auth: 'value',
  logger: 'value',
  basePath: 'value',
  maxBodySize: 'value',
  maxFields: 'value',
  maxDepth: 'value',
  maxConcurrentRequests: 'value',
  validateResponses: 'value',
  adoptDeadline: 'value',
  trustProxy: 'value',
  sseHeartbeat: 'value',
  compression: 'value',
  compressionMinSize: 'value',
  cors: 'value',
};

export const SERVE_OPTIONS: Kinds<ServeOptions> = {
  ...HANDLER_OPTIONS,
  host: 'value',
  port: 'value',
  shutdownTimeout: 'value',
  headersTimeout: 'value',
  requestTimeout: 'value',
  keepAliveTimeout: 'value',
  beforeRoutes: 'list',
  afterRoutes: 'list',
};

const { auth: _auth, logger: _logger, ...withoutOwn } = SERVE_OPTIONS;
/** An app has its own authenticator and logger. */
export const MODULE_OPTIONS: Kinds<object> = withoutOwn;

const CORS_OPTIONS: Kinds<CorsOptions> = {
  origins: 'value',
  methods: 'value',
  headers: 'value',
  exposedHeaders: 'value',
  credentials: 'value',
  maxAge: 'value',
};

/** The options without those that are unknown or of the wrong kind, which go to `problems`. */
export function soundOptions<Options extends object>(
  given: Options,
  kinds: Kinds<object>,
  problems: Problems,
): Options {
  function keepSound(holder: object, known: Readonly<Record<string, string>>, prefix = ''): object {
    const sound = Object.entries(holder).filter(([name, value]) => {
      const message = value === undefined ? undefined : faultOf(name, value, known);
      if (message) problems.add({ code: 'TENON_REST_BAD_OPTION', where: prefix + name, message });
      else if (name === 'cors') keepSound(value ?? {}, CORS_OPTIONS, 'cors.');
      return !message;
    });
    return Object.fromEntries(sound);
  }
  return keepSound(given, kinds) as Options;
}

function faultOf(name: string, value: unknown, known: Readonly<Record<string, string>>): string | undefined {
  if (!Object.hasOwn(known, name)) return `It is not an option here. Use one of: ${Object.keys(known).join(', ')}.`;
  if (known[name] === 'list' && !Array.isArray(value)) return 'It must be an array.';
  const isCorsMalformed = name === 'cors' && value && (typeof value !== 'object' || Array.isArray(value));
  return isCorsMalformed ? "It must be an object, such as { origins: ['https://shop.example'] }." : undefined;
}
