import { setTimeout as sleep } from 'node:timers/promises';
import type { KafkaJS } from '@confluentinc/kafka-javascript';
import { brokerError } from '../errors.js';
import {
  type Consumer,
  type ConsumerSettings,
  type Driver,
  type GroupEvents,
  keyOf,
  type Lost,
  type Position,
  type TopicOffsets,
  type TopicPartition,
} from './client.js';
import type { ConfluentSetup } from './confluent.js';
import { ConfluentSession, isRefusal, PROBATION_MS, QUESTION } from './confluent-session.js';
import { topicsMatching } from './pattern.js';

/** It takes part in a rebalance, and counts as alive, only between batches. */
const PATIENCE_MS = 5000;
const FIRST_TOPIC_POLL_MS = 5000;
const STATISTICS_MS = 1000;
const MOST_FRUITLESS_REPORTS = 10;

interface Rebalance {
  assignmentLost(): boolean;
}

/** What one channel's consumers hand on to the next. */
interface History {
  wasRefused: boolean;
}

export function confluentConsumers(setup: ConfluentSetup): Driver['consumer'] {
  const history: History = { wasRefused: false };
  return (settings, events, lost) => new ConfluentConsumer(setup, settings, events, lost, history);
}

class ConfluentConsumer implements Consumer {
  readonly patienceMs = PATIENCE_MS;
  readonly #setup: ConfluentSetup;
  readonly #settings: ConsumerSettings;
  readonly #events: GroupEvents;
  readonly #lost: Lost;
  readonly #history: History;
  readonly #session: ConfluentSession<KafkaJS.Consumer>;
  /** Those that it has subscribed to. */
  #topics: readonly string[] = [];
  #isChecking = false;
  /** Set while it joins. */
  #onJoined: (() => void) | undefined;
  #fruitlessReports = 0;

