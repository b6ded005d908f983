import { type Logger, type Module, Settings, type WithAsyncDispose } from '@tenon/core';
import {
  adaptLogger,
  LONGEST_TIMER_MS,
  loggerOf,
  millisecondsOf,
  requireKnownOptions,
  withAsyncDispose,
} from '@tenon/core/support';
import { FaultToleranceDefinitionError } from './errors.js';
import type { Duration } from './options.js';
import { driverMismatch } from './redis/client.js';
import { REDIS } from './redis/settings.js';
import { RedisStore } from './redis/store.js';
import { refusing } from './refusing.js';
import { AppSharedState, type SharedState } from './state/shared-state.js';

/** Which Redis server holds the shared state, and how long to wait for it. */
export interface RedisStateOptions {
  /** `redis://` or `rediss://`, with a user, password and database if needed. */
  url: string;
  /** What all keys start with. Services that share a Redis but not their state need one each. The default is `tenon:ft:`. */
  prefix?: string;
  /** How long Redis has to answer a command, from when it is sent. The default is 100 ms. */
  timeout?: Duration;
  /** Is told when Redis goes away and comes back. The default is standard error. */
  logger?: Logger;
}

/** A connection to Redis, for the `shared` option of guards. */
export interface RedisState extends SharedState {
  /** Disconnects. Guards that use this state go on with their local one. */
  close(): Promise<void>;
}

/**
 * Connects to Redis, for the `shared` option of guards. It resolves even if Redis is away, and goes on trying.
 *
 * @throws {FaultToleranceDefinitionError} if an option is invalid, or the `redis` package is older than 4.6.
 * @example
 * const shared = await createRedisState({ url });
 * const guard = createGuard({ name: 'search', rateLimit: 100, circuitBreaker: {}, shared });
 */
export function createRedisState(options: RedisStateOptions): Promise<WithAsyncDispose<RedisState>>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function createRedisState(options: RedisStateOptions): Promise<RedisState>;
export async function createRedisState(options: RedisStateOptions): Promise<WithAsyncDispose<RedisState>> {
  const store = storeOf(options, 'createRedisState', (option) => `"${option}"`);
  await store.start();
  return withAsyncDispose(store);
}

/** Shares the app's named breakers and rate limits with its replicas. Keys `tenon.fault-tolerance.redis.*` beat options. */
export function redisState(options: Partial<Omit<RedisStateOptions, 'logger'>> = {}): Module {
  return {
    name: 'fault-tolerance-redis',
    declare(setup) {
      const { app } = setup;
      setup.provide(AppSharedState, () => {
        const all = {
          ...options,
          ...REDIS.overrides({ settings: app.get(Settings) }),
          logger: loggerOf(app, 'fault-tolerance'),
        };
        return storeOf(all, 'redisState', (option) => `The option "${option}" or the key "${REDIS.prefix}${option}"`);
      });
      setup.onStart('plan', () => app.get(AppSharedState));
      setup.onStart('connections', () => {
        const store = app.get(AppSharedState) as RedisStore;
        setup.onStop(() => store.close());
        return store.start();
      });
    },
  };
}

function storeOf(options: Partial<RedisStateOptions>, where: string, describe: (option: string) => string): RedisStore {
  requireKnownOptions(options, [...REDIS.options, 'logger'], refusing(where));
  const { url = '', prefix = REDIS.defaultOf('prefix'), timeout = REDIS.defaultOf('timeout') } = options;
  const logger = adaptLogger(options.logger);
  const timeoutMs = millisecondsOf(timeout);
  const problems: string[] = [];
  // The text is left out of the message, since it may hold a password.
  if (!isRedisUrl(url)) problems.push(`${describe('url')} must be a URL such as redis://host:6379/0.`);
  if (!(timeoutMs > 0 && timeoutMs <= LONGEST_TIMER_MS)) {
    problems.push(`${describe('timeout')} must be a duration above 0, such as 100 or 1s.`);
  }
  const mismatch = driverMismatch();
  if (mismatch?.isTooOld) problems.push(mismatch.message);
  if (problems.length > 0) throw new FaultToleranceDefinitionError(where, problems);
  if (mismatch) logger.warn(mismatch.message);
  return new RedisStore({ url, prefix, timeoutMs, logger });
}

function isRedisUrl(text: string): boolean {
  try {
    const { protocol, hostname, pathname, username, password } = new URL(text);
    // The client decodes these, and would throw at a stray percent sign.
    decodeURIComponent(`${username}:${password}`);
    return /^rediss?:$/.test(protocol) && hostname !== '' && /^(\/\d*)?$/.test(pathname);
  } catch {
    return false;
  }
}
