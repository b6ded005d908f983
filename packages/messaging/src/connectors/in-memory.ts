import { TenonError } from '@tenon/core';
import { closed } from '../errors.js';
import { createMessage, Envelope, type Message } from '../message.js';
import { usesDeadLetters } from './dead-letters.js';
import { DEAD_LETTERS } from './failure-strategy.js';
import type { Connector, Delivery, Inlet } from './types.js';

/** Stands in for the broker of an incoming channel. */
export interface InMemorySource<T = unknown> {
  /** A message hears of its ack or nack. A nack is then ignored, unless the channel sets `failure-strategy=fail`. */
  send(item: T | Message<T>): void;
  complete(): void;
  fail(reason: unknown): void;
}

/** Stands in for the broker of an outgoing channel. */
export interface InMemorySink<T = unknown> {
  readonly received: readonly Message<T>[];
  clear(): void;
}

/** What `inMemory()` returns. Its sources and sinks exist once the channels have started. */
export interface InMemoryConnector extends Connector {
  /** The end from which a test sends to an incoming channel. */
  source<T = unknown>(channel: string): InMemorySource<T>;
  /** What an outgoing channel has received, or the dead letters of an incoming one. */
  sink<T = unknown>(channel: string): InMemorySink<T>;
}

/**
 * Returns the connector `in-memory`, which replaces a broker in tests. List it in `connectors`, and name it in a
 * channel's `connector` attribute. It keeps every message that it receives, and serves one app at a time.
 */
export function inMemory(): InMemoryConnector {
  const sources = new Map<string, InMemorySource>();
  const sinks = new Map<string, InMemorySink>();

  function find<T>(ends: Map<string, unknown>, direction: string, channel: string): T {
    if (ends.has(channel)) return ends.get(channel) as T;
    const fix = `Set mp.messaging.${direction}.${channel}.connector=in-memory, and start first.`;
    throw new TenonError(
      'TENON_MESSAGING_UNKNOWN_CHANNEL',
      `"${channel}" is no ${direction} channel in memory. ${fix}`,
    );
  }

  return {
    name: 'in-memory',
    source: (channel) => find(sources, 'incoming', channel),
    sink: (channel) => find(sinks, 'outgoing', channel),
    incoming({ name, attributes }) {
      const received: Message[] = [];
      const bury = ({ payload }: Delivery) =>
        received.push(payload instanceof Envelope ? payload : createMessage(payload));
      return {
        defaultFailureStrategy: 'ignore',
        failureStrategies: { [DEAD_LETTERS]: bury },
        open(inlet) {
          sources.set(name, sourceOf(name, inlet));
          if (usesDeadLetters(attributes)) sinks.set(name, { received, clear: () => void received.splice(0) });
          inlet.connected();
        },
        close() {},
      };
    },
    outgoing({ name }) {
      const received: Message[] = [];
      return {
        maxInflight: Infinity,
        confirmsDelivery: true,
        open(link) {
          sinks.set(name, { received, clear: () => void received.splice(0) });
          link.connected();
        },
        send: (message) => void received.push(message),
        close() {},
      };
    },
  };
}

function sourceOf(channel: string, inlet: Inlet): InMemorySource {
  let isComplete = false;
  return {
    send(item) {
      if (isComplete || inlet.signal.aborted) throw closed(channel, 'has ended');
      // A message as the payload keeps its own metadata and acknowledgement.
      inlet.deliver({ payload: item, isKept: false, confirm() {} });
    },
    complete() {
      isComplete = true;
      inlet.complete();
    },
    fail: (reason) => inlet.failed(reason),
  };
}
