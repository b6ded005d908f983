import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import {
  type ChannelEndpoint,
  channelEmitter,
  consumer,
  createMessage,
  type Message,
  processor,
} from '@tenon/messaging';
import { IncomingJmsMetadata, jms, OutgoingJmsMetadata } from '@tenon/messaging/jms';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { beforeEach, expect, it } from 'vitest';
import { channelsOf } from '../mqtt-jms-sockets.js';
import { type ActiveMq, sharedActiveMq } from './activemq.js';
import { startChannels } from './channels.js';

const activeMq = sharedActiveMq();
let broker: ActiveMq;
beforeEach(async (test) => {
  broker = await activeMq(test);
});

type Channels = Record<string, object>;
const Out = channelEmitter<unknown>('out');
const TOPIC = { 'destination-type': 'topic' };
const collect = (channel: string, seen: unknown[]) => consumer(channel, (payload) => seen.push(payload));
const refuse = (channel: string, error: unknown) => consumer(channel, () => Promise.reject(error));
const withMetadata = (payload: unknown, metadata: OutgoingJmsMetadata) =>
  createMessage(payload).withMetadata(OutgoingJmsMetadata, metadata);

const begin = (endpoints: ChannelEndpoint[], channels: Channels, connectors = [jms()]) =>
  startChannels(endpoints, channelsOf(broker.attributes)(channels).settings, { connectors });

async function connected(...args: Parameters<typeof begin>) {
  const started = await begin(...args);
  await started.ready();
  return started;
}

/** The first error that an app logs. */
async function faultOf({ logged }: { logged: unknown[] }) {
  await expect.poll(() => logged).not.toEqual([]);
  return (logged[0] as [{ err: Error }])[0].err.message;
}

it('JMS-1 logs in, says so when that is refused, and takes TLS options from a factory', async (test) => {
  const wrong = await begin([Out], { 'outgoing.out': { ...broker.login, password: 'wrong' } });
  expect(await faultOf(wrong)).toMatch(/password is invalid/);

  const folder = temporaryFolder();
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=broker -keyout key -out cert';
  const args = [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(requireProgram(test, 'openssl', 'openssl'), args, { cwd: folder, stdio: 'pipe' });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(folder, name)));
  const front = createServer({ key, cert }, (socket) =>
    pipeline(socket, connect(broker.port, '127.0.0.1'), socket, () => {}),
  );
  await once(front.listen(0, '127.0.0.1'), 'listening');
  test.onTestFinished(() => void front.close());
  const { port } = front.address() as AddressInfo;
  expect(await faultOf(await begin([Out], { 'outgoing.out': { port, 'use-ssl': true } }))).toMatch(/self-signed/);

  const connectionFactories = { secure: { host: '127.0.0.1', port, tls: { ca: cert }, ...broker.login } };
  const attributes = { 'connection-factory-name': 'secure', destination: 'secure' };
  const { app } = await connected([Out], { 'outgoing.out': attributes }, [jms({ connectionFactories })]);
  await app.get(Out).send('hello');
  expect(await broker.java.receive('secure')).toMatchObject({ text: 'hello' });
});

it('JMS-2 reads the queue of its name, or a topic that reaches every subscriber', async () => {
  const seen = { named: [], a: [], b: [] };
  await connected(
    Object.entries(seen).map(([name, list]) => collect(name, list)),
    {
      'incoming.named': {},
      'incoming.a': { ...TOPIC, destination: 'named' },
      'incoming.b': { ...TOPIC, destination: 'named' },
    },
  );
  await broker.java.send({ queue: 'named', text: 'one' });
  await broker.java.send({ topic: 'named', text: 'all' });
  await expect.poll(() => seen).toEqual({ named: ['one'], a: ['all'], b: ['all'] });
});

