import { beforeEach, describe, expect, it, vi } from 'vitest';
import { channelEmitter, consumer, createMessage, type Message } from '../src/index.js';
import { OutgoingMqttMetadata } from '../src/mqtt.js';
import { channelsOf, fakeConnect, sockets, stopClock } from './mqtt-jms-sockets.js';
import { gate, healthOf, never, outcomes, problemsOf, quiet, start } from './support.js';

vi.mock('node:net', async (real) => ({
  ...(await real<object>()),
  connect: (options: object) => fakeConnect(options, false),
}));
vi.mock('node:tls', async (real) => ({
  ...(await real<object>()),
  connect: (options: object) => fakeConnect(options, true),
}));
beforeEach(() => void sockets.splice(0));

const channels = channelsOf({ connector: 'smallrye-mqtt', host: 'broker.invalid' });
const Out = channelEmitter<unknown>('out');
const LASTING = { 'client-id': 'me', 'auto-clean-session': false };
const [PUBACK, PUBREC, PUBREL, PUBCOMP] = [0x40, 0x50, 0x62, 0x70];
const answer = (type: number, id: number) => [type, 2, id >> 8, id & 0xff];

/** A PUBLISH with a body of less than 16 KiB. */
function publish(topic: string, payload: string, { qos = 0, id = 0, duplicate = false } = {}) {
  const body = [0, topic.length, ...Buffer.from(topic), ...(qos ? [0, id] : []), ...Buffer.from(payload)];
  const length = body.length < 128 ? [body.length] : [0x80 | (body.length & 0x7f), body.length >> 7];
  return [0x30 | (qos << 1) | (duplicate ? 8 : 0), ...length, ...body];
}

/** The packets that the newest socket has written since the last call. Each must be shorter than 128 bytes. */
async function written() {
  const packets: Buffer[] = [];
  for (let rest = await sockets.at(-1)!.sent(); rest.length > 0; rest = rest.subarray(2 + rest[1]!)) {
    packets.push(rest.subarray(0, 2 + rest[1]!));
  }
  return packets;
}

const idOfPublish = (packet: Buffer) => packet.readUInt16BE(4 + packet[3]!);

/** Accepts the newest socket, and answers its subscriptions. */
async function accept({ isResumed = false, granted = 2 } = {}) {
  await quiet();
  const [connect] = await written();
  const socket = sockets.at(-1)!;
  await socket.feed([0x20, 2, Number(isResumed), 0]);
  if (socket.written[0] === 0x82) {
    for (const packet of await written()) await socket.feed([0x90, 3, packet[2]!, packet[3]!, granted]);
  }
  return { socket, connect: connect! };
}

describe('connecting', () => {
  it('MQTT-1 speaks 3.1.1 to port 1883, or 8883 with ssl, and keeps alive for 30 s', async () => {
    const advance = stopClock();
    await start([Out], channels({ 'outgoing.out': {} }));
    const { socket, connect } = await accept();
    expect(socket.options).toEqual({ host: 'broker.invalid', port: 1883, isSecure: false });
    // The name, the level of 3.1.1, a clean session with no will and no login, and the period.
    expect([...connect.subarray(4, 12)]).toEqual([...Buffer.from('MQTT'), 4, 0b10, 0, 30]);
    await advance(15_000);
    expect(await written()).toEqual([Buffer.from([0xc0, 0])]);

    await start([Out], channels({ 'outgoing.out': { ssl: true, 'auto-keep-alive': false } }));
    expect((await accept()).socket.options).toMatchObject({ port: 8883, isSecure: true, rejectUnauthorized: true });
    await advance(30_000);
    expect(await written()).toEqual([]);
  });

  it('MQTT-1 MQTT-8 waits 60 s for a broker, and tries again each second without end', async () => {
    const advance = stopClock();
    const { app } = await start([Out], channels({ 'outgoing.out': {} }));
    await advance(59_999);
    expect(sockets[0]!.destroyed).toBe(false);
    await advance(1);
    expect(healthOf(app, 'readiness').data.out).toMatch(/KO.*timeout/);
    for (let count = 1; count < 30; count++) {
      await advance(999);
      expect(sockets).toHaveLength(count);
      await advance(1);
      await sockets[count]!.break();
    }
    expect(healthOf(app, 'liveness').status).toBe('UP');
    await app.stop();
    expect(vi.getTimerCount()).toBe(0);
  });

  it('MQTT-8 fails every channel of a connection when its attempts run out', async () => {
    const advance = stopClock();
    const limited = { 'reconnect-attempts': 2, 'reconnect-interval-seconds': 5 };
    const { app } = await start(
      [Out, consumer('in', never)],
      channels({ 'outgoing.out': limited, 'incoming.in': limited }),
    );
    await accept();
    for (const index of [0, 1, 2]) {
      expect(healthOf(app, 'liveness').status).toBe('UP');
      await sockets[index]!.break();
      await advance(5000);
    }
    expect(sockets).toHaveLength(3);
    const failed = expect.stringMatching(/KO.*The line is dead/);
    expect(healthOf(app, 'liveness').data).toEqual({ in: failed, out: failed });
  });

  it('MQTT-1 notices a silent broker, but not while a full channel keeps it from reading', async () => {
    const advance = stopClock();
    const { open, opened } = gate();
    const { app } = await start([consumer('in', () => opened)], channels({ 'incoming.in': { 'buffer-size': 2 } }));
    const { socket } = await accept();
    await socket.feed([1, 2, 3].flatMap(() => publish('in', 'x')));
    await advance(300_000);
    expect(await written()).toHaveLength(20);
    open();
    await advance(45_000);
    expect(healthOf(app, 'readiness').status).toBe('UP');
    await advance(15_000);
    expect(healthOf(app, 'readiness').data.in).toMatch(/has not answered for 45 s/);
  });

  it('says so when the server is no MQTT broker, or refuses a filter', async () => {
    const { app } = await start([Out], channels({ 'outgoing.out': {} }));
    await quiet();
    await sockets[0]!.feed('HTTP/1.1 400 Bad Request\r\n\r\n');
    expect(healthOf(app, 'readiness').data.out).toMatch(/does not speak MQTT/);

    const refused = await start([consumer('in', never)], channels({ 'incoming.in': {} }));
    await accept({ granted: 0x80 });
    expect(healthOf(refused.app, 'liveness').data.in).toMatch(/refuses "in"/);
  });
});

