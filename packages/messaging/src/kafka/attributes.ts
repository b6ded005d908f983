import { readFileSync } from 'node:fs';
import { parse } from '@tenon/core';
import { keyTable, LONGEST_TIMER_MS } from '@tenon/core/support';
import { oneOf, trimmed, whole } from '../connectors/attribute-types.js';
import { refuseValue } from '../errors.js';
import { COMMIT_STRATEGIES } from './offsets.js';

export const LAST_PARTITION = 2 ** 31 - 1;

const milliseconds = (min = 1): ((text: string) => number) => whole(min, LONGEST_TIMER_MS);

export const KAFKA_WIDE = keyTable('kafka.', {
  '<attribute>': {
    type: String,
    about:
      'Sets an attribute for all Kafka channels that do not set it themselves, as in `kafka.bootstrap.servers`. The attributes `topic`, `topics`, `pattern`, `key` and `partition` cannot be set this way.',
  },
});

export const KAFKA_CLUSTER = keyTable('', {
  'bootstrap.servers': {
    type: serversOf,
    default: 'localhost:9092',
    about:
      'A comma-separated list of the brokers to contact first, each as `host:port`. IPv6 addresses are not accepted, so use a host name for them.',
  },
  'security.protocol': {
    type: oneOf(['PLAINTEXT', 'SSL', 'SASL_PLAINTEXT', 'SASL_SSL']),
    default: 'PLAINTEXT',
    about: 'How the connection is secured: `PLAINTEXT`, `SSL`, `SASL_PLAINTEXT` or `SASL_SSL`.',
  },
  'sasl.mechanism': {
    type: oneOf(['plain', 'scram-sha-256', 'scram-sha-512']),
    default: 'PLAIN',
    about: 'How the client logs in: `PLAIN`, `SCRAM-SHA-256` or `SCRAM-SHA-512`.',
  },
  'sasl.username': { type: String, about: 'The user name for the SASL login.' },
  'sasl.password': { type: String, about: 'The password for the SASL login.' },
  'sasl.jaas.config': {
    type: String,
    about: 'A JAAS line as Java clients use it. Only the user name and the password are read from it.',
  },
  'ssl.truststore.location': {
    type: (path) => pemOf(path, ['CERTIFICATE']),
    shownDefault: "The driver's default",
    about: 'The path of a PEM file of trusted certificates.',
  },
  'ssl.keystore.location': {
    type: (path) => pemOf(path, ['CERTIFICATE', 'PRIVATE KEY']),
    about: "The path of a PEM file with the client's certificate and key.",
  },
  'ssl.key.password': { type: String, about: "The password of the client's private key." },
});

export const KAFKA_CHANNEL = keyTable('', {
  topic: { type: trimmed, shownDefault: "The channel's name", about: 'The topic that the channel reads or writes.' },
  'client.id': {
    type: String,
    shownDefault: "The channel's name",
    about: 'The name under which the brokers know the client.',
  },
  'socket.connection.setup.timeout.ms': {
    type: milliseconds(),
    default: 10_000,
    about: 'How long connecting to a broker may take.',
  },
  'request.timeout.ms': {
    type: milliseconds(),
    default: 30_000,
    about: 'How long a broker may take to answer a request.',
  },
});

