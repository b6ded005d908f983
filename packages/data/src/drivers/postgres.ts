import { detached } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import type { Client, Pool, PoolClient, PoolConfig } from 'pg';
import { codeOf, missingDriver, reasonOf, refuseUrl, unavailable } from '../errors.js';
import type { ResolvedOptions } from '../options.js';
import { partsOf } from '../url.js';
import { integerOf, type LoadDriver } from './driver.js';
import { PostgresConnection } from './postgres-connection.js';

/** Refused credentials, and a database that does not exist. */
const LASTING_FAILURE = /^(28|3D)/;
/** pg's own end of a login, as when the server asks for a password and there is none. It has no code. */
const LOGIN_FAILURE = /^SASL: /;

export const loadPostgres: LoadDriver = async (options, { logger }) => {
  const { default: pg } = await import('pg').catch(missingDriver('pg'));
  const config: PoolConfig = {
    Client: closingOnFailure(pg.Client),
    connectionString: connectionStringOf(options),
    connectionTimeoutMillis: options.acquireTimeout,
    idleTimeoutMillis: options.idleTimeout,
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

  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, integerOf);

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

  return {
    address,
    native: pool,
    async acquire() {
      // A new socket would keep its first caller's context for life.
      const client = await detached(() => pool.connect()).catch((error) => Promise.reject(unavailable(address, error)));
      return new PostgresConnection(client, { address, types, queryTimeout: options.queryTimeout });
    },
    async ping() {
      await probes.query('select 1');
    },
    mayRecover: (error) => !LASTING_FAILURE.test(codeOf(error)) && !LOGIN_FAILURE.test(messageOf(error)),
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

/** If pg itself gives up a login, the pool forgets the client but leaves its socket, which takes a server's slot. */
function closingOnFailure(Base: typeof Client): typeof Client {
  return class extends Base {
    constructor(config?: string | PoolConfig) {
      super(config);
      this.connection.on('error', () => this.connection.stream.destroy());
    }
  };
}

/** In pg, the last parameter of a name outranks all else in the URL, and the URL outranks options. */
function connectionStringOf({ url, username, password }: ResolvedOptions): string {
  const { query } = partsOf(url);
  if (username) query.append('user', username);
  if (password) query.append('password', password);
  // JDBC's parameter, which pg would ignore.
  const schema = query.get('currentSchema')?.replace(/[\\\s]/g, '\\$&');
  if (schema) query.set('options', `${query.get('options') ?? ''} -c search_path=${schema}`);
  return `${url.replace(/^jdbc:|\?.*/g, '')}?${query}`;
}