describe('receiving', () => {
  it('MQTT-4 stops reading at 128 waiting messages, and drops none', async () => {
    const { open, opened } = gate();
    const seen: unknown[] = [];
    await start([consumer('in', (payload) => seen.push(payload) && opened)], channels({ 'incoming.in': {} }));
    const { socket } = await accept();
    const texts = Array.from({ length: 200 }, (_, index) => `${index}`);
    await socket.feed(texts.slice(0, 128).flatMap((text) => publish('in', text)));
    expect(socket.isPaused()).toBe(false);
    await socket.feed(publish('in', '128'));
    expect(socket.isPaused()).toBe(true);
    await socket.feed(texts.slice(129).flatMap((text) => publish('in', text)));
    open();
    await expect.poll(() => seen).toEqual(texts.map((text) => Buffer.from(text)));
  });

  it.each([
    { kept: 20_000, header: [0x30, 4], size: 0 },
    { kept: 128, header: [0x30, 0x84, 0x80, 0x40], size: 2 ** 20 },
  ])(
    'MQTT-4 reads on for an answer that it awaits, up to $kept messages of $size bytes',
    async ({ kept, header, size }) => {
      const { open, opened } = gate();
      const settings = channels({ 'incoming.in': { 'buffer-size': 1 }, 'outgoing.out': { qos: 1 } });
      const { app, logged, channel } = await start([Out, consumer('in', () => opened)], settings);
      const { socket } = await accept();
      const sent = app.get(Out).send('x');
      const [packet] = await written();
      const message = Buffer.concat([Buffer.of(...header, 0, 2, ...Buffer.from('in')), Buffer.alloc(size)]);
      for (let count = 0; count < kept + 10; count++) socket.push(message);
      await socket.feed(answer(PUBACK, idOfPublish(packet!)));
      await sent;
      expect(socket.isPaused()).toBe(true);
      open();
      await expect.poll(() => channel('in').counts.acked).toBe(kept + 2);
      expect(logged.map(({ message }) => message)).toEqual([expect.stringMatching(/drops messages of QoS 0/)]);
    },
  );

  it.each([1, 2, 3, 7, 64, 1000])('MQTT-7 finds its messages in reads of %i bytes', async (size) => {
    const seen: unknown[] = [];
    const endpoints = [consumer('in', (text) => seen.push(text), { format: 'text' })];
    await start(endpoints, channels({ 'incoming.in': { 'max-message-size': 200 } }));
    const { socket } = await accept();
    const texts = ['', 'a', 'b'.repeat(201), 'c'.repeat(200), 'd'.repeat(900), 'e'];
    const bytes = texts.flatMap((text, index) => [...publish('in', text, { qos: 1, id: index + 1 }), 0xd0, 0]);
    for (let start = 0; start < bytes.length; start += size) socket.push(Buffer.from(bytes.slice(start, start + size)));
    await quiet();
    expect(seen).toEqual(texts.filter(({ length }) => length <= 200));
    expect(await written()).toEqual(texts.map((_, index) => Buffer.from(answer(PUBACK, index + 1))));
  });

  it('MQTT-5 confirms only after the ack, in the order of arrival', async () => {
    const held: Message[] = [];
    const endpoints = [consumer('in', (message: Message) => void held.push(message), { message: true })];
    await start(endpoints, channels({ 'incoming.in': { qos: 2 } }));
    const { socket } = await accept();
    await socket.feed([1, 2, 1].flatMap((qos, index) => publish('in', 'x', { qos, id: index + 1 })));
    await held[2]!.ack();
    await held[1]!.ack();
    expect(await written()).toEqual([]);
    await held[0]!.ack();
    expect([...(await socket.sent())]).toEqual([...answer(PUBACK, 1), ...answer(PUBREC, 2), ...answer(PUBACK, 3)]);
    await socket.feed(answer(PUBREL, 2));
    expect([...(await socket.sent())]).toEqual(answer(PUBCOMP, 2));
  });

  it('MQTT-8 does not deliver twice what a resumed session sends again, unless it is another message', async () => {
    const advance = stopClock();
    const held: Message[] = [];
    const endpoints = [consumer('in', (message: Message) => void held.push(message), { message: true })];
    await start(endpoints, channels({ 'incoming.in': { qos: 2, ...LASTING } }));
    const first = await accept();
    await first.socket.feed([...publish('in', 'a', { qos: 2, id: 1 }), ...publish('in', 'b', { qos: 1, id: 2 })]);
    await first.socket.break();
    await held[0]!.ack();
    await advance(1000);
    const { socket } = await accept({ isResumed: true });
    await socket.feed(publish('in', 'a', { qos: 2, id: 1, duplicate: true }));
    await socket.feed(publish('in', 'c', { qos: 1, id: 2, duplicate: true }));
    await held[1]!.ack();
    expect(held.map(({ payload }) => `${payload}`)).toEqual(['a', 'b', 'c']);
    expect([...(await socket.sent())]).toEqual(answer(PUBREC, 1));
  });

  it('MQTT-2 keeps topics that start with $ from a leading wildcard', async () => {
    const seen: string[] = [];
    const filters = { all: '#', plus: '+/x', own: '$SYS/#' };
    await start(
      Object.keys(filters).map((name) => consumer(name, () => seen.push(name))),
      channels(Object.fromEntries(Object.entries(filters).map(([name, topic]) => [`incoming.${name}`, { topic }]))),
    );
    await (await accept()).socket.feed(publish('$SYS/x', ''));
    expect(seen).toEqual(['own']);
  });
});

