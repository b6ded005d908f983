import { randomUUID } from 'node:crypto';
import type { ConnectorChannel } from '../connectors/types.js';
import type { Codec } from '../connectors/wire-types.js';
import { refuseValue } from '../errors.js';
import type { ConsumerSettings } from './client.js';
import { listOf, milliseconds } from './cluster.js';
import { readCodec } from './codecs.js';
import { COMMIT_STRATEGIES, type CommitStrategy } from './offsets.js';
import type { KafkaOptions } from './options.js';
import { isTopic, TOPIC_RULE } from './records.js';

export interface SourceSettings extends ConsumerSettings {
  readonly needsOffsets: boolean;
  readonly commitStrategy: CommitStrategy;
  /** A record counts as done when the consumer gets it. */
  readonly commitsOnHandOver: boolean;
  readonly commitIntervalMs: number;
  readonly maxAgeMs: number;
  readonly keyCodec: Codec;
  readonly valueCodec: Codec;
  readonly refusesUndecodable: boolean;
}

export function readSourceSettings(channel: ConnectorChannel, options: KafkaOptions): SourceSettings {
  const { attributes } = channel;
  const reset = attributes.oneOf('auto.offset.reset', ['latest', 'earliest', 'none'], 'latest');
  const isAutomatic = attributes.boolean('enable.auto.commit', false);
  const strategy = attributes.oneOf('commit-strategy', COMMIT_STRATEGIES, isAutomatic ? 'ignore' : 'throttled');
  const commitsOnHandOver = isAutomatic && strategy === 'ignore';
  if (isAutomatic && !commitsOnHandOver) {
    attributes.refuse('commit-strategy', 'enable.auto.commit=true would commit ahead of it. Remove one of the two.');
  }
  if (!attributes.boolean('pause-if-no-requests', true)) {
    attributes.refuse('pause-if-no-requests', 'Fetching always pauses, so that memory stays bounded. Remove it.');
  }
  return {
    topics: readTopics(channel),
    group: readGroup(channel),
    // With "none", an offset that has expired leads to the oldest record, so that as few as possible are skipped.
    fromBeginning: reset !== 'latest',
    needsOffsets: reset === 'none',
    commitStrategy: commitsOnHandOver ? 'throttled' : strategy,
    commitsOnHandOver,
    commitIntervalMs: milliseconds(attributes, 'auto.commit.interval.ms', 5000),
    maxAgeMs: milliseconds(attributes, 'throttled.unprocessed-record-max-age.ms', 60_000, 0),
    keyCodec: readCodec(attributes, 'key.deserializer', options),
    valueCodec: readCodec(attributes, 'value.deserializer', options),
    refusesUndecodable: attributes.boolean('fail-on-deserialization-failure', true),
  };
}

function readTopics({ name, attributes }: ConnectorChannel): ConsumerSettings['topics'] {
  const isList = attributes.get('topics') !== undefined;
  const isPattern = attributes.boolean('pattern', false);
  if (isList && (isPattern || attributes.get('topic') !== undefined)) {
    attributes.refuse('topics', 'It cannot go with "topic" or "pattern". Remove one of them.');
  }
  if (isPattern) return attributes.withDefaults({ topic: name }).get('topic', patternOf) ?? [];
  const topics = isList ? (attributes.get('topics', listOf) ?? []) : [attributes.get('topic')?.trim() ?? name];
  if (topics.length === 0 || !topics.every(isTopic)) attributes.refuse(isList ? 'topics' : 'topic', TOPIC_RULE);
  return topics;
}

function patternOf(text: string): RegExp {
  try {
    // As in Java, it must match the whole name. librdkafka knows no group but the plain one.
    return new RegExp(`^(${new RegExp(text).source})$`);
  } catch {
    return refuseValue('With pattern=true it must be a regular expression.');
  }
}

function readGroup({ attributes, logger }: ConnectorChannel): ConsumerSettings['group'] {
  const groupId = attributes.get('group.id');
  if (!groupId) logger.warn('There is no group.id, so each start makes a new group that knows no earlier offsets');
  const group = {
    groupId: groupId || randomUUID(),
    sessionTimeout: milliseconds(attributes, 'session.timeout.ms', 45_000),
    heartbeatInterval: milliseconds(attributes, 'heartbeat.interval.ms', 3000),
    maxWaitTimeInMs: milliseconds(attributes, 'fetch.max.wait.ms', 500),
    maxBytesPerPartition: attributes.int('max.partition.fetch.bytes', 1_048_576, { min: 1, max: 1e9 }),
    metadataMaxAge: milliseconds(attributes, 'metadata.max.age.ms', 300_000),
    readUncommitted:
      attributes.oneOf('isolation.level', ['read_uncommitted', 'read_committed'], 'read_uncommitted') !==
      'read_committed',
  };
  if (group.heartbeatInterval >= group.sessionTimeout) {
    attributes.refuse('heartbeat.interval.ms', 'It must be less than session.timeout.ms.');
  }
  return group;
}
