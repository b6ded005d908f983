import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { TlsOptions } from 'node:tls';
import { createApp, HealthChecks } from '@tenon/core';
import {
  type ChannelEndpoint,
  channelEmitter,
  consumer,
  createMessage,
  type Message,
  Messaging,
  messaging,
} from '@tenon/messaging';
import { type KafkaOptions, kafka, OutgoingKafkaMetadata } from '@tenon/messaging/kafka';
import { requireProgram } from 'test-support/installed';
import type { TestContext } from 'vitest';
import { driverFor, mockFor } from './kafka-driver.js';
import { kafkaProxy } from './kafka-proxy.js';

const require = createRequire(import.meta.url);
const kafkajs = require('kafkajs');

/** The mock waits a second less than the session timeout before each rebalance but the first. */
export const GROUP = {
  'group.id': 'g',
  'auto.offset.reset': 'earliest',
  'session.timeout.ms': 6000,
  'heartbeat.interval.ms': 300,
  'fetch.max.wait.ms': 100,
  'retry-max-wait': 1,
  'throttled.unprocessed-record-max-age.ms': 0,
};

/** librdkafka's mock cluster, for one test. Its topics appear on first use, with four partitions. */
export async function mockCluster(test: TestContext, tls?: TlsOptions, mockProgram = mockFor(test)) {
  const program = requireProgram(test, 'kcat', 'kcat');
  // It lives as long as its input is open.
  const mock = spawn(mockProgram, ['-P', '-t', 'keepalive', '-b', '', '-X', 'test.mock.num.brokers=1']);
  test.onTestFinished(() => void mock.kill('SIGKILL'));
  let output = '';
  const port = await new Promise<number>((resolve, reject) => {
    mock.once('close', () => reject(new Error(output)));
    mock.stderr.on('data', (chunk) => {
      output += chunk;
      const found = /replaced with 127\.0\.0\.1:(\d+)\s/.exec(output);
      if (found) resolve(Number(found[1]));
    });
  });
  const direct = `127.0.0.1:${port}`;
  const proxy = await kafkaProxy(port, tls);
  test.onTestFinished(proxy.stop);

  const kcat = (args: string[], input: string | Buffer = '') =>
    new Promise<Buffer>((resolve, reject) => {
      const done = (error: unknown, stdout: Buffer) => (error ? reject(error) : resolve(stdout));
      execFile(program, ['-b', direct, '-q', ...args], { encoding: 'buffer', maxBuffer: 1e8 }, done)
        .stdin!.on('error', () => {})
        .end(input);
    });
  const consume = (topic: string, ...args: string[]) =>
    kcat(['-C', '-e', '-X', 'fetch.wait.max.ms=10', '-t', topic, ...args]);

  return {
    proxy,
    /** Only for kafka-mock.cc, which lists the orders. */
    async order(line: string) {
      mock.stdin.write(`${line}\n`);
      await once(mock.stdout, 'data');
    },
    address: { connector: 'kafka', 'bootstrap.servers': `127.0.0.1:${proxy.port}` },
    /** Writes a record for each line. */
    write: (topic: string, lines: string | Buffer, ...args: string[]) =>
      kcat(['-P', '-t', topic, ...(args.includes('-X') || args.includes('-p') ? [] : ['-p', '0']), ...args], lines),
    /** A line for each record, in kcat's format. */
    read: async (topic: string, format = '%s') =>
      String(await consume(topic, '-f', `${format}\n`))
        .split('\n')
        .slice(0, -1),
    bytes: (topic: string, format: string) => consume(topic, '-f', format),
    /** What the group has committed for partition 0, or -1. */
    async committed(topic = 'in', groupId = 'g') {
      const admin = new kafkajs.Kafka({ brokers: [direct], logLevel: 0, connectionTimeout: 30_000 }).admin();
      await admin.connect();
      const [{ partitions }] = await admin.fetchOffsets({ groupId, topics: [topic] }).finally(() => admin.disconnect());
      return Number(partitions.find(({ partition }: { partition: number }) => partition === 0).offset);
    },
  };
}

export type Cluster = Awaited<ReturnType<typeof mockCluster>>;

/** `undefined` takes back what the helpers set. */
type Attributes = Record<string, string | number | boolean | undefined>;

export const under = (prefix: string, attributes: Attributes) =>
  Object.fromEntries(
    Object.entries(attributes).flatMap(([name, value]) =>
      value === undefined ? [] : [[`mp.messaging.${prefix}.${name}`, value]],
    ),
  );

/** It uses only the test's own context, so that tests can run side by side. */
export async function startApp(
  test: TestContext,
  endpoints: ChannelEndpoint[],
  settings: ReturnType<typeof under>,
  options: KafkaOptions = {},
) {
  const logged: string[] = [];
  const log = (fields: any, message?: string) => void logged.push(`${message} ${fields.err?.message ?? ''}`);
  const app = createApp({
    modules: [messaging({ endpoints, connectors: [kafka({ driver: driverFor(test), ...options })] })],
    defaults: { 'tenon.messaging.shutdown-timeout': 50, ...settings },
    logger: { debug() {}, info() {}, warn: log, error: log },
  });
  test.onTestFinished(() => app.stop());
  await app.start();
  const channels = () => app.get(Messaging).channels();
  const reaches = (state: string) =>
    test.expect.poll(() => channels().filter((one) => one.state !== state)).toEqual([]);
  const healthOf = (kind: 'liveness' | 'readiness') => async () => {
    const check = app.all(HealthChecks).find(({ kinds }) => kinds.includes(kind))!;
    return (await check.check({ signal: test.signal })) as { status: string; data: Record<string, string> };
  };
  return {
    app,
    logged,
    channel: () => channels()[0]!,
    reaches,
    liveness: healthOf('liveness'),
    readiness: healthOf('readiness'),
  };
}

/** Reads the channel `in`, and leaves each message for the test to acknowledge unless `handle` does. */
export async function reader(
  test: TestContext,
  cluster: Cluster,
  attributes: Attributes = {},
  { handle, ...options }: KafkaOptions & { handle?(message: Message): unknown } = {},
) {
  const messages: Message[] = [];
  const take = (message: Message) => messages.push(message) && handle?.(message);
  const settings = under('incoming.in', { ...cluster.address, ...GROUP, ...attributes });
  const started = await startApp(test, [consumer('in', take, { message: true })], settings, options);
  const gets = (count: number) => test.expect.poll(() => messages.length).toBe(count);
  return { ...started, messages, gets, texts: () => messages.map(({ payload }) => String(payload)) };
}

const Out = channelEmitter<unknown>('out');

export async function writer(test: TestContext, cluster: Cluster, attributes: Attributes = {}, options?: KafkaOptions) {
  const started = await startApp(test, [Out], under('outgoing.out', { ...cluster.address, ...attributes }), options);
  const emitter = started.app.get(Out);
  const send = (payload: unknown, metadata: OutgoingKafkaMetadata = {}) =>
    emitter.send(createMessage(payload).withMetadata(OutgoingKafkaMetadata, metadata));
  return { ...started, emitter, send };
}
