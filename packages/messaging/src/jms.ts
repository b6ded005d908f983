import { namesIn } from './connectors/attributes.js';
import type { Connector } from './connectors/types.js';
import { JMS_CHANNEL, JMS_CONNECTION, JMS_INCOMING, JMS_OUTGOING } from './jms/attributes.js';
import { checkFactories, type JmsConnectionFactory } from './jms/options.js';
import { sinkOf } from './jms/sink.js';
import { sourceOf } from './jms/source.js';
import { object, requireOptions } from './wiring/options.js';

export { IncomingJmsMetadata, type JmsDestination, OutgoingJmsMetadata } from './jms/metadata.js';
export type { JmsConnectionFactory } from './jms/options.js';

/** What the JMS connector takes in code. All other settings are attributes of a channel. */
export interface JmsOptions {
  /** Connection settings by name. A channel selects one with its attribute `connection-factory-name`. */
  connectionFactories?: Readonly<Record<string, JmsConnectionFactory>> | undefined;
}

/** The connector `jms`, which speaks STOMP 1.2 to ActiveMQ or Artemis. It has to be listed only to be given options. */
export function jms(options: JmsOptions = {}): Connector {
  requireOptions(options, { connectionFactories: object });
  const factories = checkFactories(options.connectionFactories ?? {});
  return {
    name: 'jms',
    attributeNames: {
      incoming: namesIn(JMS_CHANNEL, JMS_CONNECTION, JMS_INCOMING),
      outgoing: namesIn(JMS_CHANNEL, JMS_CONNECTION, JMS_OUTGOING),
    },
    incoming: (channel) => sourceOf(channel, factories),
    outgoing: (channel) => sinkOf(channel, factories),
  };
}