  constructor(setup: ConfluentSetup, settings: ConsumerSettings, events: GroupEvents, lost: Lost, history: History) {
    this.#setup = setup;
    this.#settings = settings;
    this.#events = events;
    this.#lost = lost;
    this.#history = history;
    const interval = setup.own['statistics.interval.ms'] || STATISTICS_MS;
    const config = {
      ...configOf(settings, setup.own),
      ...(!isClassic(settings, setup.own) && { 'statistics.interval.ms': interval, stats_cb: this.#report.bind(this) }),
      rebalance_cb: this.#rebalance.bind(this),
    };
    this.#session = new ConfluentSession(setup, (kafka) => kafka.consumer(config), this.#doubt.bind(this));
  }

  async start(): Promise<void> {
    const { topics } = this.#settings;
    const { client, signal } = this.#session;
    await this.#session.connect();
    const first = topics instanceof RegExp ? await this.#firstMatches(topics) : topics;
    await this.#session.check(first, 'READ');
    await this.#subscribe(first);
    if (topics instanceof RegExp) this.#follow(topics).catch(this.#lost);
    await new Promise<void>((resolve, reject) => {
      this.#onJoined = resolve;
      client.run({ eachBatchAutoResolve: false, eachBatch: this.#events.fetched }).catch(reject);
    });
    this.#onJoined = undefined;
    if (this.#history.wasRefused) await sleep(PROBATION_MS, undefined, { signal });
    this.#history.wasRefused = false;
  }

  /** The client's commit resolves before it is even sent, so what the broker then has is read back. */
  async commit(positions: Position[]): Promise<void> {
    const { client } = this.#session;
    await client.commitOffsets(positions);
    // This follows the commit on the same connection.
    const stored = await client.committed(positions, QUESTION.timeout);
    const offsets = new Map(stored.map((one) => [keyOf(one), one.offset]));
    // It gives null both for the offset 0 and for none.
    const zeros = positions.filter(({ offset }) => offset === '0');
    for (const { topic, partitions } of zeros.length > 0 ? await this.offsets(zeros) : []) {
      for (const { partition, offset } of partitions) offsets.set(keyOf({ topic, partition }), offset);
    }
    const refused = positions.filter((position) => offsets.get(keyOf(position)) !== position.offset).map(keyOf);
    if (refused.length === 0) return;
    const causes = 'The group may be rebalancing, or this login may lack the right to read it';
    throw brokerError(`The broker has not taken the commit for ${refused.join(', ')}. ${causes}.`);
  }

  offsets(partitions: readonly TopicPartition[]): Promise<TopicOffsets[]> {
    const topics = partitions.map(({ topic, partition }) => ({ topic, partitions: [partition] }));
    return this.#session.ask((admin) =>
      admin.fetchOffsets({ ...QUESTION, groupId: this.#settings.group.groupId, topics }),
    );
  }

  close(): Promise<void> {
    return this.#session.close();
  }

  async #rebalance(
    { code }: { code: number },
    changed: TopicPartition[],
    { assignmentLost }: Rebalance,
  ): Promise<void> {
    const partitions = changed.map(({ topic, partition }) => ({ topic, partition }));
    if (code === this.#setup.module.CODES.ERRORS.ERR__ASSIGN_PARTITIONS) {
      this.#events.assigned(partitions);
      this.#onJoined?.();
    } else if (assignmentLost()) this.#events.forfeited(partitions);
    else await this.#events.revoking(partitions);
  }

  /** Under the newer protocol, only the statistics tell of a member without partitions, or of a broker that is too old. */
  #report(statistics: { message: string }): void {
    this.#setup.own.stats_cb?.(statistics);
    if (!this.#onJoined) return;
    const { state, stateage } = JSON.parse(statistics.message).cgrp ?? {};
    if (state === 'up' && stateage >= PROBATION_MS) this.#onJoined();
    else if (++this.#fruitlessReports >= MOST_FRUITLESS_REPORTS) {
      this.#lost(brokerError('No coordinator takes this member. group.protocol=consumer needs Kafka 4.'));
    }
  }

  async #doubt(error: Error): Promise<void> {
    if (isRefusal(error)) {
      this.#history.wasRefused = true;
      return this.#lost(error);
    }
    // Until it has subscribed, the start itself reports what fails.
    if (this.#isChecking || this.#topics.length === 0) return;
    this.#isChecking = true;
    await this.#session.check([], 'READ').catch(this.#lost);
    this.#isChecking = false;
  }

  #subscribe(topics: readonly string[]): Promise<void> {
    this.#topics = topics;
    return this.#session.client.subscribe({ topics: [...topics], replace: true });
  }

  /** librdkafka's own patterns are POSIX, in which `\d` matches no digit. */
  async #matches(pattern: RegExp): Promise<string[]> {
    return topicsMatching(pattern, await this.#session.ask((admin) => admin.listTopics(QUESTION)));
  }

  async #firstMatches(pattern: RegExp): Promise<string[]> {
    const pollMs = Math.min(this.#settings.group.metadataMaxAge, FIRST_TOPIC_POLL_MS);
    let found = await this.#matches(pattern);
    if (found.length === 0) this.#setup.logger.warn(`No topic matches ${pattern} yet`);
    while (found.length === 0) {
      await sleep(pollMs, undefined, { signal: this.#session.signal });
      found = await this.#matches(pattern);
    }
    return found;
  }

  async #follow(pattern: RegExp): Promise<never> {
    for (;;) {
      await sleep(this.#settings.group.metadataMaxAge, undefined, { signal: this.#session.signal, ref: false });
      const found = await this.#matches(pattern);
      if (found.length > 0 && String(found) !== String(this.#topics)) await this.#subscribe(found);
    }
  }
}

const isClassic = ({ protocol }: ConsumerSettings, own: object): boolean =>
  protocol === 'classic' && String(Reflect.get(own, 'group.protocol')).toLowerCase() !== 'consumer';

function configOf(settings: ConsumerSettings, own: object): KafkaJS.ConsumerConstructorConfig {
  const { topics, group, fromBeginning } = settings;
  const { sessionTimeout, heartbeatInterval, ...others } = group;
  return {
    ...(!isClassic(settings, own) && { 'group.protocol': 'consumer' }),
    kafkaJS: {
      ...others,
      // Under the newer protocol the brokers choose these two, and the client refuses them.
      ...(isClassic(settings, own) && { sessionTimeout, heartbeatInterval }),
      // It gives `maxBytes`, 10 MiB by default, to librdkafka as another name of the limit for a partition.
      maxBytes: group.maxBytesPerPartition,
      // A topic that matched and was then deleted must not be made again.
      allowAutoTopicCreation: !(topics instanceof RegExp),
      fromBeginning,
      autoCommit: false,
    },
  };
}
