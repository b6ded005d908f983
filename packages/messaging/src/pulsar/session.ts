import { TenonError } from '@tenon/core';
import { untilAborted } from '@tenon/core/support';
import type { Client } from 'pulsar-client';
import { backoff, createConnection } from '../connectors/connection.js';
import type { Link } from '../connectors/types.js';
import { settlesWithin } from '../connectors/waiting.js';
import { brokerError, textOf } from '../errors.js';

const POLL_MS = 250;
const CLOSE_MS = 5000;

/** The client's errors have no code, and end with the name of a result. Trying again does not mend these. */
const FINAL =
  /: (InvalidConfiguration|InvalidTopicName|InvalidUrl|IncompatibleSchema|TopicTerminated|ResultProducerFenced)$/;

export class ProducerEndedError extends TenonError {
  constructor() {
    const cause = 'another producer has fenced it out (ProducerFenced), or the topic is terminated';
    super('TENON_MESSAGING_BROKER', `The broker will not take this producer back: ${cause}.`);
  }
}

export const isFinal = (error: unknown): boolean => error instanceof ProducerEndedError || FINAL.test(textOf(error));

/** A producer or a consumer. */
interface End {
  isConnected(): boolean;
  /** Runs again and again during an outage. */
  whileDisconnected?(): void;
  close(): Promise<unknown>;
}

export interface Session<E> {
  readonly end: E | undefined;
  open(link: Link): void;
  close(): Promise<void>;
}

export interface Attempt {
  readonly signal: AbortSignal;
  lost(reason: unknown): void;
}

/** Retries until `make` succeeds. From then on the client reconnects by itself, which shows only to those who ask. */
export function createSession<E extends End>(
  createClient: () => Client,
  make: (client: Client, attempt: Attempt) => Promise<E>,
): Session<E> {
  const delay = backoff({ delay: 500, maxDelay: 30_000, jitter: 0.2 });
  let link: Link;

  const connection = createConnection({
    async connect(attempt) {
      const client = createClient();
      try {
        const end = await untilAborted(make(client, attempt), attempt.signal);
        return { client, end, poll: watch(end, link) };
      } catch (error) {
        await settlesWithin(CLOSE_MS, client.close());
        throw error;
      }
    },
    async disconnect({ client, end, poll }) {
      clearInterval(poll);
      // A consumer sends its last acknowledgements as it closes.
      await settlesWithin(CLOSE_MS, end.close());
      await settlesWithin(CLOSE_MS, client.close());
    },
    retryDelay: (retry, reason) => (isFinal(reason) ? undefined : delay(retry, reason)),
  });

  return {
    get end() {
      return connection.client?.end;
    },
    open(opened) {
      link = opened;
      connection.attach(link);
    },
    close: () => connection.detach(link),
  };
}

function watch(end: End, link: Link): NodeJS.Timeout {
  let wasConnected = true;
  return setInterval(() => {
    const isConnected = end.isConnected();
    if (!isConnected) end.whileDisconnected?.();
    if (isConnected === wasConnected) return;
    wasConnected = isConnected;
    if (wasConnected) link.connected();
    else link.disconnected(brokerError('The connection to the broker is lost.'));
  }, POLL_MS).unref();
}
