import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import { trimmed } from '../connectors/attribute-types.js';
import { badOption } from '../errors.js';

export const MESSAGING = keyTable('', {
  bufferSize: {
    key: 'mp.messaging.emitter.default-buffer-size',
    type: parseBufferSize,
    default: 128,
    about: 'How many messages an [emitter](docs/emitters.md) buffers, unless it has a `bufferSize` of its own.',
  },
  shutdownTimeout: {
    key: 'tenon.messaging.shutdown-timeout',
    type: parse.duration,
    default: '10s',
    about:
      'How long a stop waits for running calls and buffered sends. Sends are then nacked, and incoming messages are left for the broker to deliver again.',
  },
});

export const CHANNEL = keyTable('', {
  connector: {
    key: ['connector', 'type'],
    type: trimmed,
    about: 'The name of the connector, which may also be written `smallrye-<name>`.',
  },
  'failure-strategy': {
    type: String,
    shownDefault: '`fail`, but `nack` for Pulsar',
    about:
      'What a nack does to an incoming channel. **`fail` stops it at the first bad message**, and turns liveness down. `ignore` logs and confirms. Some connectors add dead letters.',
  },
  enabled: {
    type: parse.boolean,
    default: true,
    about: 'With `false`, the channel does not connect, and a send throws.',
  },
  merge: {
    type: parse.boolean,
    default: false,
    about: '`true` allows the channel several upstreams, such as several senders to an outgoing channel.',
  },
  broadcast: {
    type: parse.boolean,
    default: false,
    about: '`true` allows the channel several downstreams, such as several consumers of an incoming channel.',
  },
  'health-enabled': {
    type: parse.boolean,
    default: true,
    about: '`false` leaves the channel out of the health checks.',
  },
  'tracing-enabled': {
    type: parse.boolean,
    default: true,
    about: "With `false`, the channel's messages make no spans.",
  },
});

function parseBufferSize(text: string): number {
  const size = parse.int(text);
  if (size < 1) throw badOption('The value must be 1 or more.');
  return size;
}
