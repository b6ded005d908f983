import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import { lowerCase, oneOf, timerMs, whole } from '../connectors/attribute-types.js';

export const STOMP_PORT = 61_613;

const destinationType = oneOf(['queue', 'topic']);
const durationInMs = (text: string): number => timerMs(parse.duration(text));

export const JMS_CHANNEL = keyTable('', {
  destination: {
    type: String,
    shownDefault: "The channel's name",
    about: 'The name of the queue or topic. Write it without a prefix such as `/queue/`, and without `,` or `?`.',
  },
  'destination-type': {
    type: destinationType,
    default: 'queue',
    about: 'Whether the destination is a `queue` or a `topic`.',
  },
  'session-mode': {
    type: oneOf(['AUTO_ACKNOWLEDGE', 'CLIENT_ACKNOWLEDGE', 'DUPS_OK_ACKNOWLEDGE']),
    default: 'AUTO_ACKNOWLEDGE',
    about:
      '`AUTO_ACKNOWLEDGE`, `CLIENT_ACKNOWLEDGE` and `DUPS_OK_ACKNOWLEDGE` are accepted, and all behave alike. Transacted sessions are not supported.',
  },
});

export const JMS_INCOMING = keyTable('', {
  selector: {
    type: String,
    about: 'A JMS message selector, which the broker evaluates. If the broker refuses the selector, the channel fails.',
  },
  'no-local': {
    type: parse.boolean,
    default: false,
    about: '`true` hides topic messages that were sent on the same connection.',
  },
  durable: {
    type: parse.boolean,
    default: false,
    about:
      'With `true`, the broker keeps the topic subscription while the service is down. The subscription is named after the channel, and needs a `client-id`.',
  },
  'buffer-size': {
    type: whole(1, 32_767),
    default: 128,
    about:
      'How many unacknowledged messages the broker may send to this consumer. Artemis reads the number as kibibytes. Lower it to spread slow work evenly over replicas.',
  },
  'empty-body': {
    type: oneOf(['set-aside', 'text']),
    default: 'set-aside',
    about:
      'How to treat a message whose body STOMP shows as empty. `text` delivers it as an empty string, and `set-aside` leaves it with the broker. See [Messages without a body](docs/jms.md#messages-without-a-body).',
  },
  'failure-strategy': {
    type: lowerCase,
    shownDefault: '`fail`',
    about:
      'What happens when the consumer fails. `fail` returns the message to the broker and stops the channel, and the liveness check goes down. `ignore` logs the error and acknowledges the message. `dead-letter-queue` sends the message to `dead-letter-queue.destination`, and [`retry`](docs/consumers.md#retries-and-dead-letters) does so after further attempts.',
  },
  'dead-letter-queue.destination': {
    type: String,
    shownDefault: '`dead-letter-queue-<channel>`',
    about: 'The queue that receives failed messages under the failure strategies `dead-letter-queue` and `retry`.',
  },
});

export const JMS_OUTGOING = keyTable('', {
  'delivery-mode': {
    type: oneOf(['persistent', 'non_persistent']),
    default: 'persistent',
    about: 'Whether messages are `persistent` or `non_persistent`.',
  },
  priority: {
    type: parse.int,
    default: 4,
    about: 'The priority of messages, from 0 to 9. Any other number is replaced by 4, with a warning.',
  },
  ttl: {
    type: whole(),
    default: 0,
    shownDefault: 'No limit',
    about: "After how many milliseconds a message expires. The expiry time is computed from the sender's clock.",
  },
  'delivery-delay': {
    type: whole(),
    default: 0,
    about:
      'For how many milliseconds the broker holds a message back. ActiveMQ ignores it without `schedulerSupport="true"`.',
  },
  'correlation-id': { type: String, about: 'The correlation id for messages whose metadata sets none.' },
  'reply-to': { type: String, about: 'The queue or topic to which receivers should send their replies.' },
  'reply-to-destination-type': {
    type: destinationType,
    default: 'queue',
    about: 'Whether `reply-to` is a `queue` or a `topic`.',
  },
  'class-name': {
    type: String,
    about:
      'The Java class name that is sent along with JSON payloads, so that a Java receiver knows what to decode them to.',
  },
  'disable-message-timestamp': {
    type: parse.boolean,
    default: false,
    about: '`true` sends messages without a timestamp.',
  },
  'disable-message-id': {
    type: parse.boolean,
    default: false,
    about: 'The attribute is accepted but has no effect, because STOMP cannot pass this hint on.',
  },
  'max-inflight-messages': {
    type: whole(1),
    default: 128,
    about: "How many sent messages may be waiting for the broker's receipt at the same time.",
  },
});

export const JMS_CONNECTION = keyTable('', {
  host: { type: String, default: 'localhost', about: "The broker's host name or address." },
  port: { type: whole(1, 65_535), default: STOMP_PORT, about: "The broker's port for STOMP." },
  'use-ssl': {
    type: parse.boolean,
    default: false,
    about:
      "`true` connects with TLS, and trusts Node's built-in certificate authorities. To trust others, set `NODE_EXTRA_CA_CERTS` or use a [connection factory](docs/jms.md#connect-with-settings-from-code).",
  },
  username: { type: String, about: 'The user name for logging in to the broker.' },
  password: { type: String, about: 'The password for logging in to the broker.' },
  'client-id': {
    type: String,
    about:
      'The id under which the broker knows the connection. A broker allows only one connection for each client id.',
  },
  'connection-factory-name': {
    type: String,
    about: 'Uses the connection settings that you registered under this name in `jms({ connectionFactories })`.',
  },
  'connect-timeout': { type: durationInMs, default: 'PT30S', about: 'How long connecting to the broker may take.' },
  'heartbeat-interval': {
    type: durationInMs,
    default: 'PT10S',
    about: 'The time between heartbeats. The connection counts as lost when the broker misses three of them.',
  },
  'max-frame-size': {
    type: parse.size,
    default: '16MiB',
    about:
      'The largest STOMP frame. Sending a larger message fails. An incoming frame that exceeds the size by more than about 64 KiB fails all channels of the connection, and the message stays with the broker.',
  },
  retry: {
    type: parse.boolean,
    default: true,
    about: 'Whether the connector reconnects when a connection fails or is lost.',
  },
  'retry.max-retries': {
    type: whole(-1),
    default: 3,
    about: 'How many times in a row the connector tries to reconnect before the channel fails. -1 means no limit.',
  },
  'retry.initial-delay': {
    type: durationInMs,
    default: 'PT1S',
    about: 'The wait before the first attempt to reconnect. The wait doubles with each further attempt.',
  },
  'retry.max-delay': {
    type: durationInMs,
    default: 'PT10S',
    about: 'The longest wait between two attempts to reconnect, before the random variation.',
  },
  'retry.jitter': {
    type: parse.number,
    default: 0.5,
    about: 'The fraction by which each wait between attempts to reconnect varies randomly, up or down.',
  },
});
