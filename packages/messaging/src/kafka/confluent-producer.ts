import { brokerError } from '../errors.js';
import type { OutgoingRecord, Producer, ProducerSettings } from './client.js';
import type { ConfluentSetup } from './confluent.js';
import { ConfluentSession, isRefusal, PROBATION_MS } from './confluent-session.js';

/** An empty buffer of its own has no address, which the client sends as null. This view of a larger one has. */
const EMPTY = Buffer.alloc(1).subarray(0, 0);

const addressable = <B extends Buffer | null>(bytes: B): B | Buffer => (bytes?.length === 0 ? EMPTY : bytes);

function messageOf({ partition = -1, key, value, timestamp, headers }: OutgoingRecord) {
  const entries = Object.entries(headers).map(([name, values]) => [name, values.map(addressable)] as const);
  return {
    partition,
    timestamp,
    key: addressable(key),
    value: addressable(value),
    headers: Object.fromEntries(entries),
  };
}

export function confluentProducer(setup: ConfluentSetup, settings: ProducerSettings, onDoubt: () => void): Producer {
  const { usualTopic, acks, isCompressed, maxRequestSize, deliveryTimeoutMs } = settings;
  const config = {
    // With more requests at a time, a retry could overtake.
    kafkaJS: { acks, maxInFlightRequests: 1 },
    retries: 2 ** 31 - 1,
    'message.timeout.ms': deliveryTimeoutMs,
    'compression.codec': isCompressed ? 'gzip' : 'none',
    'message.max.bytes': Math.max(maxRequestSize, 1000),
  } as const;
  /** Set while it starts. */
  let startFault: Error | undefined = brokerError('No broker has answered yet.');
  const session = new ConfluentSession(
    setup,
    (kafka) => kafka.producer(config),
    (error) => {
      if (startFault && !isRefusal(startFault)) startFault = error;
      onDoubt();
    },
  );
  /** It never settles the sends that it holds when it is closed. */
  const unanswered = new Set<(error: unknown) => void>();
  let needsUsualTopic = usualTopic?.isChosen === true;
  let refusal: { error: unknown; until: number } | undefined;

  async function checkRights(): Promise<void> {
    if (refusal && performance.now() < refusal.until) throw refusal.error;
    await session.check(usualTopic && needsUsualTopic ? [usualTopic.name] : [], 'WRITE');
  }

  function noteFailure(topic: string, error: unknown): void {
    if (topic !== usualTopic?.name || !isRefusal(error)) return;
    needsUsualTopic = true;
    refusal = { error, until: performance.now() + PROBATION_MS };
    onDoubt();
  }

  return {
    async start() {
      await session.connect();
      if (needsUsualTopic) await checkRights();
      startFault = undefined;
    },
    check: () => (startFault ? Promise.reject(startFault) : checkRights()),
    send: (record) =>
      new Promise((resolve, reject) => {
        const { topic } = record;
        unanswered.add(reject);
        session.client
          .send({ topic, messages: [messageOf(record)] })
          .then(resolve, (error) => {
            noteFailure(topic, error);
            reject(error);
          })
          .then(() => unanswered.delete(reject));
      }),
    async close() {
      await session.close();
      const error = brokerError('The connection ended before the broker answered.');
      for (const reject of unanswered) reject(error);
    },
  };
}
