import { randomUUID } from 'node:crypto';
import { readerOf } from '../connectors/attributes.js';
import type { ConnectorChannel } from '../connectors/types.js';
import type { Codec } from '../connectors/wire-types.js';
import { KAFKA_CHANNEL, KAFKA_INCOMING } from './attributes.js';
import type { ConsumerSettings } from './client.js';
import { readCodec } from './codecs.js';
import type { CommitStrategy } from './offsets.js';
import type { KafkaOptions } from './options.js';
import { patternOf } from './pattern.js';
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
  const read = readerOf(attributes, KAFKA_INCOMING);
  const reset = read('auto.offset.reset');
  const isAutomatic = read('enable.auto.commit');
  const strategy = read('commit-strategy') ?? (isAutomatic ? 'ignore' : 'throttled');
  const commitsOnHandOver = isAutomatic && strategy === 'ignore';
  if (isAutomatic && !commitsOnHandOver) {
    attributes.refuse('commit-strategy', 'enable.auto.commit=true would commit ahead of it. Remove one of the two.');
  }
  if (!read('pause-if-no-requests')) {
    attributes.refuse('pause-if-no-requests', 'Fetching always pauses, so that memory stays bounded. Remove it.');
  }
  return {
    topics: readTopics(channel),
    group: readGroup(channel),
    protocol: read('group.protocol'),
    // With "none", an offset that has expired leads to the oldest record, so that as few as possible are skipped.
    fromBeginning: reset !== 'latest',
    needsOffsets: reset === 'none',
    commitStrategy: commitsOnHandOver ? 'throttled' : strategy,
    commitsOnHandOver,
    commitIntervalMs: read('auto.commit.interval.ms'),
    maxAgeMs: read('throttled.unprocessed-record-max-age.ms'),
    keyCodec: readCodec(attributes, 'key.deserializer', options),
    valueCodec: readCodec(attributes, 'value.deserializer', options),
    refusesUndecodable: read('fail-on-deserialization-failure'),
  };
}

function readTopics({ name, attributes }: ConnectorChannel): ConsumerSettings['topics'] {
  const read = readerOf(attributes, KAFKA_CHANNEL, KAFKA_INCOMING);
  const [listed, isPattern] = [read('topics'), read('pattern')];
  if (listed && (isPattern || read('topic') !== undefined)) {
    attributes.refuse('topics', 'It cannot go with "topic" or "pattern". Remove one of them.');
  }
  if (isPattern) return attributes.withDefaults({ topic: name }).get('topic', patternOf) ?? [];
  const topics = listed ?? [read('topic') ?? name];
  if (topics.length === 0 || !topics.every(isTopic)) attributes.refuse(listed ? 'topics' : 'topic', TOPIC_RULE);
  return topics;
}

function readGroup({ attributes, logger }: ConnectorChannel): ConsumerSettings['group'] {
  const read = readerOf(attributes, KAFKA_INCOMING);
  const groupId = read('group.id');
  if (!groupId) logger.warn('There is no group.id, so each start makes a new group that knows no earlier offsets');
  const group = {
    groupId: groupId || randomUUID(),
    sessionTimeout: read('session.timeout.ms'),
    heartbeatInterval: read('heartbeat.interval.ms'),
    maxWaitTimeInMs: read('fetch.max.wait.ms'),
    maxBytesPerPartition: read('max.partition.fetch.bytes'),
    metadataMaxAge: read('metadata.max.age.ms'),
    readUncommitted: read('isolation.level') !== 'read_committed',
  };
  if (group.heartbeatInterval >= group.sessionTimeout) {
    attributes.refuse('heartbeat.interval.ms', 'It must be less than session.timeout.ms.');
  }
  return group;
}