it('JMS-3 has the broker select, and fails only the channel whose selector is bad', async () => {
  const seen: unknown[] = [];
  const { app, channel, logged } = await begin([Out, collect('in', seen), collect('bad', [])], {
    'incoming.in': { destination: 'selected', selector: "color = 'red:\\n' AND size > 3" },
    'incoming.bad': { selector: 'color = = 1' },
    'outgoing.out': { destination: 'selected' },
  });
  await expect.poll(() => channel('bad').state).toBe('failed');
  expect(await faultOf({ logged })).toMatch(/refuses.*color = = 1/);
  await broker.java.send({ queue: 'selected', text: 'small', properties: { color: 'red:\\n', size: 3 } });
  await broker.java.send({ queue: 'selected', text: 'java', properties: { color: 'red:\\n', size: 4 } });
  await app.get(Out).send(withMetadata('ours', { properties: { color: 'red:\\n', size: 10 } }));
  await expect.poll(() => seen).toEqual(['java', 'ours']);
  expect(await broker.java.receive('selected')).toMatchObject({ text: 'small' });
});

it("JMS-3 hides the connection's own messages only with no-local", async () => {
  const seen = { all: [], others: [] };
  const news = { ...TOPIC, destination: 'news' };
  const { app } = await connected([Out, collect('all', seen.all), collect('others', seen.others)], {
    'incoming.all': news,
    'incoming.others': { ...news, 'no-local': true },
    'outgoing.out': news,
  });
  await app.get(Out).send('own');
  await broker.java.send({ topic: 'news', text: 'foreign' });
  await expect.poll(() => seen).toEqual({ all: ['own', 'foreign'], others: ['foreign'] });
});

it('JMS-3 keeps a durable subscription, by the name of its channel, across a restart of both sides', async () => {
  const seen = { kept: [], passing: [] };
  const prices = { ...TOPIC, destination: 'prices', 'client-id': 'shop' };
  const listen = () =>
    connected([collect('kept', seen.kept), collect('passing', seen.passing)], {
      'incoming.kept': { ...prices, durable: true },
      'incoming.passing': prices,
    });
  await (await listen()).app.stop();
  await broker.java.send({ topic: 'prices', text: 'away' });
  await broker.stop();
  await broker.start();
  const renamed: unknown[] = [];
  const other = await connected([collect('renamed', renamed)], { 'incoming.renamed': { ...prices, durable: true } });
  await other.app.stop();
  await listen();
  await broker.java.send({ topic: 'prices', text: 'back' });
  await expect.poll(() => seen).toEqual({ kept: ['away', 'back'], passing: ['back'] });
  expect(renamed).toEqual([]);
});

it('JMS-4 decodes what a Java client sends, and nacks objects and maps', async () => {
  const seen: unknown[] = [];
  const { logged } = await connected([collect('typed', seen)], { 'incoming.typed': { 'failure-strategy': 'ignore' } });
  const named = (name: string, text: string) => ({ text, properties: { _classname: name } });
  const cases = [
    [{ text: 'Grüße \0 😀' }, 'Grüße \0 😀'],
    [{ hex: '00ff' }, Buffer.from([0, 255])],
    [{ hex: '' }, Buffer.alloc(0)],
    [{ text: '{}', type: 'order' }, '{}'],
    [{ text: '', type: 'java.lang.String' }, ''],
    [{ text: '7', type: 'java.lang.Short' }, 7],
    [{ ...named('java.lang.String', '7'), type: 'java.lang.Integer' }, '7'],
    [named('java.lang.Byte', '-7'), -7],
    [named('java.lang.Integer', '7'), 7],
    [named('java.lang.Long', '9223372036854775807'), 9223372036854775807n],
    [named('java.lang.Float', '1.5'), 1.5],
    [named('java.lang.Double', '1.0E10'), 1e10],
    [named('java.lang.Boolean', 'false'), false],
    [named('node:child_process', '{"a":[1]}'), { a: [1] }],
  ] as const;
  for (const message of [{ object: 'serialised' }, {}, ...cases.map(([sent]) => sent)]) {
    await broker.java.send({ queue: 'typed', ...message });
  }
  await expect.poll(() => seen).toEqual(cases.map(([, payload]) => payload));
  const nacked = [{ err: { message: expect.stringContaining('ObjectMessage, a MapMessage') } }, expect.any(String)];
  expect(logged).toMatchObject([nacked, nacked]);
});