describe('sending', () => {
  it('MQTT-6 acknowledges on the write, on PUBACK and on PUBCOMP, with 10 unconfirmed at most', async () => {
    const { app } = await start([Out], channels({ 'outgoing.out': { qos: 1 } }));
    const { socket } = await accept();
    const sendAt = (qos: 0 | 2) => app.get(Out).send(createMessage('x').withMetadata(OutgoingMqttMetadata, { qos }));
    await sendAt(0);
    expect(await written()).toEqual([Buffer.from(publish('out', 'x'))]);

    const exact = sendAt(2);
    const id = idOfPublish((await written())[0]!);
    await socket.feed(answer(PUBREC, id));
    expect(await outcomes([exact])).toEqual(['pending']);
    expect([...(await socket.sent())]).toEqual(answer(PUBREL, id));
    await socket.feed(answer(PUBCOMP, id));
    await exact;

    const sends = Array.from({ length: 12 }, () => app.get(Out).send('x'));
    const packets = await written();
    expect(packets).toHaveLength(10);
    await socket.feed(answer(PUBACK, idOfPublish(packets[0]!)));
    expect(await outcomes(sends)).toEqual(['acked', ...Array(11).fill('pending')]);
    expect(await written()).toHaveLength(1);
  });

  it('MQTT-6 waits at QoS 0 for a socket that takes no more, and nacks if it breaks', async () => {
    const { app } = await start([Out], channels({ 'outgoing.out': { 'max-message-size': 100_000 } }));
    const { socket } = await accept();
    socket.isClogged = true;
    const sent = app.get(Out).send(Buffer.alloc(100_000));
    expect(await outcomes([sent])).toEqual(['pending']);
    await socket.break();
    expect(await outcomes([sent])).toEqual(['TENON_MESSAGING_BROKER']);
  });

  it('MQTT-8 has no demand while it is away, and then sends again what was unconfirmed', async () => {
    const advance = stopClock();
    const Strict = channelEmitter<string>('out', { overflow: 'THROW_EXCEPTION' });
    const { app } = await start([Strict], channels({ 'outgoing.out': { qos: 1 } }));
    const first = await accept();
    const sent = app.get(Strict).send('x');
    const id = idOfPublish((await written())[0]!);
    await first.socket.break();
    expect([app.get(Strict).hasRequests, healthOf(app, 'readiness').status]).toEqual([false, 'DOWN']);
    await advance(1000);
    const { socket } = await accept();
    const [again] = await written();
    expect([again![0], idOfPublish(again!)]).toEqual([0x3a, id]);
    await socket.feed(answer(PUBACK, id));
    await sent;
    await advance(0);
    expect([app.get(Strict).hasRequests, healthOf(app, 'readiness').status]).toEqual([true, 'UP']);
  });

  it.each([true, false])(
    'MQTT-8 goes on with a send of QoS 2 only if its session is resumed: %s',
    async (isResumed) => {
      const advance = stopClock();
      const { app } = await start([Out], channels({ 'outgoing.out': { qos: 2, ...LASTING } }));
      const first = await accept();
      const sent = app.get(Out).send('x');
      const [packet] = await written();
      const id = idOfPublish(packet!);
      await first.socket.feed(answer(PUBREC, id));
      await first.socket.break();
      await advance(1000);
      const { socket } = await accept({ isResumed });
      expect([...(await socket.sent())]).toEqual(isResumed ? answer(PUBREL, id) : [0x3c, ...packet!.subarray(1)]);
      if (!isResumed) await socket.feed(answer(PUBREC, id));
      await socket.feed(answer(PUBCOMP, id));
      await sent;
    },
  );

  it.each([
    { topic: 'a/#' },
    { topic: '' },
    { topic: 'a\0' },
    { topic: 7 },
    { qos: 3 },
    { qos: '1' },
    { retain: 'no' },
  ])('nacks a message with the metadata %j, and sends nothing', async (metadata) => {
    const { app } = await start([Out], channels({ 'outgoing.out': {} }));
    await accept();
    const sent = app.get(Out).send(createMessage('x').withMetadata(OutgoingMqttMetadata, metadata as never));
    expect(await outcomes([sent])).toEqual(['TENON_MESSAGING_BAD_OPTION']);
    expect(await written()).toEqual([]);
  });
});

