import {
  type App,
  createMemoryState,
  HealthChecks,
  Inspectors,
  Meter,
  type Module,
  Problems,
  Settings,
  SharedState,
  TenonError,
  type Token,
  token,
} from '@tenon/core';
import { loggerOf, requireKnownOptions } from '@tenon/core/support';
import type { RedisClientType } from 'redis';
import { Connection } from './connection.js';
import { badOption } from './errors.js';
import { CONNECTION_OPTIONS, type ConnectionOptions, REDIS_IN_AN_APP, readSettings } from './settings.js';

/** The options of `redis()`. Keys outrank them. */
export interface RedisModuleOptions extends Partial<ConnectionOptions> {
  /** With `false`, there is no client, and the shared state is in memory, as for tests. The default is `true`. */
  enabled?: boolean | undefined;
  /** With `false`, a replica stays ready while Redis is away. The default is `true`. */
  readiness?: boolean | undefined;
  /** With `false`, the shared state is left to `data({ sharedState: true })`, or to memory. The default is `true`. */
  sharedState?: boolean | undefined;
}

/** A client of node-redis, which stays the same object through outages and failovers. */
export type RedisClient = RedisClientType;

/**
 * The app's client, for your own commands. It is connected before your services are made.
 *
 * @example
 * await app.get(RedisClient).hIncrBy('stock', 'apples', 1);
 */
export const RedisClient: Token<RedisClient> = token('RedisClient', { create: clientOf, check: clientOf });

interface Planned {
  readonly connection: Connection;
  readonly readiness: boolean;
  readonly isNamed: boolean;
}

/** `undefined` if Redis is switched off. */
const AppRedis = token<Planned | undefined>('Redis');

const UNNAMED = `The app has no name, so it shares its state with every other such app on this Redis. Give createApp a \
"name", or set tenon.shared-state.namespace.`;

/**
 * Gives the app a client for `redis.url`, a health check, and the shared state.
 *
 * @example
 * createApp({ name: 'shop', modules: [config(), redis()] });
 */
export function redis(options: RedisModuleOptions = {}): Module {
  requireKnownOptions(options, [...CONNECTION_OPTIONS, ...REDIS_IN_AN_APP.options, 'sharedState'], badOption);
  const { sharedState = true } = options;
  if (typeof sharedState !== 'boolean') throw badOption('"sharedState" must be true or false.');
  return {
    name: 'redis',
    declare({ app, provide, add, onStart, onStop }) {
      provide(AppRedis, () => plan(app, options));
      add(HealthChecks, () => {
        const planned = app.get(AppRedis);
        if (!planned) return [];
        const { connection, readiness } = planned;
        return [{ name: 'redis', kinds: [readiness ? 'readiness' : 'wellness'], check: () => connection.check() }];
      });
      if (sharedState) {
        provide(SharedState, () => sharedStateOf(app));
        add(Inspectors, () => {
          const connection = app.get(AppRedis)?.connection;
          return connection ? [{ name: 'shared-state', inspect: () => connection.shared.inspect() }] : [];
        });
      }

      onStart('plan', () => {
        const planned = app.get(AppRedis);
        // From this stage, so that it closes after whatever another module opened, and may release a claim with.
        onStop(() => planned?.connection.close());
      });
      onStart('connections', () => app.get(AppRedis)?.connection.open());
    },
  };
}

function plan(app: App, options: RedisModuleOptions): Planned | undefined {
  const [settings, problems] = [app.get(Settings), new Problems()];
  const { enabled, readiness } = REDIS_IN_AN_APP.read({ settings, options, problems });
  if (!enabled) return void problems.throwIfAny();
  const read = readSettings(options, problems, settings);
  const namespace = read.namespace ?? (app.name || undefined);
  const connection = new Connection({ ...read, namespace }, loggerOf(app, 'redis'), app.get(Meter));
  return { connection, readiness, isNamed: namespace !== undefined };
}

function sharedStateOf(app: App): SharedState {
  const [planned, logger] = [app.get(AppRedis), loggerOf(app, 'redis')];
  if (!planned) return createMemoryState({ logger });
  if (!planned.isNamed && !app.get(Settings).profiles.includes('dev')) logger.warn(UNNAMED);
  return planned.connection.shared.state;
}

function clientOf(app: App): RedisClient {
  const planned = app.has(AppRedis) && app.get(AppRedis);
  if (planned) return planned.connection.client;
  const fix = planned === false ? 'Add redis() to the modules.' : 'Set "redis.enabled" to true.';
  throw new TenonError('TENON_REDIS_NO_CLIENT', `A Redis client is needed. ${fix}`);
}
