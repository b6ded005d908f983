import { accessSync, constants } from 'node:fs';
import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import { oneOf, trimmed, whole } from '../connectors/attribute-types.js';

/** The client reads most numbers as 32 bits, and wraps larger ones round. */
export const INT32_MAX = 2 ** 31 - 1;

const int32 = (min: number): ((text: string) => number) => whole(min, INT32_MAX);

/** Java counts microseconds, and the client whole milliseconds. */
const microsAsMs = (text: string): number => Math.ceil(whole(1)(text) / 1000);

/** The client's own spelling of a value that Java spells otherwise. */
function translated<const Own>(spellings: Readonly<Record<string, Own>>): (text: string) => Own {
  return (text) => spellings[oneOf(Object.keys(spellings))(text)] as Own;
}

function readable(path: string): string {
  accessSync(path, constants.R_OK);
  return path;
}

export const PULSAR_CHANNEL = keyTable('', {
  serviceUrl: {
    type: trimmed,
    default: 'pulsar://localhost:6650',
    about: 'The URL of the broker, starting with `pulsar://` or `pulsar+ssl://`. Separate several hosts with commas.',
  },
  topic: { type: trimmed, shownDefault: "The channel's name", about: 'The topic that the channel reads or writes.' },
  schema: {
    type: oneOf(['BYTES', 'STRING', 'BOOLEAN', 'INT32', 'INT64', 'FLOAT', 'DOUBLE', 'JSON']),
    about: 'How payloads are encoded, such as `STRING` or `JSON`. See [Schemas](docs/pulsar.md#schemas).',
  },
  token: { type: String, about: 'The token with which the client logs in.' },
  tlsCertificateFilePath: { type: readable, about: 'The path of the certificate with which the client logs in.' },
  tlsKeyFilePath: { type: readable, about: "The path of the private key that belongs to the client's certificate." },
  authPluginClassName: {
    type: String,
    about:
      'Setting this attribute fails the start, because it names a Java class. Log in with a token or a certificate instead.',
  },
  tlsTrustCertsFilePath: {
    type: readable,
    shownDefault: "Node's certificate authorities, as pulsar-client saved them when it was installed",
    about: 'The path of the file with the certificates to trust.',
  },
  tlsHostnameVerificationEnable: {
    // The client's own default accepts any trusted certificate for any host.
    type: parse.boolean,
    default: true,
    about: "Whether the broker's certificate must match the broker's host name.",
  },
  tlsAllowInsecureConnection: {
    type: parse.boolean,
    default: false,
    about: '`true` accepts a broker whose certificate is not trusted.',
  },
  connectionTimeoutMs: { type: int32(1), default: 10_000, about: 'How long connecting to a broker may take.' },
  operationTimeoutMs: {
    type: int32(1),
    default: 30_000,
    about: 'How long an operation such as subscribing may take. The value is rounded up to whole seconds.',
  },
  listenerName: { type: String, about: "The name of the broker's advertised listener to connect to." },
  'client-configuration': {
    type: trimmed,
    about:
      "The name of a set of attributes in `pulsar({ configurations })`. The channel's own attributes override that set.",
  },
  'producer-configuration': {
    type: trimmed,
    about:
      'Like `client-configuration`, but read only by an outgoing channel: the name of a set of attributes in `pulsar({ configurations })`.',
  },
  'consumer-configuration': {
    type: trimmed,
    about:
      'Like `client-configuration`, but read only by an incoming channel: the name of a set of attributes in `pulsar({ configurations })`.',
  },
});

export const STRATEGIES = [
  'fail',
  'ignore',
  'nack',
  'continue',
  'reconsume-later',
  'dead-letter-queue',
  'retry',
] as const;

