import type { Admin } from 'kafkajs';
import { brokerError } from '../errors.js';
import {
  type Consumer,
  type ConsumerSettings,
  type GroupEvents,
  keyOf,
  type Lost,
  type TopicPartition,
} from './client.js';
import type { KafkaJsClient } from './kafkajs.js';
import { topicsMatching } from './pattern.js';

export function consumerOf(
  client: KafkaJsClient,
  settings: ConsumerSettings,
  events: GroupEvents,
  lost: Lost,
): Consumer {
  const { topics, group, fromBeginning } = settings;
  const consumer = client.kafka.consumer({ ...group, retry: { restartOnFailure: async () => false } });
  const admin = client.kafka.admin();
  let assigned = new Map<string, TopicPartition>();
  let watcher: NodeJS.Timeout | undefined;
  let isMember = false;

  consumer.on(consumer.events.CRASH, ({ payload }) => lost(payload.error));
  consumer.on(consumer.events.REBALANCING, () => events.revoking([...assigned.values()]));
  // After a change of leader, or after being expelled, it joins again without announcing a rebalance.
  consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
    const before = assigned;
    const now = Object.entries(payload.memberAssignment).flatMap(([topic, partitions]) =>
      partitions.map((partition) => ({ topic, partition })),
    );
    isMember = true;
    assigned = new Map(now.map((one) => [keyOf(one), one]));
    events.forfeited([...before.values()].filter((one) => !assigned.has(keyOf(one))));
    events.assigned(now);
  });

  /** kafkajs matches a pattern only once, so new topics take a new consumer. */
  async function follow(pattern: RegExp): Promise<string[]> {
    const found = await matching(admin, pattern);
    if (found.length === 0) throw brokerError(`No topic matches ${pattern} yet.`);
    const compare = (now: string[]) => String(now) === String(found) || lost(new Error('The matching topics changed'));
    if (client.sockets.isClosed) return found;
    watcher = setInterval(() => matching(admin, pattern).then(compare, lost), group.metadataMaxAge).unref();
    return found;
  }

  return {
    // Its heartbeats go on while a batch waits.
    patienceMs: Infinity,
    async start() {
      await consumer.connect();
      await consumer.subscribe({
        topics: topics instanceof RegExp ? await follow(topics) : [...topics],
        fromBeginning,
      });
      // Only the first fetch settles where "latest" is.
      const hasFetched = new Promise((resolve) => consumer.on(consumer.events.FETCH, resolve));
      await consumer.run({
        autoCommit: false,
        eachBatchAutoResolve: false,
        eachBatch: async (fetched) => (assigned.has(keyOf(fetched.batch)) ? events.fetched(fetched) : undefined),
      });
      await hasFetched;
    },
    commit: (positions) => consumer.commitOffsets(positions),
    async offsets(partitions) {
      await admin.connect();
      return admin.fetchOffsets({ groupId: group.groupId, topics: [...new Set(partitions.map(({ topic }) => topic))] });
    },
    close() {
      clearInterval(watcher);
      return client.close(isMember ? consumer.disconnect() : undefined);
    },
  };
}

async function matching(admin: Admin, pattern: RegExp): Promise<string[]> {
  await admin.connect();
  return topicsMatching(pattern, await admin.listTopics());
}
