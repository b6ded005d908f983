import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { TestContext } from 'vitest';
import { type Decoded, type Fields, frameOf, messagesIn, readFrame } from './pulsar-protocol.js';

// The numbers of PulsarApi.proto.
const [CONNECT, CONNECTED, SUBSCRIBE, PRODUCER, SEND, SEND_RECEIPT, MESSAGE, ACK] = [2, 3, 4, 5, 6, 7, 9, 10];
const [FLOW, SUCCESS, ERROR, CLOSE_PRODUCER, CLOSE_CONSUMER, PRODUCER_SUCCESS] = [11, 13, 14, 15, 16, 17];
const [PING, PONG, REDELIVER, METADATA, METADATA_RESPONSE, LOOKUP, LOOKUP_RESPONSE] = [18, 19, 20, 21, 22, 23, 24];
const [PRODUCER_BUSY, PRODUCER_FENCED] = [16, 25];
const [SHARED_ACCESS, FENCING_ACCESS] = [0, 3];

/** A producer or a consumer. */
interface Peer {
  readonly socket: Socket;
  readonly id: number;
  readonly topic: Topic;
}

interface Consumer extends Peer {
  readonly subscription: Map<number, Pending>;
  readonly isShared: boolean;
  permits: number;
}

/** An entry that a subscription has yet to acknowledge. */
interface Pending {
  redeliveries: number;
  holder?: Consumer;
  /** A bit for each member of its batch that is not acknowledged. */
  ackSet?: bigint;
}

interface Topic {
  readonly entries: Buffer[];
  readonly subscriptions: Map<string, Map<number, Pending>>;
  epoch: number;
  exclusive?: Peer;
}

interface StubOptions {
  /** By the topic's short name. */
  partitions?: Record<string, number>;
  /** The broker's `acknowledgmentAtBatchIndexLevelEnabled`. */
  tracksMembers?: boolean;
}

/**
 * Speaks Pulsar's binary protocol on loopback. Like the broker, it stores, counts and delivers again a batch as one
 * entry, and fences producers by the epoch of their topic. It is no proof of all else that a broker does.
 */