export const PULSAR_INCOMING = keyTable('', {
  subscriptionName: {
    type: String,
    shownDefault: 'A new name at each start, with a warning',
    about:
      'The name of the subscription. The broker keeps a subscription and its backlog even after the consumer has gone.',
  },
  subscriptionType: {
    type: translated({ Exclusive: 'Exclusive', Failover: 'Failover', Shared: 'Shared', Key_Shared: 'KeyShared' }),
    default: 'Exclusive',
    about: 'How consumers share the subscription: `Exclusive`, `Failover`, `Shared` or `Key_Shared`.',
  },
  subscriptionInitialPosition: {
    type: oneOf(['Latest', 'Earliest']),
    default: 'Latest',
    about: 'Where a new subscription starts reading: `Latest` or `Earliest`.',
  },
  consumerName: {
    type: String,
    shownDefault: "The channel's name",
    about: 'The name under which the broker knows the consumer.',
  },
  receiverQueueSize: { type: int32(1), default: 1000, about: 'How many messages the client fetches ahead.' },
  'ack-strategy': {
    type: oneOf(['ack', 'cumulative']),
    default: 'ack',
    about:
      '`ack` acknowledges each message separately. `cumulative` also acknowledges all earlier messages, even unfinished ones, and needs an `Exclusive` or `Failover` subscription.',
  },
  'failure-strategy': {
    type: oneOf(STRATEGIES),
    shownDefault: '`nack`, but `fail` with `ack-strategy=cumulative`',
    about:
      'What happens when the consumer fails: `nack`, `fail`, `ignore`, `continue`, `reconsume-later`, `dead-letter-queue` or `retry`. See [When a message fails](docs/pulsar.md#when-a-message-fails).',
  },
  negativeAckRedeliveryDelayMicros: {
    type: microsAsMs,
    default: 60_000_000,
    about:
      'After how many microseconds a failed message is delivered again under the failure strategy `nack`. The value is rounded up to milliseconds.',
  },
  ackTimeoutMillis: {
    type: whole(),
    default: 0,
    about:
      'After how many milliseconds an unacknowledged message is delivered again. The value must be at least 10000, or 0 for never.',
  },
  'deadLetterPolicy.maxRedeliverCount': {
    type: int32(1),
    about:
      'After this many redeliveries, a message goes to the dead-letter topic. It needs a `Shared` or `Key_Shared` subscription.',
  },
  'deadLetterPolicy.deadLetterTopic': {
    type: String,
    shownDefault: '`<topic>-<subscription>-DLQ`',
    about: 'The topic that receives the messages that were given up.',
  },
  'deadLetterPolicy.initialSubscriptionName': {
    type: String,
    shownDefault: "The channel's `subscriptionName`, under the failure strategies `dead-letter-queue` and `retry`",
    about:
      'A subscription that is created on the dead-letter topic before the first message is sent there, so that the broker keeps the messages.',
  },
  retryEnable: {
    type: parse.boolean,
    default: false,
    about: 'With `true`, the channel also reads the retry topic, which the failure strategy `reconsume-later` needs.',
  },
  'deadLetterPolicy.retryLetterTopic': {
    type: String,
    shownDefault: '`<topic>-<subscription>-RETRY`',
    about: 'The retry topic, to which the failure strategy `reconsume-later` sends failed messages.',
  },
  'reconsumeLater.delay': {
    type: int32(0),
    default: 3,
    about: 'After how many seconds a failed message is delivered again under the failure strategy `reconsume-later`.',
  },
});

export const PULSAR_OUTGOING = keyTable('', {
  producerName: {
    type: String,
    shownDefault: 'Chosen by the broker',
    about: "The name of the producer. It must be unique among a topic's producers, so replicas cannot share one.",
  },
  'max-inflight-messages': {
    type: whole(1),
    default: 1000,
    about: "How many sent messages may be waiting for the broker's answer at the same time.",
  },
  maxPendingMessages: {
    type: int32(0),
    default: 0,
    about:
      "The Pulsar client's own limit on pending messages for each partition, beyond which it refuses a send. 0 means no limit.",
  },
  maxPendingMessagesAcrossPartitions: {
    type: int32(0),
    default: 0,
    about: 'On a partitioned topic, a value above 0 replaces `max-inflight-messages`.',
  },
  waitForWriteCompletion: {
    type: parse.boolean,
    default: true,
    about:
      'With `false`, a send succeeds as soon as the Pulsar client has the message, and a later failure is only logged.',
  },
  sendTimeoutMs: {
    type: int32(1),
    default: 30_000,
    about: 'For how long the client retries a message before the send fails.',
  },
  batchingEnabled: { type: parse.boolean, default: true, about: 'Whether the client sends messages in batches.' },
  batchingMaxMessages: {
    type: int32(2),
    default: 1000,
    about: 'The maximum number of messages in a batch. It must be at least 2.',
  },
  batchingMaxBytes: { type: int32(1), default: 131_072, about: 'The maximum number of bytes in a batch.' },
  batchingMaxPublishDelayMicros: {
    type: microsAsMs,
    default: 1000,
    about: 'How many microseconds a message may wait for its batch to fill. The value is rounded up to milliseconds.',
  },
  batchingType: {
    type: oneOf(['DefaultBatching', 'KeyBasedBatching']),
    default: 'DefaultBatching',
    about: 'How messages are put in batches. Use `KeyBasedBatching` for a topic with `Key_Shared` subscriptions.',
  },
  compressionType: {
    type: translated({ NONE: 'None', LZ4: 'LZ4', ZLIB: 'Zlib', ZSTD: 'ZSTD', SNAPPY: 'SNAPPY' }),
    default: 'NONE',
    about: 'How messages are compressed: `NONE`, `LZ4`, `ZLIB`, `ZSTD` or `SNAPPY`.',
  },
  chunkingEnabled: {
    type: parse.boolean,
    default: false,
    about: '`true` sends a large message in chunks. It needs `batchingEnabled=false`.',
  },
  accessMode: {
    type: oneOf(['Shared', 'Exclusive', 'WaitForExclusive', 'ExclusiveWithFencing']),
    default: 'Shared',
    about:
      'Whether other producers may write to the topic: `Shared`, `Exclusive`, `WaitForExclusive` or `ExclusiveWithFencing`.',
  },
  hashingScheme: {
    type: oneOf(['JavaStringHash', 'Murmur3_32Hash']),
    default: 'JavaStringHash',
    about:
      "The hash that maps a key to a partition: `JavaStringHash` or `Murmur3_32Hash`. Both choose the same partition as Java's client does.",
  },
  messageRoutingMode: {
    type: translated({ RoundRobinPartition: 'RoundRobinDistribution', SinglePartition: 'UseSinglePartition' }),
    default: 'RoundRobinPartition',
    about: 'How a message without a key gets its partition: `RoundRobinPartition` or `SinglePartition`.',
  },
});
