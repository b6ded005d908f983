import type { ConnectionOptions as TlsOptions } from 'node:tls';
import { type Attributes, readerOf } from '../connectors/attributes.js';
import type { BackoffOptions } from '../connectors/connection.js';
import { isMoreThanHost } from '../connectors/sockets.js';
import { badOption } from '../errors.js';
import { JMS_CHANNEL, JMS_CONNECTION, JMS_OUTGOING, STOMP_PORT } from './attributes.js';
import type { JmsDestination } from './metadata.js';

/** Connection settings that are given in code. */
export interface JmsConnectionFactory {
  /** The broker's host name or address. It replaces the attribute `host`. */
  host: string;
  /** The default is 61613. */
  port?: number | undefined;
  /** `true`, or options of `tls.connect` such as `ca`, `cert` and `key`. */
  tls?: boolean | TlsOptions | undefined;
  /** The user name for logging in. By default, the channel's attribute `username` is used. */
  username?: string | undefined;
  /** The password for logging in. By default, the channel's attribute `password` is used. */
  password?: string | undefined;
  /** The id of the connection, which a durable subscription needs. By default, the attribute `client-id` is used. */
  clientId?: string | undefined;
}

export type Factories = ReadonlyMap<string, JmsConnectionFactory>;

export interface SessionOptions {
  readonly host: string;
  readonly port: number;
  readonly tls: TlsOptions | undefined;
  readonly username: string | undefined;
  readonly password: string | undefined;
  readonly clientId: string | undefined;
  readonly connectTimeoutMs: number;
  readonly heartbeatMs: number;
  readonly maxFrameSize: number;
}

const FACTORY_FIELDS = ['host', 'port', 'tls', 'username', 'password', 'clientId'];

export function checkFactories(connectionFactories: Readonly<Record<string, JmsConnectionFactory>>): Factories {
  for (const [name, factory] of Object.entries(connectionFactories)) {
    if (!factory?.host) throw badOption(`The connection factory "${name}" needs a "host".`);
    const field = Object.keys(factory).find((key) => !FACTORY_FIELDS.includes(key));
    if (field) throw badOption(`The connection factory "${name}" has "${field}". Use: ${FACTORY_FIELDS.join(', ')}.`);
  }
  return new Map(Object.entries(connectionFactories));
}

export function readSessionOptions(attributes: Attributes, factories: Factories): SessionOptions {
  const read = readerOf(attributes, JMS_CHANNEL, JMS_CONNECTION);
  const factory = readFactory(attributes, factories);
  const { host, port = STOMP_PORT, tls } = factory;
  const credential = (name: 'username' | 'password' | 'client-id', given: string | undefined): string | undefined => {
    const text = (given ?? read(name)) || undefined;
    // STOMP escapes nothing in the frame that connects.
    if (text && /[\r\n\0]/.test(text)) attributes.refuse(name, 'It must not hold a line break or a NUL.');
    return text;
  };
  // This has it masked too.
  attributes.withDefaults({ 'factory-password': factory.password }).secret('factory-password');
  if (isMoreThanHost(host)) {
    attributes.refuse('host', 'It must be a name or an address alone. Use "port" and "use-ssl" for the rest.');
  }
  read('session-mode');
  return {
    host,
    port,
    tls: tls === true ? {} : tls || undefined,
    username: credential('username', factory.username),
    password: credential('password', factory.password ?? attributes.secret('password')),
    clientId: credential('client-id', factory.clientId),
    connectTimeoutMs: read('connect-timeout'),
    heartbeatMs: read('heartbeat-interval'),
    maxFrameSize: read('max-frame-size'),
  };
}

function readFactory(attributes: Attributes, factories: Factories): JmsConnectionFactory {
  const read = readerOf(attributes, JMS_CONNECTION);
  const name = read('connection-factory-name');
  const factory = name === undefined ? undefined : factories.get(name);
  if (name !== undefined && !factory) {
    const known = factories.size > 0 ? `Use one of: ${[...factories.keys()].join(', ')}; or add` : 'Add';
    attributes.refuse(
      'connection-factory-name',
      `There is no such factory. ${known} it to jms({ connectionFactories }).`,
    );
  }
  return (
    factory ?? {
      host: read('host'),
      port: read('port'),
      tls: read('use-ssl'),
    }
  );
}

export function readRetry(attributes: Attributes): BackoffOptions {
  const read = readerOf(attributes, JMS_CONNECTION);
  const retries = read('retry.max-retries');
  const jitter = read('retry.jitter');
  if (jitter < 0 || jitter > 1) attributes.refuse('retry.jitter', 'The value must be from 0 to 1.');
  const limit = retries < 0 ? Infinity : retries;
  return {
    delay: read('retry.initial-delay'),
    maxDelay: read('retry.max-delay'),
    jitter,
    maxRetries: read('retry') ? limit : 0,
  };
}

export function readDestination(attributes: Attributes, key: 'destination' | 'reply-to', name: string): JmsDestination {
  const read = readerOf(attributes, JMS_CHANNEL, JMS_OUTGOING);
  const destination = { name, type: read(key === 'destination' ? 'destination-type' : 'reply-to-destination-type') };
  const fault = faultOfName(name);
  if (fault) attributes.refuse(key, fault);
  return destination;
}

/** ActiveMQ would read a comma as a list of destinations, and a question mark as the start of options. */
export function faultOfName(name: unknown): string | undefined {
  if (typeof name !== 'string' || name.trim() === '') return 'A destination must have a name.';
  if (/^\/(queue|topic)\//.test(name)) return 'A destination has a bare name. Its type says "queue" or "topic".';
  return /[,?\p{Cc}]/u.test(name) ? 'A destination must not hold ",", "?" or a control character.' : undefined;
}
