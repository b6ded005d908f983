import { randomBytes } from 'node:crypto';
import type { ConnectionOptions as TlsOptions } from 'node:tls';
import { parse } from '@tenon/core';
import type { Attributes } from '../connectors/attributes.js';
import { timerMs } from '../connectors/attributes.js';
import { isMoreThanHost } from '../connectors/sockets.js';
import type { ConnectorChannel } from '../connectors/types.js';
import type { Qos } from './metadata.js';
import { readTls, TLS_ATTRIBUTES } from './tls.js';
import { faultOfTopic } from './topics.js';

/** The most that a packet can carry besides the longest topic. */
const LARGEST_PAYLOAD = 268_435_455 - 65_539;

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

export const readQos = (attributes: Attributes, name: string): Qos => attributes.int(name, 0, { max: 2 }) as Qos;

export const readMaxSize = (attributes: Attributes): number =>
  attributes.int('max-message-size', 2 ** 20, { min: 1, max: LARGEST_PAYLOAD });

/** Channels with one `identity` share a connection, which is right only if they have one `fingerprint` too. */
export function readClientOptions(channel: ConnectorChannel): {
  options: ClientOptions;
  identity: string;
  fingerprint: string;
} {
  const { attributes, logger } = channel;
  const tls = readTls(channel);
  const attempts = attributes.int('reconnect-attempts', -1, { min: -1 });
  const givenId = attributes.get('client-id') || undefined;
  const generatesId = attributes.boolean('auto-generated-client-id', true);
  const settings = {
    host: attributes.require('host'),
    port: attributes.int('port', attributes.boolean('ssl', false) ? 8883 : 1883, { min: 1, max: 65_535 }),
    username: attributes.get('username') || undefined,
    password: attributes.secret('password') || undefined,
    isClean: attributes.boolean('auto-clean-session', true),
    keepAliveSeconds: attributes.int('keep-alive-seconds', 30, { max: 65_535 }),
    pings: attributes.boolean('auto-keep-alive', true),
    connectTimeoutMs: attributes.get('connect-timeout-seconds', secondsInMs, 60_000),
    reconnectMs: attributes.get('reconnect-interval-seconds', secondsInMs, 1000),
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

  const secured = tls && TLS_ATTRIBUTES.map((name) => attributes.get(name));
  const fingerprint = JSON.stringify([settings, secured, givenId ?? generatesId]);
  const identity = givenId ? JSON.stringify([settings.host, settings.port, tls?.servername, givenId]) : fingerprint;
  // 23 letters and digits are what every broker must accept. An empty id asks the broker for one.
  const clientId = givenId ?? (generatesId ? `tenon${randomBytes(9).toString('hex')}` : '');
  return { options: { ...settings, tls, clientId }, identity, fingerprint };
}

function readWill(attributes: Attributes): ClientOptions['will'] {
  const [qos, retain] = [readQos(attributes, 'will-qos'), attributes.boolean('will-retain', false)];
  if (!attributes.boolean('will-flag', false)) return undefined;
  const topic = attributes.require('will-topic');
  const fault = topic && faultOfTopic(topic);
  if (fault) attributes.refuse('will-topic', fault);
  const payload = attributes.get('will-payload') ?? '';
  if (Buffer.byteLength(payload) > 65_535) attributes.refuse('will-payload', 'It must not be longer than 65535 bytes.');
  return { topic, payload, qos, retain };
}

const secondsInMs = (text: string): number => timerMs(parse.number(text) * 1000);
