import { namesIn } from './connectors/attributes.js';
import type { Connector } from './connectors/types.js';
import { type ArgumentTables, checkTables } from './rabbitmq/arguments.js';
import { RABBITMQ_CONNECTION, RABBITMQ_EXCHANGE, RABBITMQ_OUTGOING } from './rabbitmq/attributes.js';
import { RABBITMQ_DEAD_LETTERS, RABBITMQ_INCOMING } from './rabbitmq/incoming-attributes.js';
import { sinkOf } from './rabbitmq/sink.js';
import { sourceOf } from './rabbitmq/source.js';
import { object, requireOptions } from './wiring/options.js';

export { IncomingRabbitMQMetadata, OutgoingRabbitMQMetadata } from './rabbitmq/metadata.js';

/** What the RabbitMQ connector takes in code. All other settings are attributes of a channel. */
export interface RabbitMQOptions {
  /**
   * Tables of arguments for declaring queues and exchanges, by the name that a channel gives as its `queue.arguments` or
   * `exchange.arguments`. Those named `rabbitmq-queue-arguments` and `rabbitmq-exchange-arguments` are the defaults.
   */
  arguments?: Readonly<Record<string, Readonly<Record<string, string | number | boolean>>>> | undefined;
}

/**
 * The connector `rabbitmq`, for AMQP 0-9-1. It needs the package `amqplib`, and has to be listed only to be given options.
 * @example
 * messaging({ connectors: [rabbitmq({ arguments: { bounded: { 'x-max-length': 1000, 'x-overflow': 'reject-publish' } } })] });
 */
export function rabbitmq(options: RabbitMQOptions = {}): Connector {
  requireOptions(options, { arguments: object });
  const tables: ArgumentTables = checkTables(options.arguments ?? {});
  return {
    name: 'rabbitmq',
    attributeNames: {
      incoming: namesIn(RABBITMQ_CONNECTION, RABBITMQ_EXCHANGE, RABBITMQ_INCOMING, RABBITMQ_DEAD_LETTERS),
      outgoing: namesIn(RABBITMQ_CONNECTION, RABBITMQ_EXCHANGE, RABBITMQ_OUTGOING),
    },
    incoming: (channel) => sourceOf(channel, tables),
    outgoing: (channel) => sinkOf(channel, tables),
  };
}
