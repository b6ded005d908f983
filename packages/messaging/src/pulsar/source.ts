import type { Consumer, Message } from 'pulsar-client';
import type { ConnectorChannel, Delivery, Inlet, Source } from '../connectors/types.js';
import { readClient } from './client.js';
import { withConfigurations } from './configurations.js';
import { IncomingPulsarMetadata } from './metadata.js';
import type { PulsarOptions } from './options.js';
import { reconsumer } from './reconsume.js';
import { readSchema, type Schema } from './schema.js';
import { createSession } from './session.js';
import { readSubscription } from './subscription.js';

interface PulsarDelivery extends Delivery {
  redeliver(): void;
  reconsume(): unknown;
}

export async function sourceOf(channel: ConnectorChannel, options: PulsarOptions): Promise<Source<PulsarDelivery>> {
  const { logger } = channel;
  const attributes = withConfigurations(channel, 'consumer', options);
  const schema = readSchema(channel.name, attributes, options);
  const { topic, config, isCumulative, strategy, retries } = readSubscription(channel, attributes);
  let inlet: Inlet<PulsarDelivery>;

  const session = createSession(await readClient(channel, attributes, options), async (client, { signal, lost }) => {
    const consumer: Consumer = await client.subscribe({ ...config, schema: schema.info });
    const reconsume = retries && reconsumer(client, retries, schema.info);

    async function read(): Promise<void> {
      while (!signal.aborted && !inlet.signal.aborted) {
        // A listener, or a timeout here, would hold a thread for as long as the consumer is slow.
        const message = await consumer.receive();
        if (signal.aborted) return;
        const hasRoom = inlet.deliver({
          ...decode(message, schema),
          confirm: () => (isCumulative ? consumer.acknowledgeCumulative(message) : consumer.acknowledge(message)),
          redeliver: () => consumer.negativeAcknowledge(message),
          reconsume: () => reconsume?.(message),
        });
        if (!hasRoom) await inlet.ready();
      }
    }
    signal.addEventListener('abort', () => inlet.discard());
    read().catch(lost);
    return consumer;
  });

  return {
    destination: topic,
    metadataKey: IncomingPulsarMetadata,
    // The client's receiver queue is the buffer, and `ackTimeoutMillis` runs from when a message leaves it.
    bufferSize: 1,
    // A named set may choose it too.
    defaultFailureStrategy: strategy,
    failureStrategies: {
      nack(delivery, err) {
        logger.warn({ err }, 'A message was nacked, and will be delivered again');
        delivery.redeliver();
      },
      continue: (_delivery, err) => logger.warn({ err }, 'A message was nacked, and is left unacknowledged'),
      async 'reconsume-later'(delivery, err) {
        logger.warn({ err }, 'A message was nacked, and goes to the retry or dead-letter topic');
        try {
          await delivery.reconsume();
          await delivery.confirm();
        } catch (err) {
          logger.warn({ err }, 'A message could not be moved, and will be delivered again');
          delivery.redeliver();
        }
      },
    },
    open(opened) {
      inlet = opened;
      session.open(inlet);
    },
    close: session.close,
  };
}

function decode(message: Message, schema: Schema): Omit<Delivery, 'confirm'> {
  try {
    // The client sets them on an array, and so throws for one that is named "length".
    const properties = { ...message.getProperties() };
    const metadata: IncomingPulsarMetadata = {
      topic: message.getTopicName(),
      messageId: message.getMessageId().toString(),
      key: message.getPartitionKey() || undefined,
      properties,
      publishTime: message.getPublishTimestamp(),
      eventTime: message.getEventTimestamp() || undefined,
      redeliveryCount: message.getRedeliveryCount(),
    };
    return { payload: schema.decode(message.getData()), metadata, headers: properties };
  } catch (error) {
    return { payload: undefined, error };
  }
}
