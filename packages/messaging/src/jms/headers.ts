import { badOption } from '../errors.js';
import { DESTINATION_TYPES, type Dialect } from './dialects.js';
import type { Headers } from './frames.js';
import type { IncomingJmsMetadata, JmsDestination, OutgoingJmsMetadata } from './metadata.js';
import { faultOfName } from './options.js';

/** Headers that mean something to STOMP or to a broker. All others are application properties. */
const RESERVED: ReadonlySet<string> = new Set(
  [
    ['ack', 'content-length', 'destination', 'message-id', 'receipt', 'subscription', 'transaction'],
    ['correlation-id', 'expires', 'persistent', 'priority', 'redelivered', 'reply-to', 'timestamp', 'type'],
    ['amq-msg-type', 'destination-type', 'transformation'],
    ['AMQ_SCHEDULED_CRON', 'AMQ_SCHEDULED_DELAY', 'AMQ_SCHEDULED_PERIOD', 'AMQ_SCHEDULED_REPEAT'],
  ].flat(),
);
/** Brokers do not unescape a name. */
const PROPERTY_NAME = /^[^\s:\\\p{Cc}]+$/u;

export function metadataOf(headers: Headers, dialect: Dialect, subscribed: JmsDestination): IncomingJmsMetadata {
  const { destination, 'reply-to': replyTo } = headers;
  return {
    messageId: headers['message-id'] ?? '',
    correlationId: headers['correlation-id'],
    replyTo: replyTo === undefined ? undefined : dialect.destinationOf(replyTo, 'queue'),
    destination: destination === undefined ? subscribed : dialect.destinationOf(destination, subscribed.type),
    type: headers.type,
    priority: Number(headers.priority ?? 4),
    timestamp: Number(headers.timestamp ?? 0),
    expiration: Number(headers.expires ?? 0),
    deliveryMode: headers.persistent === 'true' ? 'persistent' : 'non_persistent',
    redelivered: headers.redelivered === 'true',
    properties: propertiesOf(headers),
  };
}

export function propertiesOf(headers: Headers): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !RESERVED.has(name))) as Record<string, string>;
}

export function headersOf(options: OutgoingJmsMetadata & { destination: JmsDestination }, dialect: Dialect): Headers {
  const { destination, replyTo, priority = 4, ttl = 0, deliveryDelay = 0, deliveryMode = 'persistent' } = options;
  const properties = Object.entries(options.properties ?? {}).filter(([, value]) => value !== undefined);
  return {
    ...Object.fromEntries(properties.map(([name, value]) => [name, String(value)])),
    ...dialect.send(destination),
    persistent: `${deliveryMode === 'persistent'}`,
    priority: `${priority}`,
    type: options.type,
    'correlation-id': options.correlationId,
    'reply-to': replyTo && dialect.nameOf(replyTo),
    timestamp: options.disableMessageTimestamp ? '0' : undefined,
    expires: ttl > 0 ? `${Date.now() + ttl}` : undefined,
    AMQ_SCHEDULED_DELAY: deliveryDelay > 0 ? `${deliveryDelay}` : undefined,
  };
}

/** A bad header would cost every channel its connection, or send the message somewhere else. */
export function checkMetadata(metadata: OutgoingJmsMetadata): void {
  const { destination, replyTo, priority = 4, deliveryMode = 'persistent', properties = {} } = metadata;
  for (const place of [destination, replyTo]) {
    if (place === undefined) continue;
    if (!DESTINATION_TYPES.includes(place?.type)) throw badOption('Write a destination as { name, type: "queue" }.');
    const fault = faultOfName(place.name);
    if (fault) throw badOption(fault);
  }
  if (!Number.isInteger(priority) || priority < 0 || priority > 9) throw badOption('"priority" must be from 0 to 9.');
  if (deliveryMode !== 'persistent' && deliveryMode !== 'non_persistent') {
    throw badOption('"deliveryMode" must be persistent or non_persistent.');
  }
  for (const name of ['ttl', 'deliveryDelay'] as const) {
    const ms = metadata[name] ?? 0;
    if (!Number.isSafeInteger(ms) || ms < 0) throw badOption(`"${name}" must be a whole number of 0 or more.`);
  }
  for (const name of ['correlationId', 'type'] as const) {
    if (typeof (metadata[name] ?? '') !== 'string') throw badOption(`"${name}" must be text.`);
  }
  for (const [name, value] of Object.entries(properties)) {
    const quoted = JSON.stringify(name);
    if (RESERVED.has(name) || !PROPERTY_NAME.test(name)) throw badOption(`${quoted} cannot name a property.`);
    if (Object(value) === value || value === null) throw badOption(`${quoted} must be text, a number or a boolean.`);
  }
}