describe('wiring', () => {
  it.each([
    [{ host: undefined }, 'host: It must be set'],
    [{ host: 'mqtt://broker.invalid' }, 'host: It must be a name or an address alone'],
    [{ host: 'broker.invalid:1883' }, 'host: It must be a name or an address alone'],
    [{ password: 'secret' }, 'username: It must be set'],
    [{ qos: 3 }, 'qos: '],
    [{ qos: -1 }, 'qos: '],
    [{ topic: 'a/+' }, 'topic: A topic to send to'],
    [{ topic: '#' }, 'topic: A topic to send to'],
    [{ 'reconnect-interval-seconds': 0 }, 'reconnect-interval-seconds: '],
    [{ 'auto-clean-session': false, 'auto-generated-client-id': false }, 'client-id: It must be set'],
    [{ ssl: true, 'ssl.keystore.type': 'JKS' }, 'ssl.keystore.type: Only Java reads JKS. Convert it'],
    [{ ssl: true, 'ssl.truststore.type': 'jks' }, 'ssl.truststore.type: Only Java reads JKS. Convert it'],
    [
      { ssl: true, 'ssl.truststore.location': 'missing.p12' },
      'ssl.truststore.location: It does not load as pkcs12 (ENOENT',
    ],
    [{ ssl: true, 'ssl.truststore.location': import.meta.filename }, 'ssl.truststore.location: It does not load'],
    [{ 'will-flag': true }, 'will-topic: It must be set'],
    [{ 'will-flag': true, 'will-topic': 'a/#' }, 'will-topic: A topic to send to'],
  ])('MQTT-1 MQTT-2 MQTT-9 MQTT-10 refuses %j', async (attributes, problem) => {
    const problems = await problemsOf([Out], channels({ 'outgoing.out': attributes }));
    expect(problems).toEqual([expect.stringContaining(`mp.messaging.outgoing.out.${problem}`)]);
    expect(sockets).toEqual([]);
  });

  it.each(['a+', 'a/+b', 'a#', '#/a', 'a/#/', '++', '$share/group', '$share//a'])(
    'MQTT-2 refuses the filter %s',
    async (topic) => {
      const problems = await problemsOf([consumer('in', never)], channels({ 'incoming.in': { topic } }));
      expect(problems).toEqual([expect.stringContaining('mp.messaging.incoming.in.topic: ')]);
    },
  );

  it('MQTT-3 refuses one client id with two logins, and parts channels that have no id', async () => {
    const endpoints = [Out, consumer('in', never)];
    const both = (shared: object) =>
      channels({ 'incoming.in': { ...shared, username: 'a' }, 'outgoing.out': { ...shared, username: 'b' } });
    expect(await problemsOf(endpoints, both({ 'client-id': 'me' }))).toEqual([
      expect.stringContaining('"in" has this id'),
    ]);
    await start(endpoints, both({}));
    await quiet();
    expect(sockets).toHaveLength(2);
  });
});
