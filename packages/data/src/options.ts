import { parse } from '@tenon/core';
import { keyTable, LONGEST_TIMER_MS, messageOf, requireKnownOptions, settingsTable } from '@tenon/core/support';
import { badOption, codeOf, refuseOption } from './errors.js';

/** What all kinds of data source take. Times are milliseconds, or durations such as `5s`. */
export interface ConnectionOptions {
  /**
   * The URL of the database. Its scheme chooses the driver: `postgres://`, `jdbc:postgresql://`, `sqlite:` or
   * `mongodb://`.
   */
  url: string;
  /** The user name, which overrides the one in the URL. */
  username?: string | undefined;
  /** The password, which overrides the one in the URL and needs no percent-encoding. */
  password?: string | undefined;
  /** For MongoDB. It outranks the database in the URL. */
  database?: string | undefined;
  /** The time zone of PostgreSQL's `date` and `timestamp` values. Without it they are local, with a warning outside UTC. */
  dates?: 'utc' | 'local' | undefined;
  /** The largest number of connections in the pool. The default is 10. SQLite always has one connection. */
  poolSize?: number | undefined;
  /** How many queries may wait for a connection. The default is 1000. */
  queueSize?: number | undefined;
  /** How long a query waits for a free connection, and then for a new one to open. The default is 5 s. */
  acquireTimeout?: number | string | undefined;
  /** When an unused connection is closed. The default is 60 s. */
  idleTimeout?: number | string | undefined;
  /** The greatest age of a connection to PostgreSQL, or 0 for none. The default is 30 minutes. */
  maxLifetime?: number | string | undefined;
  /** How long a server may take to answer a query. The default is 30 s. */
  queryTimeout?: number | string | undefined;
  /** How long the start keeps trying to reach the database. The default is 30 s. */
  startTimeout?: number | string | undefined;
  /** How long closing waits for running queries and transactions. The default is 10 s. */
  shutdownTimeout?: number | string | undefined;
}

/** What a start accepts when the code and the database do not have the same migrations. */
export interface MigrationRules {
  /** Lets an older version start on a database that a newer one has migrated. The default is `false`. */
  allowUnknownMigrations?: boolean | undefined;
  /** Applies a migration whose name comes before that of an applied one, as after a merge. The default is `false`. */
  allowUnorderedMigrations?: boolean | undefined;
}

interface Check<T> {
  type(text: string): T;
  option(given: unknown): T | undefined;
}

function text(name: string): Check<string> {
  const option = (given: unknown): string | undefined =>
    given === null || typeof given === 'string' ? (given ?? undefined) : refuseOption(`"${name}" must be text.`);
  return { type: String, option };
}

function amount(name: string, least: number): Check<number> {
  const isTime = /(Timeout|Lifetime)$/.test(name);
  function type(given: unknown): number {
    const value = typeof given === 'string' ? (isTime ? parse.duration : parse.int)(given) : (given as number);
    if (Number.isInteger(value) && value >= least && value <= LONGEST_TIMER_MS) return value;
    const unit = isTime ? ' of milliseconds' : '';
    return refuseOption(`"${name}" must be a whole number${unit} from ${least} to ${LONGEST_TIMER_MS}.`);
  }
  function option(given: unknown): number | undefined {
    try {
      return given === null ? undefined : type(given);
    } catch (error) {
      throw codeOf(error) === 'TENON_BAD_VALUE' ? badOption(`"${name}": ${messageOf(error)}`) : error;
    }
  }
  return { type, option };
}

function dates(given: unknown): 'utc' | 'local' {
  const zone = String(given).trim().toLowerCase();
  return zone === 'utc' || zone === 'local' ? zone : refuseOption('"dates" must be utc or local.');
}

function flag(name: string): Check<boolean> {
  const option = (given: unknown): boolean =>
    typeof given === 'boolean' ? given : refuseOption(`"${name}" must be true or false.`);
  return { type: parse.boolean, option };
}

