import { readerOf } from '../connectors/attributes.js';
import { describeFailure } from '../connectors/dead-letters.js';
import type { ConnectorChannel, Delivery, Inlet, Source } from '../connectors/types.js';
import { brokerError } from '../errors.js';
import { JMS_CHANNEL, JMS_INCOMING } from './attributes.js';
import { copyOfBody, decodeBody, lacksBody } from './body.js';
import { connectionOf } from './connection.js';
import type { Subscription } from './dialects.js';
import type { Frame, Headers } from './frames.js';
import { metadataOf, propertiesOf } from './headers.js';
import { IncomingJmsMetadata } from './metadata.js';
import { type Factories, faultOfName, readDestination } from './options.js';
import type { Session } from './session.js';

/** A long message must not make a header too large for the broker. */
const REASON_LENGTH = 2000;

class JmsDelivery implements Delivery {
  readonly payload: unknown;
  readonly error: unknown;
  readonly metadata: IncomingJmsMetadata;
  readonly headers: Headers;
  readonly frame: Frame;
  readonly #session: Session;
  readonly #isKept: boolean;

  constructor(frame: Frame, session: Session, { destination, durableName }: Subscription) {
    this.frame = frame;
    this.metadata = metadataOf(frame.headers, session.dialect, destination);
    this.headers = frame.headers;
    this.#session = session;
    const outlivesSession = destination.type === 'queue' || durableName !== undefined;
    this.#isKept = outlivesSession && this.metadata.deliveryMode === 'persistent';
    try {
      this.payload = decodeBody(frame);
    } catch (error) {
      this.error = error;
    }
  }

  /** Whether its connection is lost, and the broker is sure to deliver it again. */
  get isTakenBack(): boolean {
    return this.#isKept && this.#session.isOver;
  }

  confirm(): void {
    this.answer('ACK');
  }

  answer(command: 'ACK' | 'NACK'): void {
    if (!this.#session.isOver) this.#session.write(command, { id: this.headers.ack ?? this.metadata.messageId });
  }
}

export function sourceOf(channel: ConnectorChannel, factories: Factories): Source<JmsDelivery> {
  const { attributes, logger } = channel;
  const read = readerOf(attributes, JMS_INCOMING);
  const subscription = readSubscription(channel);
  const deadLetters = read('dead-letter-queue.destination') ?? `dead-letter-queue-${channel.name}`;
  if (read('failure-strategy') === 'dead-letter-queue') checkDeadLetters(channel, deadLetters, subscription);
  const { connection, clientId } = connectionOf(channel, factories);
  if (subscription.durableName && !clientId) attributes.refuse('client-id', 'It must be set, since "durable" is true.');
  let opened: Inlet<JmsDelivery>;
  let current: { session: Session; id: string } | undefined;

  async function subscribe(session: Session): Promise<void> {
    if (opened.signal.aborted) return;
    // The broker sends no more than the window, so the buffer needs no watching.
    const deliver = (frame: Frame): void => void opened.deliver(new JmsDelivery(frame, session, subscription));
    const { id, subscribed } = session.subscribe(session.dialect.subscribe(subscription), deliver);
    current = { session, id };
    await subscribed;
  }

  return {
    destination: subscription.destination.name,
    metadataKey: IncomingJmsMetadata,
    bufferSize: subscription.window,
    open(inlet) {
      opened = inlet;
      connection.attach(inlet, { up: subscribe, down: () => inlet.discard(({ isTakenBack }) => isTakenBack) });
    },
    close() {
      // Other channels may keep the connection, so this is what gives the messages back. A durable subscription stays.
      if (current && !current.session.isOver)
        current.session.request('UNSUBSCRIBE', { id: current.id }).catch(() => {});
      return connection.detach(opened);
    },
    // A message that was taken back gets a new chance: the loss of the connection is likely why it was nacked.
    failureStrategies: {
      fail({ isTakenBack }, reason) {
        if (!isTakenBack) throw reason;
      },
      async 'dead-letter-queue'(delivery, reason) {
        if (delivery.isTakenBack) return;
        if (lacksBody(delivery.frame)) {
          // Only the broker has the body, so a copy from here would lose it.
          logger.warn({ err: reason }, "A message was nacked, and is left to the broker's own dead letters");
          return delivery.answer('NACK');
        }
        await sendDeadLetter(connection.client, deadLetters, delivery.frame, reason);
        delivery.confirm();
        logger.warn({ err: reason, destination: deadLetters }, 'A message was nacked, and is now a dead letter');
      },
    },
  };
}

function readSubscription({ name, attributes }: ConnectorChannel): Subscription {
  const read = readerOf(attributes, JMS_CHANNEL, JMS_INCOMING);
  const written = read('destination') ?? name;
  const destination = readDestination(attributes, 'destination', written);
  const isDurable = read('durable');
  if (isDurable && destination.type === 'queue') {
    attributes.refuse('durable', 'It needs "destination-type" to be topic. A queue keeps its messages anyway.');
  }
  return {
    destination,
    selector: read('selector') || undefined,
    noLocal: read('no-local') && destination.type === 'topic',
    durableName: isDurable ? name : undefined,
    window: read('buffer-size'),
  };
}

function checkDeadLetters({ attributes }: ConnectorChannel, queue: string, { destination }: Subscription): void {
  const isOwn = destination.type === 'queue' && destination.name === queue;
  const fault = isOwn ? 'It must not be the queue that the channel reads.' : faultOfName(queue);
  if (fault) attributes.refuse('dead-letter-queue.destination', fault);
}

/** It is persistent and never expires, whatever the original was. */
async function sendDeadLetter(
  session: Session | undefined,
  name: string,
  frame: Frame,
  reason: unknown,
): Promise<void> {
  if (!session) throw brokerError('A dead letter cannot be sent without a connection.');
  const { type, priority, 'correlation-id': correlationId, 'reply-to': replyTo } = frame.headers;
  const failure = Object.entries(describeFailure(reason)).map(([key, text]) => [
    `dead_letter_${key.replaceAll('-', '_')}`,
    text.slice(0, REASON_LENGTH).replaceAll('\0', ' '),
  ]);
  const headers = {
    ...propertiesOf(frame.headers),
    ...session.dialect.send({ name, type: 'queue' }),
    ...{ type, priority, 'correlation-id': correlationId, 'reply-to': replyTo, persistent: 'true' },
    // Those of an earlier failure must not pass for the cause of this one.
    ...{ dead_letter_cause: undefined, dead_letter_cause_class_name: undefined },
    ...Object.fromEntries(failure),
  };
  await session.request('SEND', headers, copyOfBody(frame));
}