export const KAFKA_INCOMING = keyTable('', {
  topics: { type: parse.list, about: 'A comma-separated list of topics to read, instead of `topic`.' },
  pattern: {
    type: parse.boolean,
    default: false,
    about:
      "With `true`, `topic` is a regular expression that must match a topic's whole name. New topics are looked for every `metadata.max.age.ms`.",
  },
  'group.id': {
    type: String,
    shownDefault: 'A new id at each start, with a warning',
    about: 'The consumer group, whose members share the partitions and the committed offsets.',
  },
  'group.protocol': {
    type: oneOf(['classic', 'consumer']),
    default: 'classic',
    about:
      "`consumer` selects Kafka 4's group protocol, in which the brokers assign the partitions and choose the session timeout and the heartbeat. It needs Confluent's client. With kafkajs, the connector warns and uses `classic`.",
  },
  'auto.offset.reset': {
    type: oneOf(['latest', 'earliest', 'none']),
    default: 'latest',
    about:
      'Where to start reading a partition that has no committed offset: `latest`, `earliest`, or `none`, which fails the channel. With `none`, a committed offset that has expired still leads to the oldest record.',
  },
  'key.deserializer': {
    type: trimmed,
    shownDefault: 'Text',
    about: "The [codec](docs/kafka.md#codecs) that decodes a record's key.",
  },
  'value.deserializer': {
    type: trimmed,
    shownDefault: 'Bytes',
    about: "The [codec](docs/kafka.md#codecs) that decodes a record's value.",
  },
  'fail-on-deserialization-failure': {
    type: parse.boolean,
    default: true,
    about:
      'With `true`, a record that cannot be decoded counts as failed, and the failure strategy applies. With `false`, the consumer gets `null` in place of the key or value that could not be decoded.',
  },
  'commit-strategy': {
    type: oneOf(COMMIT_STRATEGIES),
    shownDefault: '`throttled`',
    about: 'When offsets are committed: `throttled`, `latest` or `ignore`. See [Commits](docs/kafka.md#commits).',
  },
  'auto.commit.interval.ms': {
    type: milliseconds(),
    default: 5000,
    about: 'The time between offset commits, with `commit-strategy=throttled` or `enable.auto.commit=true`.',
  },
  'enable.auto.commit': {
    type: parse.boolean,
    default: false,
    about:
      '`true` commits the offsets of all records that were handed to the consumer, even if the consumer has not acknowledged them.',
  },
  'throttled.unprocessed-record-max-age.ms': {
    type: milliseconds(0),
    default: 60_000,
    about:
      'The channel fails if the consumer holds a record for longer than this without acknowledging it. With `concurrency` or `failure-strategy=retry`, each attempt is timed separately. 0 means no limit.',
  },
  'failure-strategy': {
    type: oneOf(['fail', 'ignore', 'dead-letter-queue', 'retry']),
    shownDefault: '`fail`',
    about:
      'What happens when the consumer fails to handle a record: `fail`, `ignore`, `dead-letter-queue` or [`retry`](docs/consumers.md#retries-and-dead-letters).',
  },
  'dead-letter-queue.topic': {
    type: trimmed,
    shownDefault: '`dead-letter-topic-<channel>`',
    about: 'The topic that receives failed records under the failure strategies `dead-letter-queue` and `retry`.',
  },
  retry: { type: parse.boolean, default: true, about: 'Whether the consumer reconnects when its connection is lost.' },
  'retry-attempts': {
    type: whole(-1),
    default: -1,
    about: 'How many times the consumer tries to reconnect. -1 means no limit.',
  },
  'retry-max-wait': {
    type: whole(1),
    default: 30,
    about: 'The longest wait, in seconds, between two attempts to reconnect. The wait starts at 1 second and doubles.',
  },
  'session.timeout.ms': {
    type: milliseconds(),
    default: 45_000,
    about: 'A group member that sends no heartbeat for this long loses its partitions.',
  },
  'heartbeat.interval.ms': {
    type: milliseconds(),
    default: 3000,
    about: 'How often the consumer sends a heartbeat. It must be less than `session.timeout.ms`.',
  },
  'fetch.max.wait.ms': {
    type: milliseconds(),
    default: 500,
    about: 'How long a broker may hold a fetch while it has no records.',
  },
  'max.partition.fetch.bytes': {
    type: whole(1, 1e9),
    default: 1_048_576,
    about: 'The maximum number of bytes that one fetch requests from a partition.',
  },
  'metadata.max.age.ms': {
    type: milliseconds(),
    default: 300_000,
    about: 'How often the list of topics and partitions is read again.',
  },
  'isolation.level': {
    type: oneOf(['read_uncommitted', 'read_committed']),
    default: 'read_uncommitted',
    about:
      '`read_committed` hides the records of Kafka transactions that have not committed. `read_uncommitted` delivers them too.',
  },
  'pause-if-no-requests': {
    type: parse.boolean,
    default: true,
    about:
      'Only `true` is accepted, because fetching always pauses while the consumer is busy. `false` fails the start.',
  },
});