export async function pulsarStub(test: TestContext, { partitions = {}, tracksMembers = false }: StubOptions = {}) {
  const topics = new Map<string, Topic>();
  const producers = new Set<Peer>();
  const consumers = new Set<Consumer>();
  const sockets = new Set<Socket>();
  const shortName = (name: string) => name.replace('persistent://public/default/', '');

  function topicOf(name: string) {
    const topic = topics.get(shortName(name)) ?? { entries: [], subscriptions: new Map(), epoch: -1 };
    topics.set(shortName(name), topic);
    return topic;
  }

  function dispatch() {
    for (const consumer of consumers) {
      for (const [entry, pending] of consumer.subscription) {
        if (pending.holder || consumer.permits <= 0) continue;
        const carried = consumer.topic.entries[entry]!;
        pending.holder = consumer;
        consumer.permits -= messagesIn(carried).length;
        const message = { 1: consumer.id, 2: { 1: 1, 2: entry }, 3: pending.redeliveries, 4: pending.ackSet };
        consumer.socket.write(frameOf(MESSAGE, message, carried));
      }
    }
  }

  function remove(peer: Peer) {
    producers.delete(peer);
    if (peer.topic.exclusive === peer) peer.topic.exclusive = undefined;
    if (!consumers.delete(peer as Consumer)) return;
    for (const pending of (peer as Consumer).subscription.values())
      if (pending.holder === peer) pending.holder = undefined;
  }

  /** @returns the error, if it is refused. */
  function admit(producer: Peer, access: number, epoch: number | undefined) {
    const { topic } = producer;
    const others = [...producers].filter((other) => other.topic === topic);
    if (access === SHARED_ACCESS && topic.exclusive) return PRODUCER_BUSY;
    if (access !== SHARED_ACCESS) {
      if ((epoch ?? Infinity) < topic.epoch || (access !== FENCING_ACCESS && others.length > 0)) return PRODUCER_FENCED;
      for (const other of others) {
        remove(other);
        other.socket.write(frameOf(CLOSE_PRODUCER, { 1: other.id, 2: -1 }));
      }
      topic.epoch = epoch ?? topic.epoch + 1;
      topic.exclusive = producer;
    }
    return void producers.add(producer);
  }

  function subscribe(socket: Socket, command: Decoded) {
    const [topic, name] = [topicOf(command.text(1)!), command.text(2)!];
    const backlog = command.int(13) === 1 ? [...topic.entries.keys()] : [];
    const subscription = topic.subscriptions.get(name) ?? new Map(backlog.map((entry) => [entry, { redeliveries: 0 }]));
    topic.subscriptions.set(name, subscription);
    consumers.add({
      socket,
      id: command.int(4)!,
      topic,
      subscription,
      isShared: command.int(3)! % 2 === 1,
      permits: 0,
    });
  }

  function acknowledge({ subscription }: Consumer, id: Decoded) {
    const pending = subscription.get(id.int(2)!);
    const [ackSet] = id.bigints(5);
    if (pending && ackSet !== undefined && tracksMembers) pending.ackSet = (pending.ackSet ?? ackSet) & ackSet;
    if (ackSet === undefined || pending?.ackSet === 0n) subscription.delete(id.int(2)!);
  }

  /** Only a shared subscription takes single entries, and counts. */
  function redeliver(consumer: Consumer, ids: Decoded[]) {
    for (const [entry, pending] of consumer.subscription) {
      if (pending.holder !== consumer || (ids.length > 0 && !ids.some((id) => id.int(2) === entry))) continue;
      pending.holder = undefined;
      if (consumer.isShared) pending.redeliveries++;
    }
  }

  function obey(socket: Socket, { type, command, rest }: ReturnType<typeof readFrame>) {
    const reply = (kind: number, fields: Fields) => void socket.write(frameOf(kind, fields));
    const find = <P extends Peer>(peers: Set<P>) =>
      [...peers].find((one) => one.socket === socket && one.id === command.int(1));
    const [producer, consumer] = [() => find(producers), () => find(consumers)];
    const handlers: Record<number, () => void> = {
      [CONNECT]: () => reply(CONNECTED, { 1: 'stub', 2: 19 }),
      [PING]: () => reply(PONG, {}),
      [METADATA]: () =>
        reply(METADATA_RESPONSE, { 1: partitions[shortName(command.text(1)!)] ?? 0, 2: command.int(2), 3: 0 }),
      [LOOKUP]: () => reply(LOOKUP_RESPONSE, { 1: serviceUrl, 3: 1, 4: command.int(2), 5: 1 }),
      [PRODUCER]() {
        const topic = topicOf(command.text(1)!);
        const error = admit({ socket, id: command.int(2)!, topic }, command.int(10) ?? SHARED_ACCESS, command.int(11));
        if (error) return reply(ERROR, { 1: command.int(3), 2: error, 3: 'Topic has another producer' });
        reply(PRODUCER_SUCCESS, { 1: command.int(3), 2: 'stub', 3: -1, 5: topic.epoch < 0 ? undefined : topic.epoch });
      },
      [SEND]() {
        const topic = producer()?.topic;
        if (!topic) return;
        const entry = topic.entries.push(rest) - 1;
        for (const subscription of topic.subscriptions.values()) subscription.set(entry, { redeliveries: 0 });
        reply(SEND_RECEIPT, { 1: command.int(1), 2: command.int(2), 3: { 1: 1, 2: entry } });
      },
      [SUBSCRIBE]() {
        subscribe(socket, command);
        reply(SUCCESS, { 1: command.int(5) });
      },
      [FLOW]() {
        const one = consumer();
        if (one) one.permits += command.int(2)!;
      },
      [ACK]() {
        for (const id of consumer() ? command.messages(3) : []) acknowledge(consumer()!, id);
      },
      [REDELIVER]: () => redeliver(consumer()!, command.messages(2)),
      [CLOSE_PRODUCER]: () => close(producer()),
      [CLOSE_CONSUMER]: () => close(consumer()),
    };
    function close(peer: Peer | undefined) {
      if (peer) remove(peer);
      reply(SUCCESS, { 1: command.int(2) });
    }
    handlers[type]?.();
    dispatch();
  }

  const server = createServer((socket) => {
    let rest = Buffer.alloc(0);
    sockets.add(socket.setNoDelay().on('error', () => {}));
    socket.on('close', () => {
      for (const peer of [...producers, ...consumers]) if (peer.socket === socket) remove(peer);
      dispatch();
    });
    socket.on('data', (chunk: Buffer) => {
      rest = Buffer.concat([rest, chunk]);
      while (rest.length >= 4 && rest.length >= 4 + rest.readUInt32BE()) {
        const length = 4 + rest.readUInt32BE();
        obey(socket, readFrame(rest.subarray(0, length)));
        rest = rest.subarray(length);
      }
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const serviceUrl: string = `pulsar://127.0.0.1:${port}`;
  function stop() {
    server.close();
    for (const socket of sockets) socket.destroy();
  }
  test.onTestFinished(stop);

  return {
    address: { connector: 'pulsar', serviceUrl },
    stop,
    start: () => once(server.listen(port, '127.0.0.1'), 'listening'),
    /** A list for each entry. */
    stored: (topic: string) => topicOf(topic).entries.map(messagesIn),
    /** How many entries are not acknowledged. */
    backlog: (topic: string, subscription: string) => topicOf(topic).subscriptions.get(subscription)?.size,
    /** As an operator would, with `reset-cursor`. */
    rewind(topic: string, subscription: string) {
      const { entries, subscriptions } = topicOf(topic);
      for (const entry of entries.keys()) subscriptions.get(subscription)!.set(entry, { redeliveries: 0 });
      dispatch();
    },
  };
}
