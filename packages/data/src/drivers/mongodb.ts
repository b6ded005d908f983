import { messageOf } from '@tenon/core/support';
import type { ClientSession, Db, MongoClient, MongoClientOptions } from 'mongodb';
import { codeOf, missingDriver, refuseUrl } from '../errors.js';
import type { ResolvedOptions } from '../options.js';
import { credentialsOf, partsOf } from '../url.js';
import type { LoadDriver } from './driver.js';
import { MissingCredentials, probe } from './mongodb-access.js';
import { deepenStacks, holdBackUnwanted, keepContextInQueue, observeCommands } from './mongodb-commands.js';

const AUTHENTICATION_FAILED = '18';
const NO_RIGHTS = 'The MongoDB user has no rights in this database. Grant it a role there, or name another database.';

const isRefusedLogin = (error: unknown): boolean =>
  error instanceof MissingCredentials ||
  codeOf(error) === AUTHENTICATION_FAILED ||
  Object(error).name === 'MongoMissingCredentialsError';

export const loadMongo: LoadDriver = async (options, { observer, logger }) => {
  const { url, acquireTimeout } = options;
  const { hosts, path } = partsOf(url);
  if (!options.database && !path) refuseUrl('Name the database in the URL, or as "database" beside it.');
  const mongodb = await import('mongodb').catch(missingDriver('mongodb'));
  let client: MongoClient;
  let probes: MongoClient;
  let database: Db;
  try {
    const common = clientOptionsOf(options);
    client = new mongodb.MongoClient(url, { ...common, monitorCommands: true });
    // Apart from the others, so that a service that is only busy stays ready.
    probes = new mongodb.MongoClient(url, {
      ...common,
      minPoolSize: 0,
      maxPoolSize: 1,
      socketTimeoutMS: acquireTimeout,
    });
    database = client.db(options.database || undefined);
  } catch (error) {
    refuseUrl(`mongodb refuses the URL: ${messageOf(error).replace(/mongodb(\+srv)?:\/\/\S*/g, '...')}`);
  }
  keepContextInQueue(client);
  holdBackUnwanted(client);
  deepenStacks(client);
  if (observer) observeCommands(client, observer);
  const counts = countConnections(client);
  const sessions = trackSessions(client);
  let hadRights = true;

  return {
    address: url.startsWith('mongodb+srv') ? hosts : client.options.hosts.join(','),
    native: database,
    async ping() {
      // A command connects by itself only once: if that fails, all later ones get "Topology is closed".
      await client.connect();
      await probes.connect();
      const hasRights = await probe(probes.db(database.databaseName));
      if (!hasRights && hadRights) logger.warn({ database: database.databaseName }, NO_RIGHTS);
      hadRights = hasRights;
    },
    mayRecover: (error) => !isRefusedLogin(error),
    usage: () => ({
      used: counts.used,
      idle: Math.max(0, counts.open - counts.used),
      waiting: counts.waiting,
      max: client.options.maxPoolSize,
    }),
    hasOpenTransaction: () => [...sessions].some((session) => session.inTransaction()),
    async close() {
      await Promise.all([client.close(), probes.close()]);
    },
  };
};

/** The driver lets options outrank the URL, so those that the URL sets are left out. */
function clientOptionsOf({ url, username, password, ...limits }: ResolvedOptions): MongoClientOptions {
  const tuning = {
    maxPoolSize: limits.poolSize,
    maxIdleTimeMS: limits.idleTimeout,
    serverSelectionTimeoutMS: limits.acquireTimeout,
    connectTimeoutMS: limits.acquireTimeout,
    waitQueueTimeoutMS: limits.acquireTimeout,
    socketTimeoutMS: limits.queryTimeout,
  };
  const inUrl = [...partsOf(url).query.keys()].map((key) => key.toLowerCase());
  const credentials = credentialsOf(url);
  const auth = { username: username || credentials.username, password: password || credentials.password };
  return {
    ...Object.fromEntries(Object.entries(tuning).filter(([key]) => !inUrl.includes(key.toLowerCase()))),
    ...((username || password) && { auth }),
  };
}

function countConnections(client: MongoClient): { open: number; used: number; waiting: number } {
  const counts = { open: 0, used: 0, waiting: 0 };
  client
    .on('connectionCreated', () => counts.open++)
    .on('connectionClosed', () => counts.open--)
    .on('connectionCheckOutStarted', () => counts.waiting++)
    .on('connectionCheckOutFailed', () => counts.waiting--)
    .on('connectionCheckedOut', () => Object.assign(counts, { waiting: counts.waiting - 1, used: counts.used + 1 }))
    .on('connectionCheckedIn', () => counts.used--);
  return counts;
}

/** The sessions that the application has open. The driver has no event for them. */
function trackSessions(client: MongoClient): ReadonlySet<ClientSession> {
  const sessions = new Set<ClientSession>();
  const startSession = client.startSession.bind(client);
  client.startSession = (options) => {
    const session = startSession(options);
    if (session.explicit) sessions.add(session.once('ended', () => sessions.delete(session)));
    return session;
  };
  return sessions;
}