it('JMS-11 goes on after empty text from Java, and keeps whole what looks the same', async () => {
  const seen: unknown[] = [];
  const first = await connected([collect('blank', seen)], { 'incoming.blank': {} });
  for (const body of [{ text: '' }, { object: 'serialised' }, { text: 'next' }]) {
    await broker.java.send({ queue: 'blank', ...body });
  }
  await expect.poll(() => seen).toEqual(['next']);
  const warning = [
    { err: { message: expect.stringContaining('empty-body=text') } },
    expect.stringContaining('dead letters'),
  ];
  expect(first.logged).toMatchObject([warning, warning]);
  expect(await first.status('liveness')).toBe('UP');
  expect(await broker.java.receive('ActiveMQ.DLQ')).toHaveProperty('text');
  expect(await broker.java.receive('ActiveMQ.DLQ')).toMatchObject({ object: 'serialised' });
  await first.app.stop();

  const second = await connected([collect('blank', seen)], { 'incoming.blank': { 'empty-body': 'text' } });
  await broker.java.send({ queue: 'blank', text: '' });
  await expect.poll(() => seen).toEqual(['next', '']);
  expect(second.logged).toEqual([]);
});

it('JMS-11 delivers empty text that a STOMP client sent', async (test) => {
  const seen: unknown[] = [];
  const { logged } = await connected([collect('bare', seen)], { 'incoming.bare': {} });
  const socket = connect(broker.port, '127.0.0.1').resume();
  test.onTestFinished(() => void socket.destroy());
  socket.write('CONNECT\naccept-version:1.2\nhost:broker\n\n\0');
  await once(socket, 'data');
  socket.write('SEND\ndestination:/queue/bare\npersistent:true\n\n\0');
  await expect.poll(() => seen).toEqual(['']);
  expect(logged).toEqual([]);
});

it('JMS-5 sends what a Java client reads as bytes or as text with a class name', async () => {
  const Named = channelEmitter<unknown>('named');
  const { app } = await connected([Out, Named], {
    'outgoing.out': { destination: 'bodies' },
    'outgoing.named': { destination: 'bodies', 'class-name': 'com.example.Order' },
  });
  for (const [emitter, payload, body, type] of [
    [Out, Buffer.from([0, 255]), { hex: '00ff' }, null],
    [Out, Buffer.alloc(0), { hex: '' }, null],
    [Out, 'Grüße ✓', { text: 'Grüße ✓' }, 'java.lang.String'],
    [Out, 1.5, { text: '1.5' }, 'java.lang.Double'],
    [Out, -(2n ** 63n), { text: '-9223372036854775808' }, 'java.lang.Long'],
    [Out, true, { text: 'true' }, 'java.lang.Boolean'],
    [Out, { a: '😀' }, { text: '{"a":"\\ud83d\\ude00"}' }, null],
    [Named, { a: 1 }, { text: '{"a":1}' }, 'com.example.Order'],
    [Named, 'text', { text: 'text' }, 'java.lang.String'],
  ] as const) {
    await app.get(emitter).send(payload);
    const received = await broker.java.receive('bodies');
    expect(received).toMatchObject({ ...body, type, persistent: true, priority: 4, expiration: 0 });
    expect(received.properties).toEqual(type ? { _classname: type } : {});
  }
});

