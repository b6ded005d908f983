import { parse } from '@tenon/core';
import { keyTable, LONGEST_TIMER_MS } from '@tenon/core/support';
import { oneOf, timerMs, trimmed, whole } from '../connectors/attribute-types.js';
import { isMoreThanHost } from '../connectors/sockets.js';
import { refuseValue } from '../errors.js';
import { isShortText } from './arguments.js';

/** The broker refuses a longer time to live than ten years. */
export const LONGEST_TTL = 315_360_000_000;

export interface Address {
  readonly host: string;
  readonly port: number | undefined;
}

const port = whole(1, 65_535);

/** An empty value counts as unset, so two quotes stand for the empty name. */
export function name(text: string): string {
  if (!isShortText(text)) return refuseValue('The value must not be longer than 255 bytes.');
  return text.trim() === '""' ? '' : text.trim();
}

function host(text: string): string {
  if (!isMoreThanHost(text.trim())) return text.trim();
  return refuseValue('It must be a name or an address alone. Use "port", "ssl" and "username" for the rest.');
}

function addresses(text: string): Address[] {
  return text.split(',').map((address) => {
    const [, inBrackets, plain, digits] = /^(?:\[([\da-f:.]+)\]|([^:/@\s]+))(?::(\d+))?$/i.exec(address.trim()) ?? [];
    const found = inBrackets ?? plain ?? refuseValue('Write it as host:port, with commas between several.');
    return { host: found, port: digits === undefined ? undefined : port(digits) };
  });
}

export const RABBITMQ_WIDE = keyTable('rabbitmq-', {
  '<attribute>': {
    type: String,
    about:
      'Sets an attribute for all RabbitMQ channels that do not set it themselves, as in `rabbitmq-host`. This works for `host`, `port`, `addresses`, `username`, `password`, `virtual-host`, `ssl`, `trust-all`, `trust-store-path`, `trust-store-password`, `reconnect-attempts` and `reconnect-interval`.',
  },
});

export const RABBITMQ_CONNECTION = keyTable('', {
  host: { type: host, default: 'localhost', about: "The broker's host name or address." },
  port: { type: port, shownDefault: '`5672`, or `5671` with `ssl`', about: "The broker's port." },
  addresses: {
    type: addresses,
    about:
      "A comma-separated list of a cluster's nodes, each as `host:port`, instead of `host`. The nodes are tried in turn.",
  },
  username: { type: String, shownDefault: '`guest`', about: 'The user name for logging in to the broker.' },
  user: { type: String, about: 'Another name for the attribute `username`. If both are set, `username` wins.' },
  password: { type: String, shownDefault: '`guest`', about: 'The password for logging in to the broker.' },
  'virtual-host': { type: name, default: '/', about: 'The RabbitMQ virtual host to connect to.' },
  'connection-timeout': {
    type: whole(0, LONGEST_TIMER_MS),
    default: 60_000,
    about:
      'How many milliseconds connecting, logging in and declaring exchanges and queues may take in total. 0 means no limit.',
  },
  'requested-heartbeat': {
    type: whole(0, 65_535),
    default: 60,
    about:
      'The seconds between heartbeats, unless the broker asks for a shorter time. The connection counts as lost when the broker misses two. 0 turns heartbeats off.',
  },
  'reconnect-interval': {
    type: (text) => timerMs(parse.number(text) * 1000),
    default: 1,
    about:
      'The seconds between attempts to connect. Fractions are allowed. A refused login is tried again too, and the readiness check reports the reason.',
  },
  'reconnect-attempts': {
    type: whole(-1),
    default: -1,
    shownDefault: 'No limit',
    about:
      'How many times in a row the connector tries to reconnect before the channel fails. A channel with an outbox never gives up.',
  },
  ssl: {
    type: parse.boolean,
    default: false,
    about:
      '`true` connects with TLS. Without it, the attributes for host name verification, trust and key stores have no effect.',
  },
  'ssl.hostname-verification-algorithm': {
    type: oneOf(['HTTPS', 'NONE']),
    default: 'HTTPS',
    about:
      "`HTTPS` requires the broker's certificate to match its host name. `NONE` also accepts a trusted certificate that was issued for another host.",
  },
  'trust-all': {
    type: parse.boolean,
    default: false,
    about: "`true` does not verify the broker's certificate at all.",
  },
  'trust-store-path': {
    type: String,
    shownDefault: "Node's built-in certificate authorities",
    about:
      'The path of a PEM or PKCS #12 file with the certificates to trust. The file is read once, at start. Convert a JKS file first.',
  },
  'trust-store-password': { type: String, about: 'The password of a PKCS #12 trust store.' },
  'key-store-path': {
    type: String,
    about:
      "The path of a PEM or PKCS #12 file with the client's certificate and key, for a broker that requires client certificates.",
  },
  'key-store-password': { type: String, about: 'The password of the key store.' },
});

export const RABBITMQ_EXCHANGE = keyTable('', {
  'exchange.name': {
    type: name,
    shownDefault: "The channel's name",
    about: 'The exchange to send to, or to bind the queue to. Write `""` for RabbitMQ\'s default exchange.',
  },
  'exchange.declare': {
    type: parse.boolean,
    default: true,
    about: 'With `false`, the connector does not create the exchange, and the channel waits until the exchange exists.',
  },
  'exchange.type': {
    type: trimmed,
    default: 'topic',
    about: 'The type of the exchange: `topic`, `direct`, `fanout`, `headers`, or a type that a broker plugin adds.',
  },
  'exchange.durable': {
    type: parse.boolean,
    default: true,
    about: 'Whether the exchange survives a restart of the broker.',
  },
  'exchange.auto-delete': {
    type: parse.boolean,
    default: false,
    about: 'With `true`, the broker deletes the exchange when its last binding is removed.',
  },
  'exchange.arguments': {
    type: String,
    shownDefault: '`rabbitmq-exchange-arguments`',
    about: 'The name of a table in `rabbitmq({ arguments })` with further arguments for declaring the exchange.',
  },
});

export const RABBITMQ_OUTGOING = keyTable('', {
  'default-routing-key': {
    type: name,
    shownDefault: 'Empty',
    about: 'The routing key for messages whose metadata sets none.',
  },
  'default-ttl': {
    type: whole(0, LONGEST_TTL),
    shownDefault: 'No limit',
    about: 'For how many milliseconds a sent message may wait in a queue before it expires.',
  },
  'publish-confirms': {
    type: parse.boolean,
    default: true,
    about:
      "With `false`, a send succeeds without waiting for the broker's confirmation, and a later failure is only logged. A channel with an outbox refuses `false`.",
  },
  mandatory: {
    type: parse.boolean,
    default: true,
    about:
      'With `true`, sending a message that reaches no queue fails. With `false`, the broker drops that message and the send succeeds. A channel with an outbox refuses `false`.',
  },
  'max-inflight-messages': {
    type: whole(1),
    default: 1024,
    about: "How many sent messages may be waiting for the broker's confirmation at the same time.",
  },
});
