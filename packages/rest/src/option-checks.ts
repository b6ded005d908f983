import { type Problems, TenonError } from '@tenon/core';
import { requireKnownOptions } from '@tenon/core/support';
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
  maxValues: 'value',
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

const badOption = (message: string): TenonError => new TenonError('TENON_REST_BAD_OPTION', message);

/** The options without those that should be lists and are not. Every fault goes to `problems`. */
export function soundOptions<Options extends object>(
  given: Options,
  kinds: Readonly<Record<string, 'list' | 'value'>>,
  problems: Problems,
): Options {
  problems.attempt('options', () => requireKnownOptions(given, Object.keys(kinds), badOption));
  const { cors } = Object(given);
  if (cors) problems.attempt('cors', () => requireKnownOptions(cors, Object.keys(CORS_OPTIONS), badOption));
  const sound = Object.entries(Object(given)).filter(([name, value]) => {
    const isSound = kinds[name] !== 'list' || value === undefined || Array.isArray(value);
    if (!isSound) problems.addError(name, badOption('It must be an array.'));
    return isSound;
  });
  return Object.fromEntries(sound) as Options;
}
