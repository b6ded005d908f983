import { type Problems, TenonError } from '@tenon/core';
import { requireKnownOptions } from '@tenon/core/support';
import type { HandlerOptions } from './create-handler.js';
import type { ServeOptions } from './serve.js';
import { TLS } from './server/tls/settings.js';
import { CORS } from './settings/cors.js';
import { LISTENING } from './settings/listening.js';
import { REQUESTS } from './settings/requests.js';

/** The compiler sees to it that each of these tables is complete. */
type Kinds<Options> = Readonly<Record<keyof Options, 'list' | 'value'>>;

const valuesOf = <Name extends string>(names: readonly Name[]): Record<Name, 'value'> =>
  Object.fromEntries(names.map((name) => [name, 'value'])) as Record<Name, 'value'>;

export const HANDLER_OPTIONS: Kinds<HandlerOptions> = {
  resources: 'list',
  errorMappers: 'list',
  filters: 'list',
  readers: 'list',
  writers: 'list',
  converters: 'value',
  auth: 'value',
  logger: 'value',
  sharedState: 'value',
  rateLimit: 'value',
  receipts: 'value',
  idempotency: 'value',
  ...valuesOf(REQUESTS.options),
  cors: 'value',
};

export const SERVE_OPTIONS: Kinds<ServeOptions> = {
  ...HANDLER_OPTIONS,
  ...valuesOf(LISTENING.options),
  beforeRoutes: 'list',
  afterRoutes: 'list',
  tls: 'value',
  upgrades: 'list',
};

const { auth: _auth, logger: _logger, sharedState: _sharedState, receipts: _receipts, ...withoutOwn } = SERVE_OPTIONS;
/** An app has its own authenticator, logger, shared state and receipts. */
export const MODULE_OPTIONS: Kinds<object> = { ...withoutOwn, listen: 'value' };

const badOption = (message: string): TenonError => new TenonError('TENON_REST_BAD_OPTION', message);

/** The options without those that should be lists and are not. Every fault goes to `problems`. */
export function soundOptions<Options extends object>(
  given: Options,
  kinds: Readonly<Record<string, 'list' | 'value'>>,
  problems: Problems,
): Options {
  problems.attempt('options', () => requireKnownOptions(given, Object.keys(kinds), badOption));
  const { cors, tls } = Object(given);
  if (cors) problems.attempt('cors', () => requireKnownOptions(cors, CORS.options, badOption));
  if (tls && kinds.tls) problems.attempt('tls', () => requireKnownOptions(tls, TLS.options, badOption));
  const sound = Object.entries(Object(given)).filter(([name, value]) => {
    const isSound = kinds[name] !== 'list' || value === undefined || Array.isArray(value);
    if (!isSound) problems.addError(name, badOption('It must be an array.'));
    return isSound;
  });
  return Object.fromEntries(sound) as Options;
}
