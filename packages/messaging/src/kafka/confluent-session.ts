import { setMaxListeners } from 'node:events';
import type { KafkaJS } from '@confluentinc/kafka-javascript';
import { settlesWithin } from '../connectors/waiting.js';
import { brokerError, textOf } from '../errors.js';
import { FAREWELL_MS } from './client.js';
import type { ConfluentSetup } from './confluent.js';
import { reach } from './reachable.js';

/** A question holds a thread of Node's pool and delays a stop, so it is given up soon. */
export const QUESTION = { timeout: FAREWELL_MS };

/** Only the cluster's controller is asked for rights, and a cluster may name none. */
const RIGHTS_TIMEOUT_MS = 1000;
/** After a refusal, nothing tells that it has ended. So this long without another has to do. */
export const PROBATION_MS = 3000;

/** Most of its errors reach only its log, as text. */
export const isRefusal = (error: unknown): boolean => /(authorization|authentication) fail/i.test(textOf(error));

type NativeClient = Pick<KafkaJS.Producer, 'connect' | 'disconnect' | 'dependentAdmin'>;

/** One client of librdkafka, from its connect to its close. */
export class ConfluentSession<C extends NativeClient> {
  readonly client: C;
  readonly #setup: ConfluentSetup;
  readonly #closing = new AbortController();
  readonly signal: AbortSignal = this.#closing.signal;
  readonly #questions = new Set<Promise<unknown>>();
  #admin: KafkaJS.Admin | undefined;

  /** @param onError gets each error of the log. librdkafka reconnects in silence but for that. */
  constructor(setup: ConfluentSetup, create: (kafka: KafkaJS.Kafka) => C, onError: (error: Error) => void) {
    const { module, logger } = setup;
    this.#setup = setup;
    setMaxListeners(0, this.signal);
    const debug = (message: string): void => logger.debug(`librdkafka: ${message}`);
    const log: KafkaJS.Logger = {
      debug() {},
      info: debug,
      warn: debug,
      // Older versions give an error in the place of text.
      error: (said: unknown) => {
        if (this.signal.aborted) return;
        const message = textOf(said);
        // A missing topic shows nowhere else.
        logger.warn(`librdkafka: ${message}`);
        onError(brokerError(message.split('\n')[0] as string));
      },
      namespace: () => log,
      setLogLevel() {},
    };
    this.client = create(new module.KafkaJS.Kafka(configOf(setup, log)));
  }

  async connect(): Promise<void> {
    // Its own attempt holds a thread of Node's pool until it times out.
    await reach(this.#setup.cluster, this.signal);
    await this.client.connect();
    this.signal.throwIfAborted();
    // An admin copies the client's lock as it is. One made while a thread holds that would block Node's pool for good,
    // so the only one is made now, when the client is still idle.
    const admin = this.client.dependentAdmin();
    await admin.connect();
    this.#admin = admin;
  }

  /** Rejects unless a broker answers over the client's own connection, and grants `right` on the topics. */
  async check(topics: readonly string[], right: 'READ' | 'WRITE'): Promise<void> {
    await reach(this.#setup.cluster, this.signal);
    const listed = await this.ask((admin) => admin.listTopics(QUESTION));
    // One missing topic would hide the answer for all. A consumer reports by itself a topic that it may not even see.
    const asked = right === 'READ' ? topics.filter((topic) => listed.includes(topic)) : topics;
    if (asked.length === 0 || !(await this.#isDenied(asked, right))) return;
    const named = asked.map((topic) => `"${topic}"`).join(' and ');
    throw brokerError(`Topic authorization failed: this login may not ${right.toLowerCase()} ${named}.`);
  }

  async ask<T>(question: (admin: KafkaJS.Admin) => Promise<T>): Promise<T> {
    this.signal.throwIfAborted();
    if (!this.#admin) throw brokerError('No broker has answered yet.');
    const answer = question(this.#admin);
    this.#questions.add(answer);
    return answer.finally(() => this.#questions.delete(answer));
  }

  async close(): Promise<void> {
    this.#closing.abort();
    // An open question would go on using the client after it is freed.
    const closed = Promise.allSettled(this.#questions)
      .then(() => this.#admin?.disconnect())
      .finally(() => this.client.disconnect());
    await settlesWithin(FAREWELL_MS, closed);
  }

  async #isDenied(topics: readonly string[], right: 'READ' | 'WRITE'): Promise<boolean> {
    const { CODES, KafkaJS } = this.#setup.module;
    const { DESCRIBE, ALL, [right]: needed } = KafkaJS.AclOperationTypes;
    const question = { topics: [...new Set(topics)], includeAuthorizedOperations: true, timeout: RIGHTS_TIMEOUT_MS };
    try {
      // Its declarations put the list inside an object.
      const found = (await this.ask((admin) =>
        admin.fetchTopicMetadata(question),
      )) as unknown as KafkaJS.ITopicMetadata[];
      // A broker that has described a topic, and does not list even that right, lists none.
      return found.some(
        ({ authorizedOperations: rights = [] }) =>
          rights?.includes(DESCRIBE) && !rights.includes(needed) && !rights.includes(ALL),
      );
    } catch (error) {
      // Other faults, such as a topic that is yet to be made, say nothing of rights.
      return Object(error).code === CODES.ERRORS.ERR_TOPIC_AUTHORIZATION_FAILED;
    }
  }
}

function configOf(
  { cluster: { common, tls }, own }: ConfluentSetup,
  logger: KafkaJS.Logger,
): KafkaJS.CommonConstructorConfig {
  const pem = { 'ssl.ca.pem': tls?.ca, 'ssl.certificate.pem': tls?.cert, 'ssl.key.pem': tls?.key };
  const files = Object.entries({ ...pem, 'ssl.key.password': tls?.passphrase }).filter(([, value]) => value);
  const retry = { initialRetryTime: 100, maxRetryTime: 1000 };
  return {
    ...Object.fromEntries(files),
    ...own,
    kafkaJS: { ...(common as KafkaJS.KafkaConfig), ssl: tls !== undefined, retry, logger, ...own.kafkaJS },
  };
}
