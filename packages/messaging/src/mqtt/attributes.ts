import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import { oneOf, timerMs, whole } from '../connectors/attribute-types.js';
import type { Qos, Version } from './metadata.js';

/** The most that a packet can carry besides the longest topic. */
const LARGEST_PAYLOAD = 268_435_455 - 65_539;

/** As an interval, it says that a session does not expire. */
export const NEVER = 0xffff_ffff;

const qos = whole(0, 2) as (text: string) => Qos;
/** 4 is the number that 3.1.1 has on the wire. */
const version = (text: string): Version => (oneOf(['3.1.1', '4', '5', '5.0'])(text).startsWith('5') ? '5' : '3.1.1');
const storeType = oneOf(['pkcs12', 'pem']);
const secondsInMs = (text: string): number => timerMs(parse.number(text) * 1000);

export const MQTT_CHANNEL = keyTable('', {
  topic: {
    type: String,
    shownDefault: "The channel's name",
    about:
      'The topic to publish or subscribe to. An incoming channel may use the wildcards `+` and `#`, or write `$share/<group>/<filter>` to divide the messages among replicas.',
  },
  qos: {
    type: qos,
    default: 0,
    about:
      'The quality of service: 0 (at most once), 1 (at least once) or 2. A channel with an outbox uses 1 by default, and refuses 0.',
  },
  'max-message-size': {
    type: whole(1, LARGEST_PAYLOAD),
    default: 2 ** 20,
    about:
      'The largest payload, in bytes. Sending a larger message fails. A larger incoming message is logged, confirmed to the broker and **skipped**.',
  },
  'buffer-size': {
    type: whole(1),
    default: 128,
    about:
      'The connector stops reading from the socket while this many incoming messages wait for the consumer. Messages that came in the same read are kept as well.',
  },
  'dead-letter-queue.topic': {
    type: String,
    shownDefault: '`dead-letter-topic-<channel>`',
    about: 'The topic that receives failed messages under the failure strategies `dead-letter-queue` and `retry`.',
  },
  retain: {
    type: parse.boolean,
    default: false,
    about: '`true` publishes retained messages, the last of which the broker gives to each new subscriber.',
  },
  'max-inflight-queue': {
    // A connection has 65,535 packet ids for all its channels.
    type: whole(1, 10_000),
    default: 10,
    about: "How many sent messages may be waiting for the broker's confirmation at the same time, up to 10,000.",
  },
});

export const MQTT_CONNECTION = keyTable('', {
  host: { type: String, shownDefault: 'Required', about: "The broker's host name or address." },
  port: { type: whole(1, 65_535), shownDefault: '`1883`, or `8883` with `ssl`', about: "The broker's port." },
  'mqtt-version': {
    type: version,
    default: '3.1.1',
    about: 'The protocol version: `3.1.1` or `5`. The value `4` also means 3.1.1.',
  },
  username: { type: String, about: 'The user name for logging in to the broker.' },
  password: { type: String, about: 'The password for logging in to the broker.' },
  'client-id': {
    type: String,
    shownDefault: 'Generated',
    about: 'The id under which the broker knows the client and its session.',
  },
  'auto-generated-client-id': {
    type: parse.boolean,
    default: true,
    about: 'With `false` and no `client-id`, the broker is asked to choose the id.',
  },
  'auto-clean-session': {
    type: parse.boolean,
    default: true,
    about:
      '`false` asks for a persistent session, in which the broker keeps subscriptions and messages while the client is disconnected.',
  },
  'connect-timeout-seconds': {
    type: secondsInMs,
    default: 60,
    about: 'How many seconds connecting to the broker may take. Fractions are allowed.',
  },
  'keep-alive-seconds': {
    type: whole(0, 65_535),
    default: 30,
    about:
      'The keep-alive interval. The connection counts as lost when the broker is silent for one and a half intervals. 0 turns the check off.',
  },
  'auto-keep-alive': {
    type: parse.boolean,
    default: true,
    about: 'With `false`, the client sends no pings, so the broker closes an idle connection.',
  },
  'reconnect-interval-seconds': {
    type: secondsInMs,
    default: 1,
    about:
      'The seconds between attempts to connect. Fractions are allowed. A refused login is tried again too, and the readiness check reports the reason.',
  },
  'reconnect-attempts': {
    type: whole(-1),
    default: -1,
    shownDefault: 'No limit',
    about:
      'How many times the connector tries to reconnect before all channels of the connection fail. A channel with an outbox never gives up.',
  },
  'will-flag': {
    type: parse.boolean,
    default: false,
    about:
      '`true` registers a last will: a message that the broker publishes if the connection breaks. A clean stop does not trigger it.',
  },
  'will-topic': { type: String, about: 'The topic of the last will. It is required when `will-flag` is `true`.' },
  'will-payload': { type: String, default: '', about: 'The payload of the last will.' },
  'will-qos': { type: qos, default: 0, about: 'The quality of service of the last will.' },
  'will-retain': { type: parse.boolean, default: false, about: '`true` has the broker retain the last will.' },
  ssl: {
    type: parse.boolean,
    default: false,
    about:
      '`true` connects with TLS. Without it, `server-name`, `trust-all` and the `ssl.*` attributes have no effect.',
  },
});

export const MQTT_5 = keyTable('', {
  'session-expiry-interval': {
    type: whole(0, NEVER),
    shownDefault: 'No limit',
    about:
      'For how many seconds the broker keeps the session of a disconnected client. It needs `auto-clean-session=false`.',
  },
  'receive-maximum': {
    type: whole(1, 65_535),
    default: 128,
    about: 'How many messages of QoS 1 and 2 the broker may send before it waits for the client to confirm them.',
  },
});

export const MQTT_TLS = keyTable('', {
  'server-name': {
    type: String,
    shownDefault: 'The host',
    about: "The name that is sent for SNI, and that the broker's certificate must have.",
  },
  'trust-all': {
    type: parse.boolean,
    default: false,
    about: "`true` does not verify the broker's certificate at all.",
  },
  'ssl.truststore.type': {
    type: storeType,
    default: 'pkcs12',
    about:
      'The format of the truststore: `pkcs12` or `pem`. Convert a JKS file first, and likewise a PKCS #12 file that is encrypted with 3DES or RC2.',
  },
  'ssl.truststore.location': {
    type: String,
    shownDefault: "Node's built-in certificate authorities",
    about: 'The path of the file with the certificates to trust. The file is read once, at start.',
  },
  'ssl.truststore.password': { type: String, about: 'The password of the truststore.' },
  'ssl.keystore.type': {
    type: storeType,
    default: 'pkcs12',
    about: 'The format of the keystore: `pkcs12` or `pem`. Convert a JKS file first.',
  },
  'ssl.keystore.location': {
    type: String,
    about: "The path of the file with the client's certificate and key. The file is read once, at start.",
  },
  'ssl.keystore.password': {
    type: String,
    about: "The password of the keystore. For a `pem` keystore, give the path of the private key's file instead.",
  },
});
