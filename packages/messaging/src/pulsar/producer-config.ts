import type { ProducerConfig } from 'pulsar-client';
import { type Attributes, readerOf } from '../connectors/attributes.js';
import { INT32_MAX, PULSAR_CHANNEL, PULSAR_OUTGOING } from './attributes.js';

export function readProducerConfig(channel: string, attributes: Attributes): ProducerConfig {
  const read = readerOf(attributes, PULSAR_CHANNEL, PULSAR_OUTGOING);
  const config: ProducerConfig = {
    topic: read('topic') ?? channel,
    producerName: read('producerName'),
    sendTimeoutMs: read('sendTimeoutMs'),
    // The client takes 0 for "not set", and then has limits of its own.
    maxPendingMessages: read('maxPendingMessages') || INT32_MAX,
    maxPendingMessagesAcrossPartitions: read('maxPendingMessagesAcrossPartitions') || INT32_MAX,
    // It would block the event loop.
    blockIfQueueFull: false,
    batchingEnabled: read('batchingEnabled'),
    batchingMaxMessages: read('batchingMaxMessages'),
    batchingMaxAllowedSizeInBytes: read('batchingMaxBytes'),
    batchingMaxPublishDelayMs: read('batchingMaxPublishDelayMicros'),
    batchingType: read('batchingType'),
    compressionType: read('compressionType'),
    chunkingEnabled: read('chunkingEnabled'),
    accessMode: read('accessMode'),
    hashingScheme: read('hashingScheme'),
    messageRoutingMode: read('messageRoutingMode'),
  };
  // For this, as for a batch of one, the client throws a C++ exception that ends the process.
  if (config.chunkingEnabled && config.batchingEnabled) {
    attributes.refuse('chunkingEnabled', 'It needs batchingEnabled=false.');
  }
  return config;
}