const AS_THEY_ARE = 'Bytes and text as they are, objects as JSON';

export const KAFKA_OUTGOING = keyTable('', {
  key: { type: String, about: 'The key for records whose metadata sets none.' },
  partition: {
    type: whole(-1, LAST_PARTITION),
    default: -1,
    about:
      "The partition for records whose metadata sets none. With -1, the partition is chosen by the murmur2 hash of the key, as Java's client does.",
  },
  'key.serializer': {
    type: trimmed,
    shownDefault: AS_THEY_ARE,
    about: "The [codec](docs/kafka.md#codecs) that encodes a record's key.",
  },
  'value.serializer': {
    type: trimmed,
    shownDefault: AS_THEY_ARE,
    about: "The [codec](docs/kafka.md#codecs) that encodes a record's value.",
  },
  acks: {
    type: oneOf(['0', '1', '-1', 'all']),
    default: 1,
    about:
      "How many Kafka replicas must have stored a record before the send succeeds: `0`, `1` or `all`. With `1`, a record is lost if the partition's leader dies before the record is copied.",
  },
  'max-inflight-messages': {
    type: whole(),
    default: 1024,
    about: "How many sent records may be waiting for the broker's answer at the same time. 0 means no limit.",
  },
  waitForWriteCompletion: {
    type: parse.boolean,
    default: true,
    about: 'With `false`, a send succeeds as soon as the driver has the record, and a later failure is only logged.',
  },
  'delivery.timeout.ms': {
    type: milliseconds(10),
    default: 120_000,
    about:
      'For how long the driver retries a record, keeping the order, before the send fails. kafkajs may take a few seconds longer.',
  },
  'max.request.size': {
    type: whole(1, 1e9),
    default: 1_048_576,
    about:
      'The largest record, in bytes. Sending a larger record fails. With kafkajs, a batch that is too large for its topic is split.',
  },
  'compression.type': {
    type: oneOf(['none', 'gzip']),
    default: 'none',
    about: 'How records are compressed: `none` or `gzip`.',
  },
  'propagate-record-key': {
    type: parse.boolean,
    default: false,
    about: 'With `true`, the record that a processor produces gets the key of the record that the processor consumed.',
  },
  'propagate-headers': {
    type: parse.list,
    default: '',
    about:
      'A comma-separated list of headers to copy from the record that a processor consumed to the record that it produces.',
  },
  'close-timeout': {
    type: milliseconds(0),
    default: 10_000,
    about: 'For how many milliseconds a stopping app waits for the broker to answer pending sends.',
  },
});

function serversOf(text: string): string[] {
  // Java's clients pass over a listener's name, as in PLAINTEXT://kafka:9092.
  const servers = parse.list(text).map((server) => server.replace(/^\w+:\/\//, ''));
  const isAddress = (server: string): boolean => {
    const port = Number(/^[\w.-]+:(\d+)$/.exec(server)?.[1]);
    return port > 0 && port < 65_536;
  };
  return servers.length > 0 && servers.every(isAddress)
    ? servers
    : refuseValue('Write host:port, with commas between several.');
}

/** The blocks of each kind. */
function pemOf(path: string, kinds: string[]): string[] {
  const text = readFileSync(path, 'latin1');
  return kinds.map((kind) => {
    const blocks = text.match(new RegExp(`-----BEGIN [A-Z ]*${kind}-----.*?-----END [A-Z ]*${kind}-----`, 'gs'));
    return blocks?.join('\n') ?? refuseValue(`The file has no ${kind} in PEM. Convert a JKS or PKCS #12 store to PEM.`);
  });
}