it('JMS-6 shows the headers of a Java client, and can reply to its temporary queue', async () => {
  const seen: IncomingJmsMetadata[] = [];
  function reply(message: Message) {
    const metadata = message.metadata(IncomingJmsMetadata)!;
    seen.push(metadata);
    return message.withMetadata(OutgoingJmsMetadata, {
      destination: metadata.replyTo,
      correlationId: metadata.messageId,
    });
  }
  await connected([processor('asked', 'out', reply, { message: true })], { 'incoming.asked': {}, 'outgoing.out': {} });
  const properties = { path: ' C:\\new\\c\nline ', size: 3 };
  const headers = { correlationId: 'c', type: 't', priority: 7 };
  const sent = await broker.java.send({
    queue: 'asked',
    text: 'x',
    ...headers,
    replyTo: 'back',
    ttl: 600_000,
    properties,
  });
  expect(await broker.java.receive('back')).toMatchObject({ text: 'x', correlationId: sent.messageId, priority: 4 });
  expect(seen).toEqual([
    {
      ...headers,
      messageId: sent.messageId,
      replyTo: { name: 'back', type: 'queue' },
      destination: { name: 'asked', type: 'queue' },
      timestamp: sent.timestamp,
      expiration: sent.timestamp + 600_000,
      deliveryMode: 'persistent',
      redelivered: false,
      properties: { ...properties, size: '3' },
    },
  ]);
  expect(await broker.java.send({ queue: 'asked', text: 'y', awaitsReply: true })).toMatchObject({ text: 'y' });
});

it('JMS-6 sets headers by its attributes, which metadata overrides', async () => {
  const Late = channelEmitter<unknown>('late');
  const { app } = await connected([Out, Late], {
    'outgoing.out': {
      destination: 'headers',
      'delivery-mode': 'non_persistent',
      priority: 9,
      ttl: 600_000,
      'correlation-id': 'usual',
      'reply-to': 'answers',
      'reply-to-destination-type': 'topic',
      'disable-message-id': true,
      'disable-message-timestamp': true,
    },
    'outgoing.late': { destination: 'headers', 'delivery-delay': 700, 'reply-to': 'answers', priority: 10 },
  });
  const before = Date.now();
  await app.get(Out).send('x');
  const usual = await broker.java.receive('headers');
  expect(usual).toMatchObject({
    persistent: false,
    priority: 9,
    correlationId: 'usual',
    replyTo: 'topic://answers',
    timestamp: 0,
  });
  expect(usual.expiration - 600_000).toSatisfy((sentAt: number) => sentAt >= before && sentAt <= Date.now());

  const own = { priority: 0, correlationId: 'a\nreceipt:1\\n', type: 'own' };
  const replyTo = { name: 'mine', type: 'queue' } as const;
  const more = {
    replyTo,
    ttl: 0,
    deliveryMode: 'persistent',
    disableMessageTimestamp: false,
    properties: { n: 1n },
  } as const;
  await app.get(Out).send(withMetadata('x', { ...own, ...more }));
  const overridden = await broker.java.receive('headers');
  expect(overridden).toMatchObject({
    ...own,
    replyTo: 'queue://mine',
    expiration: 0,
    persistent: true,
    properties: { n: '1' },
  });
  expect(overridden.timestamp).toBeGreaterThanOrEqual(before);

  const delayedAt = Date.now();
  await app.get(Late).send(withMetadata('next year', { deliveryDelay: 3e10 }));
  await app.get(Late).send('late');
  expect(await broker.java.receive('headers')).toMatchObject({ text: 'late', replyTo: 'queue://answers', priority: 4 });
  expect(Date.now() - delayedAt).toBeGreaterThanOrEqual(700);
});

it('JMS-7 nacks a message that the broker refuses, and goes on', async () => {
  const { app } = await connected([Out], { 'outgoing.out': { destination: 'allowed' } });
  const forbidden = withMetadata('no', { destination: { name: 'forbidden', type: 'queue' } });
  const sends = [forbidden, 'yes'].map((item) => app.get(Out).send(item));
  await expect(sends[0]).rejects.toThrow(/Forbidden/);
  await sends[1];
  expect(await broker.java.receive('allowed')).toMatchObject({ text: 'yes' });
});

