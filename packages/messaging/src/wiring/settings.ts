import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import { lowerCase, trimmed, whole } from '../connectors/attribute-types.js';
import { badOption, refuseValue } from '../errors.js';

export const MESSAGING = keyTable('', {
  bufferSize: {
    key: 'mp.messaging.emitter.default-buffer-size',
    type: parseBufferSize,
    default: 128,
    about:
      'How many messages an [emitter](docs/emitters.md) buffers while its receiver is busy, unless the emitter has the option `bufferSize`.',
  },
  shutdownTimeout: {
    key: 'tenon.messaging.shutdown-timeout',
    type: parse.duration,
    default: '10s',
    about:
      'How long a stopping app waits for running consumers and buffered sends. After that, pending sends fail, and the broker delivers unfinished incoming messages again.',
  },
});

export const CHANNEL = keyTable('', {
  connector: {
    key: ['connector', 'type'],
    type: trimmed,
    about:
      'The connector that joins the channel to a broker: `kafka`, `rabbitmq`, `mqtt`, `jms`, `pulsar`, or one that you registered. The name may also be written `smallrye-<name>`.',
  },
  'failure-strategy': {
    type: String,
    shownDefault: '`fail`, but `nack` for Pulsar',
    about:
      'What happens when the consumer fails to handle an incoming message. **`fail` stops the channel at the first bad message**, and the liveness check goes down. `retry` [tries the message again with a backoff, and then sends it to a dead-letter queue](docs/consumers.md#retries-and-dead-letters). `dead-letter-queue` sends it there at once. `ignore` logs the error and confirms the message to the broker.',
  },
  enabled: {
    type: parse.boolean,
    default: true,
    about: 'With `false`, the channel does not connect to its broker, and sending to it throws.',
  },
  merge: {
    type: parse.boolean,
    default: false,
    about: '`true` allows several senders on the channel, such as two processors that write to one topic.',
  },
  broadcast: {
    type: parse.boolean,
    default: false,
    about:
      '`true` allows several receivers on the channel, such as two consumers of one topic. Each receiver gets every message.',
  },
  'health-enabled': {
    type: parse.boolean,
    default: true,
    about: '`false` leaves the channel out of the health checks.',
  },
  'tracing-enabled': {
    type: parse.boolean,
    default: true,
    about: "With `false`, no tracing spans are created for the channel's messages.",
  },
});

export const MOST_CONCURRENCY = 1000;

export const CONSUMING = keyTable('', {
  concurrency: {
    type: whole(1, MOST_CONCURRENCY),
    shownDefault: "The consumer's own option, or else `1`",
    about: 'How many messages each consumer of the channel may handle at the same time, up to 1000.',
  },
  'failure-retry.max-retries': {
    type: whole(0, 100_000),
    default: 6,
    about: 'How many times a failed message is tried again under `failure-strategy=retry`.',
  },
  'failure-retry.delay': {
    type: someTime,
    default: '1s',
    about:
      'The wait before the first retry of a failed message. The wait doubles with each further retry, and varies randomly by up to 20%.',
  },
  'failure-retry.max-delay': {
    type: someTime,
    default: '10s',
    about: 'The longest wait between two retries of a failed message, before the random variation.',
  },
  'failure-retry.then': {
    type: lowerCase,
    default: 'dead-letter-queue',
    about:
      'The failure strategy that is applied when the last retry has failed. It may also be `fail`, `ignore` or any other strategy of the connector.',
  },
});

export const INBOX = keyTable('tenon.messaging.inbox.', {
  ttl: {
    type: someTime,
    default: '7d',
    about: 'How long an inbox remembers the id of a handled message, unless the consumer sets `inbox: { ttl }`.',
  },
});

export function someTime(text: string): number {
  const ms = Math.ceil(parse.duration(text));
  return ms >= 1 && Number.isSafeInteger(ms) ? ms : refuseValue('The value must be 1 ms or more.');
}

function parseBufferSize(text: string): number {
  const size = parse.int(text);
  if (size < 1) throw badOption('The value must be 1 or more.');
  return size;
}
