import type { PoolConfig } from 'pg';
import { refuseUrl } from '../../errors.js';
import type { ResolvedOptions } from '../../options.js';
import { credentialsOf, decoded, partsOf } from '../../url.js';
import { type Demands, demandsOf } from './demands.js';
import { Parameters } from './parameters.js';
import { type Tls, tlsOf } from './tls.js';

/** All that a URL and the options beside it say. pg is not given the URL, since it misreads or ignores much of one. */
export interface PostgresUrl {
  /** What is missing here, pg takes from the variables `PGHOST`, `PGUSER` and so on. */
  readonly config: PoolConfig;
  readonly tls: Tls;
  readonly demands: Demands;
  /** JDBC's `currentSchema`. */
  readonly schema: string | undefined;
  readonly queryTimeout: number;
  readonly hasPlusInPassword: boolean;
  readonly warnings: readonly string[];
}

const SWITCH = { 1: true, 0: false, true: true, false: false };
const KEEP_ALIVE_IDLE_MS = 10_000;

export function readPostgresUrl(options: ResolvedOptions): PostgresUrl {
  const { url } = options;
  const { hosts, path, query } = partsOf(url);
  const parameters = new Parameters(query);
  const { host, port } = addressOf(hosts, parameters);
  const hostAddress = requireOne(parameters.text('hostaddr'));
  const inUrl = credentialsOf(url);
  const [user, password] = [parameters.text('user'), parameters.text('password')];
  const tls = tlsOf(parameters, { host, isJdbc: url.startsWith('jdbc:') });
  const demands = demandsOf(parameters);
  const config = {
    host: hostAddress ?? host,
    port,
    database: parameters.text('dbname', 'PGDBNAME') ?? (decoded(path) || undefined),
    user: options.username || user || inUrl.username,
    password: options.password || password || inUrl.password,
    ssl: tls.read(),
    ...(tls.isDirect && { sslnegotiation: 'direct' }),
    enableChannelBinding: demands.channelBinding !== 'disable',
    connectionTimeoutMillis:
      limitOf(parameters, 'acquireTimeout', ['connect_timeout', 'loginTimeout', 'connectTimeout']) ??
      options.acquireTimeout,
    keepAlive: parameters.choice(SWITCH, 'keepalives', 'tcpKeepAlive') ?? true,
    keepAliveInitialDelayMillis: parameters.time('s', 'keepalives_idle') ?? KEEP_ALIVE_IDLE_MS,
    query_timeout: parameters.time('ms', 'query_timeout'),
    ...sessionOf(parameters),
  } as PoolConfig;
  return {
    config,
    tls,
    demands,
    schema: parameters.text('currentSchema'),
    queryTimeout: limitOf(parameters, 'queryTimeout', ['socketTimeout', 'queryTimeout']) ?? options.queryTimeout,
    hasPlusInPassword: !options.password && /[?&]password=[^&]*\+/.test(url),
    warnings: parameters.warnings(),
  };
}

function addressOf(hosts: string, parameters: Parameters): { host: string | undefined; port: number | undefined } {
  const [whole, inBrackets, name, number] = /^(?:\[(.*)\]|([^:]*))(?::(\d*))?$/.exec(requireOne(hosts)) ?? [];
  const host = requireOne(parameters.text('host', 'PGHOST')) ?? decoded(inBrackets ?? name ?? '');
  const port = requireOne(parameters.text('port', 'PGPORT')) ?? number;
  if (whole === undefined || (port && !(/^\d+$/.test(port) && Number(port) <= 65_535))) {
    refuseUrl('The URL is malformed. Its port must be a number up to 65535, and an IPv6 address needs brackets.');
  }
  return { host: host || undefined, port: Number(port) || undefined };
}

function requireOne<T extends string | undefined>(list: T): T {
  if (!list?.includes(',')) return list;
  return refuseUrl('The URL names several hosts. Name one, such as a proxy or a DNS name that follows the primary.');
}

/** The shortest of these times in seconds. Elsewhere 0 means no limit, but here every wait has one. */
function limitOf(parameters: Parameters, option: string, names: readonly string[]): number | undefined {
  const times = names.map((name) => parameters.time('s', name));
  const limits = times.filter((time): time is number => Boolean(time));
  if (limits.length > 0) return Math.min(...limits);
  if (times.includes(0)) parameters.ignore(names, `Every wait has a limit. Raise the option "${option}".`);
  return undefined;
}

/** What the server is told at the login. */
function sessionOf(parameters: Parameters): Record<string, string | undefined> {
  const timeouts = ['statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout'];
  return {
    // As text, since pg would leave out a 0, which lifts the server's limit.
    ...Object.fromEntries(timeouts.map((name) => [name, parameters.time('ms', name)?.toString()])),
    application_name: parameters.text('application_name', 'ApplicationName'),
    fallback_application_name: parameters.text('fallback_application_name'),
    options: parameters.text('options'),
    replication: parameters.text('replication'),
  };
}
