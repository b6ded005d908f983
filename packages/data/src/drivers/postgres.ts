import { detached } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import type { Pool, PoolClient, PoolConfig } from 'pg';
import { missingDriver, reasonOf, refuseUrl, unavailable } from '../errors.js';
import { integerOf, type LoadDriver } from './driver.js';
import { clientClassOf } from './postgres-client.js';
import { PostgresConnection } from './postgres-connection.js';
import { isLastingFailure, refusesStartupOptions } from './postgres-errors.js';
import { idleCheckOf } from './postgres-idle-check.js';
import { connectionStringOf, schemaOf, searchPathStatement } from './postgres-url.js';

export const loadPostgres: LoadDriver = async (options, { logger }) => {
  const { default: pg } = await import('pg').catch(missingDriver('pg'));
  const schema = schemaOf(options.url);
  const config: PoolConfig = {
    Client: clientClassOf(pg.Client),
    connectionString: connectionStringOf(options, schema),
    connectionTimeoutMillis: options.acquireTimeout,
    idleTimeoutMillis: options.idleTimeout,
    maxLifetimeSeconds: options.maxLifetime / 1000,
    allowExitOnIdle: true,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
  let address: string;
  try {
    const { host, port } = new pg.Client(config);
    address = `${host}:${port}`;
  } catch (error) {
    refuseUrl(`pg refuses the URL: ${messageOf(error)}`);
  }

  const getTypeParser = (oid: number, format?: 'text' | 'binary') =>
    oid === pg.types.builtins.INT8 && format !== 'binary' ? integerOf : pg.types.getTypeParser(oid, format);
  const types = { getTypeParser };

  const clients = new Set<PoolClient>();
  const createPool = (more: PoolConfig): Pool =>
    new pg.Pool({ ...config, ...more })
      // The error itself holds the whole client.
      .on('error', (error) => logger.warn({ address, reason: reasonOf(error) }, 'An idle database connection broke'))
      // Unheard, the error of a client in use would end the process. Its query gets the error too.
      .on('connect', (client) => clients.add(client.on('error', () => {})))
      .on('remove', (client) => clients.delete(client));
  const pool = createPool({ max: options.poolSize });
  // Apart from the others, so that a service that is only busy stays ready.
  const probes = createPool({ max: 1, query_timeout: options.acquireTimeout });
  const checkIdle = idleCheckOf(pool);

  let setUp: string | undefined;
  let unconfirmedSchema = schema;
  /** PgBouncer refuses the schema in a login, or ignores it. Each transaction must then set it. */
  async function confirmSchema(wanted: string): Promise<void> {
    const isSet = await probes.query('show search_path').then(
      ({ rows }) => rows[0].search_path === wanted,
      (error) => (refusesStartupOptions(error) ? false : Promise.reject(error)),
    );
    unconfirmedSchema = undefined;
    if (isSet) return;
    setUp = searchPathStatement(wanted);
    for (const each of [pool, probes]) each.options.connectionString = connectionStringOf(options, undefined);
  }

  return {
    address,
    get native() {
      if (setUp) logger.warn({ address }, 'Behind this pooler, queries through poolOf() do not get "currentSchema"');
      return pool;
    },
    async acquire() {
      // A new socket would keep its first caller's context for life.
      const client = await detached(() => pool.connect()).catch((error) => Promise.reject(unavailable(address, error)));
      const { queryTimeout } = options;
      return new PostgresConnection(client, { address, types, queryTimeout, setUp, onFailure: checkIdle });
    },
    async ping() {
      if (unconfirmedSchema) await confirmSchema(unconfirmedSchema);
      await probes.query('select 1').catch((error) => {
        checkIdle();
        throw error;
      });
    },
    mayRecover: (error) => !isLastingFailure(error),
    usage: () => ({
      used: pool.totalCount - pool.idleCount,
      idle: pool.idleCount,
      waiting: pool.waitingCount,
      max: options.poolSize,
    }),
    async close() {
      // A pool waits for every client to be given back, which a forgotten one never is.
      for (const each of [pool, probes]) if (!each.ending) void each.end();
      for (const client of clients) {
        void client.end();
        client.connection.stream.destroy();
      }
    },
  };
};
