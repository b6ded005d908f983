import type { Headers } from './frames.js';
import type { JmsDestination } from './metadata.js';

export interface Subscription {
  readonly destination: JmsDestination;
  readonly selector: string | undefined;
  readonly noLocal: boolean;
  readonly durableName: string | undefined;
  /** How many messages may be unacknowledged. */
  readonly window: number;
}

/** STOMP leaves it to each broker how destinations and subscriptions are written. */
export interface Dialect {
  /** As the header `reply-to` has it. */
  nameOf(destination: JmsDestination): string;
  /** @param type is taken if the name does not tell. */
  destinationOf(name: string, type: JmsDestination['type']): JmsDestination;
  send(destination: JmsDestination): Headers;
  subscribe(subscription: Subscription): Headers;
}

type Prefixes = Readonly<Record<JmsDestination['type'], string>>;

export const DESTINATION_TYPES = ['queue', 'topic', 'temporary-queue', 'temporary-topic'] as const;

function namedBy(prefixes: Prefixes): Pick<Dialect, 'nameOf' | 'destinationOf'> {
  return {
    nameOf: ({ name, type }) => prefixes[type] + name,
    destinationOf(name, usualType) {
      const type = DESTINATION_TYPES.find((candidate) => name.startsWith(prefixes[candidate]));
      return type ? { name: name.slice(prefixes[type].length), type } : { name, type: usualType };
    },
  };
}

export const ACTIVEMQ: Dialect = {
  ...namedBy({
    queue: '/queue/',
    topic: '/topic/',
    'temporary-queue': '/remote-temp-queue/',
    'temporary-topic': '/remote-temp-topic/',
  }),
  send: (destination) => ({ destination: ACTIVEMQ.nameOf(destination) }),
  subscribe: ({ destination, selector, noLocal, durableName, window }) => ({
    destination: ACTIVEMQ.nameOf(destination),
    selector,
    'activemq.noLocal': `${noLocal}`,
    'activemq.subscriptionName': durableName,
    'activemq.prefetchSize': `${window}`,
  }),
};

const routingOf = ({ type }: JmsDestination): string => (type.endsWith('queue') ? 'ANYCAST' : 'MULTICAST');

export const ARTEMIS: Dialect = {
  // Its JMS clients write these into `reply-to`, which the broker passes on as it is. An address has none.
  ...namedBy({
    queue: 'queue://',
    topic: 'topic://',
    'temporary-queue': 'temp-queue://',
    'temporary-topic': 'temp-topic://',
  }),
  send: (destination) => ({ destination: destination.name, 'destination-type': routingOf(destination) }),
  subscribe: ({ destination, selector, noLocal, durableName, window }) => ({
    destination: destination.name,
    'subscription-type': routingOf(destination),
    selector,
    'no-local': `${noLocal}`,
    'durable-subscription-name': durableName,
    // It counts bytes, and not messages.
    'consumer-window-size': `${window * 1024}`,
  }),
};
