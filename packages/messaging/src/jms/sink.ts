import { parse } from '@tenon/core';
import type { ConnectorChannel, Link, Sink } from '../connectors/types.js';
import { encodeBody } from './body.js';
import { connectionOf } from './connection.js';
import { checkMetadata, headersOf } from './headers.js';
import { type JmsDestination, OutgoingJmsMetadata } from './metadata.js';
import { type Factories, readDestination } from './options.js';
import type { Session } from './session.js';

export function sinkOf(channel: ConnectorChannel, factories: Factories): Sink {
  const usual = readDefaults(channel);
  const objectClass = channel.attributes.get('class-name');
  const maxInflight = channel.attributes.int('max-inflight-messages', 128, { min: 1 });
  const { connection } = connectionOf(channel, factories);
  let opened: Link;
  return {
    destination: usual.destination.name,
    maxInflight,
    open(link) {
      opened = link;
      connection.attach(link);
    },
    close: () => connection.detach(opened),
    send(message, trace) {
      const { body, className } = encodeBody(message.payload, objectClass);
      const own = message.metadata(OutgoingJmsMetadata) ?? {};
      checkMetadata(own);
      const given = Object.fromEntries(Object.entries(own).filter(([, value]) => (value ?? undefined) !== undefined));
      // Properties that were copied from another message must not name its class, or its place in the trace.
      const properties = { ...own.properties, ...trace, _classname: className };
      const session = connection.client as Session;
      const headers = headersOf({ ...usual, type: className, ...given, properties }, session.dialect);
      return session.request('SEND', headers, body);
    },
  };
}

function readDefaults({
  name,
  attributes,
  logger,
}: ConnectorChannel): OutgoingJmsMetadata & { destination: JmsDestination } {
  const replyTo = attributes.get('reply-to');
  const priority = attributes.get('priority', parse.int, 4);
  const isPriority = priority >= 0 && priority <= 9;
  if (!isPriority) logger.warn('The priority is not from 0 to 9, so 4 is used');
  // JMS lets a broker ignore this hint, and STOMP has no way to give it.
  attributes.boolean('disable-message-id', false);
  return {
    destination: readDestination(attributes, 'destination', 'destination-type', attributes.get('destination') ?? name),
    replyTo: replyTo ? readDestination(attributes, 'reply-to', 'reply-to-destination-type', replyTo) : undefined,
    correlationId: attributes.get('correlation-id'),
    priority: isPriority ? priority : 4,
    ttl: attributes.int('ttl', 0),
    deliveryDelay: attributes.int('delivery-delay', 0),
    deliveryMode: attributes.oneOf('delivery-mode', ['persistent', 'non_persistent'], 'persistent'),
    disableMessageTimestamp: attributes.boolean('disable-message-timestamp', false),
  };
}