it('JMS-8 fails by default, and gives the message back though the connection stays', async () => {
  const { status } = await connected([Out, refuse('failing', new Error('No'))], {
    'incoming.failing': {},
    'outgoing.out': {},
  });
  await broker.java.send({ queue: 'failing', text: 'x' });
  await expect.poll(() => status('liveness')).toBe('DOWN');
  const seen: unknown[] = [];
  const note = (message: Message) => seen.push(message.metadata(IncomingJmsMetadata)) && message.ack();
  await connected([consumer('failing', note, { message: true })], { 'incoming.failing': {} });
  await expect.poll(() => seen).toMatchObject([{ redelivered: true }]);
});

it('JMS-9 moves a nacked message to its dead letters, with the reason', async () => {
  class Rejection extends Error {}
  const DEAD = { 'failure-strategy': 'dead-letter-queue' };
  const long = 'é'.repeat(20_000);
  const { app, status } = await connected(
    [refuse('orders', new Rejection('No:\nnever', { cause: new TypeError('Why') })), refuse('files', new Error(long))],
    { 'incoming.orders': DEAD, 'incoming.files': { ...DEAD, 'dead-letter-queue.destination': 'lost' } },
  );
  const properties = { _classname: 'com.example.Order', color: 'red' };
  await broker.java.send({ queue: 'orders', text: '{ "a": 1 }', correlationId: 'c', ttl: 600_000, properties });
  await broker.java.send({ queue: 'files', hex: '00ff' });
  expect(await broker.java.receive('dead-letter-queue-orders')).toMatchObject({
    text: '{ "a": 1 }',
    correlationId: 'c',
    expiration: 0,
    properties: {
      ...properties,
      dead_letter_exception_class_name: 'Rejection',
      dead_letter_reason: 'No:\nnever',
      dead_letter_cause_class_name: 'TypeError',
      dead_letter_cause: 'Why',
    },
  });
  const file = await broker.java.receive('lost');
  expect(file.hex).toBe('00ff');
  expect(file.properties).toEqual({
    dead_letter_exception_class_name: 'Error',
    dead_letter_reason: long.slice(0, 2000),
  });
  expect(await status('liveness')).toBe('UP');
  await app.stop();
  await broker.java.send({ queue: 'orders', text: 'next' });
  expect(await broker.java.receive('orders')).toMatchObject({ text: 'next' });
});

it('JMS-9 keeps the body of a dead letter whole, also where STOMP does not show it', async () => {
  await connected([refuse('odd', new Error('No'))], { 'incoming.odd': { 'failure-strategy': 'dead-letter-queue' } });
  await broker.java.send({ queue: 'odd', text: 'a\0b 😀' });
  await broker.java.send({ queue: 'odd', object: 'serialised' });
  expect(await broker.java.receive('dead-letter-queue-odd')).toMatchObject({ text: 'a\0b 😀' });
  expect(await broker.java.receive('ActiveMQ.DLQ')).toMatchObject({ object: 'serialised' });
});

it('JMS-9 fails, and keeps the original, if the dead letter is refused', async () => {
  const attributes = { 'failure-strategy': 'dead-letter-queue', 'dead-letter-queue.destination': 'forbidden' };
  const { status } = await connected([refuse('stuck', new Error('No'))], { 'incoming.stuck': attributes });
  await broker.java.send({ queue: 'stuck', text: 'x' });
  await expect.poll(() => status('liveness')).toBe('DOWN');
  expect(await broker.java.receive('stuck')).toMatchObject({ text: 'x' });
});

it.for(['queue', 'topic'])('MSG-6 holds no more of a %s than its buffer while the consumer stalls', async (type) => {
  const place = { destination: 'stalled', 'destination-type': type };
  const { app, channel } = await connected([Out, consumer('in', () => {}, { message: true })], {
    'incoming.in': { ...place, 'buffer-size': 5 },
    'outgoing.out': place,
  });
  for (let count = 0; count < 50; count++) await app.get(Out).send('x');
  await expect.poll(() => channel('in').counts.passed).toBeGreaterThanOrEqual(5);
  await app.get(Out).send('x');
  expect(channel('in').counts.passed).toBe(5);
});