export const CONNECTION = settingsTable('datasource.', {
  url: {
    ...text('url'),
    shownDefault: 'Required',
    about:
      'The URL of the database, whose scheme chooses the driver. A PostgreSQL URL may have [the parameters of libpq and JDBC](docs/postgres-urls.md).',
  },
  username: {
    ...text('username'),
    about: 'The user name for the database. It overrides the one in the URL, and needs no percent-encoding.',
  },
  password: {
    ...text('password'),
    about: 'The password for the database. It overrides the one in the URL, and needs no percent-encoding.',
  },
  database: {
    ...text('database'),
    about: 'The name of the database on a MongoDB server. It overrides the one in the URL.',
  },
  dates: {
    type: dates,
    shownDefault: '`local`, with a warning outside UTC',
    about:
      "The time zone in which PostgreSQL's [`date` and `timestamp` values](docs/postgres.md#dates) are written and read: `utc`, or `local` for the zone of the machine.",
  },
  poolSize: {
    ...amount('poolSize', 1),
    default: 10,
    about:
      'The largest number of connections in the pool. A database server gets one more connection, for the readiness check. SQLite always has a single connection.',
  },
  queueSize: {
    ...amount('queueSize', 0),
    default: 1000,
    about: 'How many SQL queries may wait for a free connection. Further queries are refused.',
  },
  acquireTimeout: {
    ...amount('acquireTimeout', 1),
    default: '5s',
    about:
      "How long a query may wait for a free connection. The same limit applies to opening a new connection, and to waiting for another process's lock on a SQLite file.",
  },
  idleTimeout: {
    ...amount('idleTimeout', 1),
    default: '60s',
    about: 'How long a connection to a database server may stay unused before it is closed.',
  },
  maxLifetime: {
    ...amount('maxLifetime', 0),
    default: '1800s',
    about: 'The age at which a connection to PostgreSQL is closed, as soon as it is not in use. 0 means no limit.',
  },
  queryTimeout: {
    ...amount('queryTimeout', 1),
    default: '30s',
    about: 'How long PostgreSQL or MongoDB may take to answer a query.',
  },
  startTimeout: {
    ...amount('startTimeout', 0),
    default: '30s',
    about:
      'How long the start keeps trying to reach the database. The start fails at once if the credentials are missing or refused, or if the PostgreSQL database does not exist.',
  },
  shutdownTimeout: {
    ...amount('shutdownTimeout', 0),
    default: '10s',
    about:
      'How long closing the data source waits for running queries and transactions. In an app, the wait begins after the HTTP server has drained.',
  },
});

export const MIGRATING = settingsTable('datasource.', {
  allowUnknownMigrations: {
    ...flag('allowUnknownMigrations'),
    default: false,
    about:
      'With `true`, [an older version of the service](docs/migrations.md#an-older-version-on-a-newer-database) may start on a database that has migrations which its code lacks.',
  },
  allowUnorderedMigrations: {
    ...flag('allowUnorderedMigrations'),
    default: false,
    about:
      'With `true`, a pending migration is applied even if its name sorts before that of an applied one, as happens [after a merge](docs/migrations.md#a-migration-from-a-merged-branch).',
  },
});

export const IN_AN_APP = keyTable('datasource.', {
  migrate: {
    type: parse.boolean,
    default: true,
    about: 'With `false`, the app does not apply its migrations at start.',
  },
});

export type ResolvedOptions = ReturnType<typeof CONNECTION.read> & { url: string };

export function resolveOptions(options: ConnectionOptions): ResolvedOptions {
  requireKnownOptions(options, [...CONNECTION.options, ...MIGRATING.options, 'migrations', 'logger'], badOption);
  const url = CONNECTION.get('url', { options }) ?? refuseOption('"url" must be text.');
  return { ...CONNECTION.read({ options }), url: url.trim() };
}
