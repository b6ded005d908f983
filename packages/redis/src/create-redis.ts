import { type Logger, Problems, type SharedState, type WithAsyncDispose } from '@tenon/core';
import { adaptLogger, requireKnownOptions, withAsyncDispose } from '@tenon/core/support';
import type { RedisClientType } from 'redis';
import { Connection } from './connection.js';
import { badOption } from './errors.js';
import { CONNECTION_OPTIONS, type ConnectionOptions, readSettings } from './settings.js';

/** How to reach Redis without an app. */
export interface RedisOptions extends ConnectionOptions {
  /** Is told when an outage begins and when it ends. By default, warnings and errors go to standard error. */
  logger?: Logger | undefined;
}

/** A connection to Redis or Valkey, which reconnects by itself. */
export interface Redis {
  /** A client of node-redis, for your own commands. While Redis is away, they reject at once. */
  readonly client: RedisClientType;
  /** For the `sharedState` option of other packages. It has connections of its own, which open on first use. */
  readonly sharedState: SharedState;
  /** Rejects if Redis does not answer. */
  ping(): Promise<void>;
  /** Waits for the answers that are due, then closes. Safe to call twice. */
  close(): Promise<void>;
}

/**
 * Connects to Redis. It resolves even if Redis is away, and goes on trying.
 *
 * @throws {StartupError} if options are wrong.
 * @throws {TenonError} `TENON_REDIS_UNAVAILABLE` if the server refuses the login, or its certificate is not trusted.
 * @example
 * const { client, sharedState, close } = await createRedis({ url: 'redis://cache:6379', namespace: 'shop' });
 */
export async function createRedis(options: RedisOptions): Promise<WithAsyncDispose<Redis>> {
  requireKnownOptions(options, [...CONNECTION_OPTIONS, 'logger'], badOption);
  const connection = new Connection(readSettings(options, new Problems()), adaptLogger(options.logger));
  await connection.open().catch(async (error) => {
    await connection.close();
    throw error;
  });
  return withAsyncDispose({
    client: connection.client,
    sharedState: connection.shared.state,
    ping: () => connection.ping(),
    close: () => connection.close(),
  });
}
