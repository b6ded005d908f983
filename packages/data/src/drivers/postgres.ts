import { detached } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import type { Client, Pool, PoolClient, PoolConfig } from 'pg';
import { missingDriver, reasonOf, refuseUrl, unavailable } from '../errors.js';
import { integerOf, type LoadDriver } from './driver.js';
import { clientClassOf } from './postgres-client.js';
import { type ConnectionSettings, type Lasting, lastingPartsOf, PostgresConnection } from './postgres-connection.js';
import { runsInUtc, typesInUtc } from './postgres-dates.js';
import { isLastingFailure, refusesStartupOptions } from './postgres-errors.js';
import { SilenceLimit } from './postgres-heartbeat.js';
import { idleCheckOf } from './postgres-idle-check.js';
import { optionsWithSchema, searchPathStatement } from './postgres-schema.js';
import { type PostgresUrl, readPostgresUrl } from './postgres-url/url.js';

const LOCAL_DATES = `PostgreSQL's date and timestamp values are written and read in this machine's time zone, so they \
differ from one machine to another. Set "dates" (the key datasource.dates) to utc, or to local to keep stored values \
as they are read now.`;
const OTHER_DATE_STYLE = `The server's DateStyle is not ISO, so dates cannot be read. Set "dates" to utc, or write \
options=-c%20datestyle=ISO in the URL.`;

export const loadPostgres: LoadDriver = async (options, { logger }) => {
  const { default: pg } = await import('pg').catch(missingDriver('pg'));
  const url = readPostgresUrl(options);
  const { schema, queryTimeout } = url;
  const isUtc = options.dates === 'utc';
  const parsers = isUtc ? typesInUtc((oid, format) => pg.types.getTypeParser(oid, format)) : pg.types;
  const config: PoolConfig = {
    ...url.config,
    ...(schema && { options: optionsWithSchema(url.config.options, schema) }),
    ...(isUtc && { types: parsers }),
    Client: clientClassOf(pg.Client, url, isUtc),
    idleTimeoutMillis: options.idleTimeout,
    maxLifetimeSeconds: options.maxLifetime / 1000,
    allowExitOnIdle: true,
  };
  const { address, database } = targetOf(() => new pg.Client(config), url);
  for (const warning of url.warnings) logger.warn({ address }, warning);
  if (!options.dates && !runsInUtc()) logger.warn({ address }, LOCAL_DATES);

  const getTypeParser = (oid: number, format?: 'text' | 'binary') =>
    oid === pg.types.builtins.INT8 && format !== 'binary' ? integerOf : parsers.getTypeParser(oid, format);

  const clients = new Map<PoolClient, Lasting>();
  const createPool = (more: PoolConfig): Pool =>
    new pg.Pool({ ...config, ...more })
      // The error itself holds the whole client.
      .on('error', (error) => logger.warn({ address, reason: reasonOf(error) }, 'An idle database connection broke'))
      .on('connect', (client) => clients.set(client, lastingPartsOf(client, settings)))
      .on('remove', (client) => clients.delete(client));
  const pool = createPool({ max: options.poolSize });
  // Apart from the others, so that a service that is only busy stays ready.
  const probes = createPool({ max: 1, query_timeout: options.acquireTimeout });
  const checkIdle = idleCheckOf(pool);
  /** Another library that has the pool may listen to its events, or change its settings. */
  let isShared = false;
  const settings: ConnectionSettings = {
    address,
    Query: pg.Query,
    types: { getTypeParser },
    queryTimeout,
    silence: new SilenceLimit(queryTimeout),
    setUp: undefined,
    onFailure: checkIdle,
    mayPassOn: (bornAt) =>
      !isShared &&
      !pool.ending &&
      pool.waitingCount === 0 &&
      performance.now() - bornAt < (options.maxLifetime || Infinity),
  };

  let hasCheckedDateStyle = false;
  /** pg reads a date of any other style as null. */
  async function checkDateStyle(): Promise<void> {
    const { rows } = await probes.query('show datestyle');
    hasCheckedDateStyle = true;
    if (!/^ISO/.test(rows[0].DateStyle)) logger.warn({ address }, OTHER_DATE_STYLE);
  }

  let unconfirmedSchema = schema;
  /** PgBouncer refuses the schema in a login, or ignores it. Each transaction must then set it. */
  async function confirmSchema(wanted: string): Promise<void> {
    const isSet = await probes.query('show search_path').then(
      ({ rows }) => rows[0].search_path === wanted,
      (error) => (refusesStartupOptions(error) ? false : Promise.reject(error)),
    );
    unconfirmedSchema = undefined;
    if (isSet) return;
    settings.setUp = searchPathStatement(wanted);
    for (const each of [pool, probes]) each.options.options = url.config.options;
  }

  return {
    address,
    database,
    get native() {
      if (settings.setUp)
        logger.warn({ address }, 'Behind this pooler, queries through poolOf() do not get "currentSchema"');
      isShared = true;
      return pool;
    },
    acquire: () =>
      new Promise((resolve, reject) => {
        const take = (error: unknown, client?: PoolClient): void =>
          client
            ? resolve(new PostgresConnection(clients.get(client) as Lasting, settings))
            : reject(unavailable(address, error));
        try {
          // A new socket would keep its first caller's context for life.
          detached(() => pool.connect(take));
        } catch (error) {
          take(error);
        }
      }),
    async ping() {
      if (unconfirmedSchema) await confirmSchema(unconfirmedSchema);
      if (!hasCheckedDateStyle) await checkDateStyle();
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
      for (const client of clients.keys()) {
        void client.end();
        client.connection.stream.destroy();
      }
    },
  };
};

/** Has pg judge the settings, and fill in its defaults. */
function targetOf(createClient: () => Client, { tls, demands }: PostgresUrl): { address: string; database?: string } {
  let client: Client;
  try {
    client = createClient();
  } catch (error) {
    refuseUrl(`pg refuses the URL: ${messageOf(error)}`);
  }
  const lacksBinding = demands.channelBinding === 'require' && !('enableChannelBinding' in client);
  if (lacksBinding || (tls.isDirect && !('sslNegotiation' in client))) {
    const parameter = lacksBinding ? 'channel_binding=require' : 'sslnegotiation=direct';
    refuseUrl(`This version of pg cannot do ${parameter}. Run "npm install pg@8", or remove that from the URL.`);
  }
  return { address: `${client.host}:${client.port}`, database: client.database };
}
