import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import { oneOf, trimmed, whole } from '../connectors/attribute-types.js';
import { pairsOf, typedPairsOf } from './arguments.js';
import { LONGEST_TTL, name } from './attributes.js';

const queueType = oneOf(['classic', 'quorum', 'stream']);
const queueMode = oneOf(['default', 'lazy']);
const ttl = whole(0, LONGEST_TTL);

export const RABBITMQ_INCOMING = keyTable('', {
  'queue.name': {
    type: name,
    shownDefault: "The channel's name",
    about: 'The queue to consume. With `(server.auto)`, the broker generates a new queue for each connection.',
  },
  'queue.declare': {
    type: parse.boolean,
    default: true,
    about:
      'With `false`, the connector neither creates nor binds the queue, and the channel waits until the queue exists.',
  },
  'routing-keys': {
    type: (text) => text.split(',').map(name),
    default: '#',
    about: 'A comma-separated list of the routing keys that bind the queue to the exchange.',
  },
  arguments: {
    type: pairsOf,
    about: 'The arguments for binding the queue to a `headers` exchange, as a comma-separated list of `key:value`.',
  },
  'queue.durable': { type: parse.boolean, default: true, about: 'Whether the queue survives a restart of the broker.' },
  'queue.exclusive': {
    type: parse.boolean,
    default: false,
    about:
      'With `true`, only this connection may use the queue, and the broker deletes the queue and its messages when the connection ends.',
  },
  'queue.auto-delete': {
    type: parse.boolean,
    default: false,
    about: 'With `true`, the broker deletes the queue and its messages when its last consumer leaves.',
  },
  'queue.ttl': {
    type: ttl,
    shownDefault: 'No limit',
    about: 'For how many milliseconds a message may wait in the queue before it expires.',
  },
  'queue.single-active-consumer': {
    type: parse.boolean,
    about:
      'With `true`, the broker delivers to only one replica at a time, which keeps messages in order across replicas.',
  },
  'queue.x-queue-type': {
    type: queueType,
    shownDefault: "The broker's default",
    about: 'The type of the queue: `classic`, `quorum` or `stream`.',
  },
  'queue.x-queue-mode': {
    type: queueMode,
    shownDefault: "The broker's default",
    about: 'The mode of the queue: `default` or `lazy`.',
  },
  'queue.x-max-priority': {
    type: whole(0, 255),
    about: 'Makes the queue a priority queue, with this number as its highest priority.',
  },
  'queue.x-delivery-limit': {
    type: whole(-1),
    shownDefault: "The broker's default",
    about:
      'How many times a quorum queue redelivers a message before it drops the message or moves it to a dead-letter exchange.',
  },
  'queue.arguments': {
    type: String,
    shownDefault: '`rabbitmq-queue-arguments`',
    about: 'The name of a table in `rabbitmq({ arguments })` with further arguments for declaring the queue.',
  },
  'max-outstanding-messages': {
    type: whole(1, 65_535),
    default: 128,
    about:
      'The prefetch count: how many unacknowledged messages the broker may send to this consumer. Further messages stay in the queue.',
  },
  'consumer-tag': {
    type: name,
    shownDefault: 'Generated',
    about: 'The name under which the broker lists the consumer.',
  },
  'consumer-exclusive': {
    type: parse.boolean,
    default: false,
    about:
      'With `true`, the queue may have no other consumer. A second replica waits for its turn, and its readiness check is down meanwhile.',
  },
  'consumer-arguments': {
    type: typedPairsOf,
    about: "The consumer's arguments, as a comma-separated list of `key:value`, such as `x-priority:5`.",
  },
  'consumer-timeout': {
    type: whole(1),
    default: 1_800_000,
    about:
      "Tells the connector the broker's `consumer_timeout`, in milliseconds, after which the broker takes an unacknowledged message back. The start fails if retries could take longer. The attribute does not change the broker's setting.",
  },
});

export const RABBITMQ_DEAD_LETTERS = keyTable('', {
  'dead-letter-queue-name': {
    type: name,
    shownDefault: '`<queue>.dlq`',
    about: 'The durable queue that receives the messages that were given up.',
  },
  'dead-letter-queue-type': {
    type: queueType,
    shownDefault: "The broker's default",
    about: 'The type of the dead-letter queue: `classic`, `quorum` or `stream`.',
  },
  'dead-letter-queue-mode': {
    type: queueMode,
    shownDefault: "The broker's default",
    about: 'The mode of the dead-letter queue: `default` or `lazy`.',
  },
  'dead-letter-ttl': {
    type: ttl,
    shownDefault: 'No limit',
    about: 'For how many milliseconds a message may wait in the dead-letter queue before it expires.',
  },
  'dead-letter-dlx': {
    type: name,
    about: 'The exchange to which the dead-letter queue passes its own expired or rejected messages.',
  },
  'dead-letter-dlx-routing-key': {
    type: name,
    about: 'The routing key with which the dead-letter queue passes messages to `dead-letter-dlx`.',
  },
  'dead-letter-queue.arguments': {
    type: String,
    about:
      'The name of a table in `rabbitmq({ arguments })` with further arguments for declaring the dead-letter queue.',
  },
  'auto-bind-dlq': {
    type: parse.boolean,
    default: false,
    about:
      'With `true`, the broker itself moves rejected and expired messages to the dead-letter queue, through the exchange `dead-letter-exchange`.',
  },
  'dead-letter-exchange': {
    type: name,
    default: 'DLX',
    about: 'With `auto-bind-dlq=true`, the exchange through which the broker moves messages to the dead-letter queue.',
  },
  'dlx.declare': {
    type: parse.boolean,
    default: false,
    about:
      'With `auto-bind-dlq=true`, whether the connector creates the dead-letter exchange. If it does not, the channel waits until the exchange exists.',
  },
  'dead-letter-exchange-type': {
    type: trimmed,
    default: 'direct',
    about: 'With `auto-bind-dlq=true`, the type of the dead-letter exchange.',
  },
  'dead-letter-exchange.arguments': {
    type: String,
    about:
      'With `auto-bind-dlq=true`, the name of a table in `rabbitmq({ arguments })` with further arguments for declaring the dead-letter exchange.',
  },
  'dead-letter-routing-key': {
    type: name,
    shownDefault: "The queue's name",
    about: 'With `auto-bind-dlq=true`, the routing key with which the broker moves messages to the dead-letter queue.',
  },
});
