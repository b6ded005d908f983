import { randomBytes } from 'node:crypto';
import type { ConnectionOptions as TlsOptions } from 'node:tls';
import { type Attributes, readerOf } from '../connectors/attributes.js';
import { isMoreThanHost } from '../connectors/sockets.js';
import type { ConnectorChannel } from '../connectors/types.js';
import { MQTT_CONNECTION, MQTT_TLS } from './attributes.js';
import type { Qos } from './metadata.js';
import { readTls } from './tls.js';
import { faultOfTopic } from './topics.js';

export interface ClientOptions {
  readonly host: string;
  readonly port: number;
  readonly tls: TlsOptions | undefined;
  readonly clientId: string;
  readonly username: string | undefined;
  readonly password: string | undefined;
  readonly isClean: boolean;
  readonly keepAliveSeconds: number;
  readonly pings: boolean;
  readonly connectTimeoutMs: number;
  readonly reconnectMs: number;
  readonly reconnectAttempts: number;
  readonly will: { topic: string; payload: string; qos: Qos; retain: boolean } | undefined;
}

/** Channels with one `identity` share a connection, which is right only if they have one `fingerprint` too. */
export function readClientOptions(channel: ConnectorChannel): {
  options: ClientOptions;
  identity: string;
  fingerprint: string;
} {
  const { attributes, logger } = channel;
  const read = readerOf(attributes, MQTT_CONNECTION);
  const tls = readTls(channel);
  const attempts = read('reconnect-attempts');
  const givenId = read('client-id') || undefined;
  const generatesId = read('auto-generated-client-id');
  const settings = {
    host: attributes.require('host'),
    port: read('port') ?? (read('ssl') ? 8883 : 1883),
    username: read('username') || undefined,
    password: attributes.secret('password') || undefined,
    isClean: read('auto-clean-session'),
    keepAliveSeconds: read('keep-alive-seconds'),
    pings: read('auto-keep-alive'),
    connectTimeoutMs: read('connect-timeout-seconds'),
    reconnectMs: read('reconnect-interval-seconds'),
    reconnectAttempts: attempts < 0 ? Infinity : attempts,
    will: readWill(attributes),
  };
  if (isMoreThanHost(settings.host)) {
    attributes.refuse('host', 'It must be a name or an address alone. Use "port", "ssl" and "username" for the rest.');
  }
  if (settings.password && !settings.username) attributes.refuse('username', 'It must be set, since "password" is.');
  if (!settings.isClean && !givenId) {
    if (generatesId) logger.warn('Without a client-id, the session is not found again after a restart');
    else attributes.refuse('client-id', 'It must be set, since "auto-clean-session" is false.');
  }

  const secured = tls && Object.keys(MQTT_TLS.rows).map((name) => attributes.get(name));
  const fingerprint = JSON.stringify([settings, secured, givenId ?? generatesId]);
  const identity = givenId ? JSON.stringify([settings.host, settings.port, tls?.servername, givenId]) : fingerprint;
  // 23 letters and digits are what every broker must accept. An empty id asks the broker for one.
  const clientId = givenId ?? (generatesId ? `tenon${randomBytes(9).toString('hex')}` : '');
  return { options: { ...settings, tls, clientId }, identity, fingerprint };
}

function readWill(attributes: Attributes): ClientOptions['will'] {
  const read = readerOf(attributes, MQTT_CONNECTION);
  const [qos, retain] = [read('will-qos'), read('will-retain')];
  if (!read('will-flag')) return undefined;
  const topic = attributes.require('will-topic');
  const fault = topic && faultOfTopic(topic);
  if (fault) attributes.refuse('will-topic', fault);
  const payload = read('will-payload');
  if (Buffer.byteLength(payload) > 65_535) attributes.refuse('will-payload', 'It must not be longer than 65535 bytes.');
  return { topic, payload, qos, retain };
}
