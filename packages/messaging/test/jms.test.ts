import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { channelEmitter, consumer, createMessage, processor } from '../src/index.js';
import { jms, OutgoingJmsMetadata } from '../src/jms.js';
import { channelsOf, fakeConnect, sockets, stopClock } from './mqtt-jms-sockets.js';
import { healthOf, never, outcomes, problemsOf, quiet, start } from './support.js';

vi.mock('node:net', async (real) => ({
  ...(await real<object>()),
  connect: (options: object) => fakeConnect(options, false),
}));
vi.mock('node:tls', async (real) => ({
  ...(await real<object>()),
  connect: (options: object) => fakeConnect(options, true),
}));
beforeEach(() => void sockets.splice(0));

const channels = channelsOf({ connector: 'smallrye-jms' });
const Out = channelEmitter<unknown>('out');

/** The frames that the newest socket has written since the last call. */
async function written() {
  const frames = (await sockets.at(-1)!.sent()).toString().split('\0').slice(0, -1);
  return frames.map((frame): Record<string, string> => {
    const [head, body] = frame.trimStart().split('\n\n');
    const [command, ...lines] = head!.split('\n');
    return { command, body, ...Object.fromEntries(lines.map((line) => line.split(/:(.*)/))) };
  });
}

/** Accepts the newest socket, and answers its subscription. */
async function accept(server = 'ActiveMQ/5') {
  await quiet();
  const [connect] = await written();
  const socket = sockets.at(-1)!;
  await socket.feed(`CONNECTED\nversion:1.2\nserver:${server}\nheart-beat:10000,30000\n\n\0`);
  const [subscribe] = await written();
  if (subscribe) await socket.feed(`RECEIPT\nreceipt-id:${subscribe.receipt}\n\n\0`);
  const deliver = (headers: string, body: string | Buffer) =>
    socket.feed(
      Buffer.concat(
        [`MESSAGE\nsubscription:${subscribe!.id}\nack:7\n${headers}\n`, body, '\0'].map((part) => Buffer.from(part)),
      ),
    );
  return { socket, connect, subscribe, deliver };
}

describe('connecting', () => {
  it('JMS-1 speaks STOMP 1.2 to localhost:61613, or to a factory', async () => {
    await start([Out], channels({ 'outgoing.out': {} }));
    const plain = await accept();
    expect(plain.socket.options).toEqual({ host: 'localhost', port: 61613, isSecure: false });
    expect(plain.connect).toEqual({
      command: 'CONNECT',
      'accept-version': '1.2',
      host: 'localhost',
      'heart-beat': '30000,10000',
      body: '',
    });

    await start(
      [Out],
      channels({ 'outgoing.out': { 'use-ssl': true, username: 'u', password: 'p', 'client-id': 'c' } }),
    );
    const secure = await accept();
    expect(secure.socket.options).toEqual({ host: 'localhost', servername: 'localhost', port: 61613, isSecure: true });
    expect(secure.connect).toMatchObject({ login: 'u', passcode: 'p', 'client-id': 'c' });

    const connectors = [
      jms({ connectionFactories: { far: { host: 'far.invalid', username: 'f', password: 'hush' } } }),
    ];
    const attributes = { 'connection-factory-name': 'far', host: 'near.invalid', port: 1, 'client-id': 'c' };
    const { app } = await start([Out], { connectors, ...channels({ 'outgoing.out': attributes }) });
    const named = await accept();
    expect(named.socket.options).toMatchObject({ host: 'far.invalid', port: 61613 });
    expect(named.connect).toMatchObject({ login: 'f', passcode: 'hush', 'client-id': 'c' });
    await named.socket.feed('ERROR\nmessage:hush is wrong\n\n\0');
    expect(healthOf(app, 'readiness').data.out).toMatch(/\*\*\* is wrong/);
  });

  it('JMS-1 writes destinations and subscriptions in the way of Artemis when that answers', async () => {
    const durable = { 'destination-type': 'topic', durable: true, 'no-local': true, 'client-id': 'c' };
    const settings = channels({ 'incoming.in': durable, 'outgoing.out': { 'client-id': 'c' } });
    const { app } = await start([Out, consumer('in', never)], settings);
    expect((await accept('ActiveMQ-Artemis/2')).subscribe).toMatchObject({
      destination: 'in',
      'subscription-type': 'MULTICAST',
      'durable-subscription-name': 'in',
      'no-local': 'true',
    });
    app.get(Out).send('x');
    expect(await written()).toMatchObject([{ destination: 'out', 'destination-type': 'ANYCAST' }]);
  });

  it.each([
    [0.5, {}, [1000, 2000, 4000]],
    [0, {}, [500, 1000, 2000]],
    [1, {}, [1500, 3000, 6000]],
    [0, { 'retry.max-retries': 5, 'retry.jitter': 0 }, [1000, 2000, 4000, 8000, 10_000]],
    [0.5, { 'retry.initial-delay': 'PT0.1S', 'retry.max-delay': 'PT0.3S' }, [100, 200, 300]],
    [0.5, { retry: false }, []],
  ])(
    'JMS-10 with a chance of %d and %j waits %j, counted anew after a success, and fails',
    async (chance, attributes, delays) => {
      const advance = stopClock();
      const random = vi.spyOn(Math, 'random').mockReturnValue(chance);
      onTestFinished(() => random.mockRestore());
      const { app } = await start([Out], channels({ 'outgoing.out': attributes }));
      await quiet();
      for (const succeedsAtLast of [true, false]) {
        for (const delay of delays) {
          const { length } = sockets;
          await sockets.at(-1)!.break();
          await advance(delay - 1);
          expect([sockets.length, healthOf(app, 'liveness').status]).toEqual([length, 'UP']);
          await advance(1);
          expect(sockets).toHaveLength(length + 1);
        }
        if (succeedsAtLast) await accept();
      }
      await sockets.at(-1)!.break();
      expect(healthOf(app, 'liveness').data.out).toMatch(/KO.*The line is dead/);
      await app.stop();
      expect(vi.getTimerCount()).toBe(0);
    },
  );

  it('sends heartbeats, and leaves a broker that is silent', async () => {
    const advance = stopClock();
    const { app } = await start([Out], channels({ 'outgoing.out': { 'retry.jitter': 0 } }));
    const { socket } = await accept();
    await advance(30_000);
    expect(`${await socket.sent()}`).toBe('\n\n\n');
    await socket.feed('\n');
    await advance(39_999);
    expect(healthOf(app, 'readiness').status).toBe('UP');
    await advance(1);
    expect(healthOf(app, 'readiness').data.out).toMatch(/no heartbeat/);
    await advance(1000);
    await advance(30_000);
    expect(healthOf(app, 'readiness').data.out).toMatch(/No STOMP broker answered within 30000 ms/);
  });

  it('fails on a frame that is too large, without holding it', async () => {
    const { app } = await start([consumer('in', never)], channels({ 'incoming.in': { 'max-frame-size': '1KiB' } }));
    await (await accept()).socket.feed(`MESSAGE\n\n${'x'.repeat(70_000)}`);
    expect(healthOf(app, 'liveness').data.in).toMatch(/Raise "max-frame-size"/);
  });
});

describe('messages', () => {
  it.each(['AUTO_ACKNOWLEDGE', 'CLIENT_ACKNOWLEDGE', 'DUPS_OK_ACKNOWLEDGE', undefined])(
    'JMS-7 acknowledges under the mode %s only when the message is, and awaits receipts',
    async (mode) => {
      const settings = channels({ 'incoming.in': { 'session-mode': mode }, 'outgoing.out': {} });
      await start([processor('in', 'out', (text) => text)], settings);
      const { socket, subscribe, deliver } = await accept();
      expect(subscribe).toMatchObject({ destination: '/queue/in', ack: 'client-individual' });
      await deliver('', 'x');
      const frames = await written();
      expect(frames).toMatchObject([{ command: 'SEND', destination: '/queue/out', body: 'x' }]);
      await socket.feed(`RECEIPT\nreceipt-id:${frames[0]!.receipt}\n\n\0`);
      expect(await written()).toMatchObject([{ command: 'ACK', id: '7' }]);
    },
  );

  it.each(['fail', 'dead-letter-queue'])(
    'JMS-7 JMS-8 nacks a send whose connection fails, and under %s leaves its input to the broker',
    async (strategy) => {
      const settings = channels({ 'incoming.in': { 'failure-strategy': strategy }, 'outgoing.out': {} });
      const { app, channel } = await start([processor('in', 'out', (text) => text)], settings);
      const { socket, deliver } = await accept();
      await deliver('persistent:true\n', 'x');
      await deliver('persistent:true\n', 'y');
      await socket.break();
      expect(channel('out').counts).toEqual({ passed: 2, acked: 0, nacked: 2 });
      expect(healthOf(app, 'liveness').status).toBe('UP');
    },
  );

  it.each([
    ['_classname:java.lang.Integer\n', '1.5'],
    ['_classname:java.lang.Long\n', '0x10'],
    ['type:java.lang.Double\n', 'many'],
    ['type:java.lang.Boolean\n', 'yes'],
    ['_classname:com.example.Order\n', '{'],
    ['', Buffer.from([0xff])],
    ['content-length:4\n', Buffer.from([0xac, 0xed, 0, 5])],
  ])('JMS-4 nacks %j with the body %s', async (headers, body) => {
    const seen: unknown[] = [];
    const settings = channels({ 'incoming.in': { 'failure-strategy': 'ignore' } });
    const { logged } = await start([consumer('in', (payload) => seen.push(payload))], settings);
    const { deliver } = await accept();
    await deliver(headers, body);
    await deliver('', 'next');
    expect(seen).toEqual(['next']);
    expect(logged).toMatchObject([{ err: { code: 'TENON_MESSAGING_BAD_PAYLOAD' } }]);
  });

  it.each([
    { destination: 'orders' },
    { destination: { name: 'a,/topic/b', type: 'queue' } },
    { replyTo: { name: '', type: 'queue' } },
    { priority: 10 },
    { ttl: -1 },
    { deliveryDelay: 0.5 },
    { deliveryMode: 'sometimes' },
    { correlationId: 7 },
    { correlationId: 'a\0' },
    { properties: { destination: '/queue/other' } },
    { properties: { 'a\nb': 'c' } },
    { properties: { 'a:b': 'c' } },
    { properties: { a: {} } },
    { properties: { a: ':'.repeat(6000) } },
  ])('nacks a message with bad metadata (%#), and sends nothing', async (metadata) => {
    const { app } = await start([Out], channels({ 'outgoing.out': {} }));
    await accept();
    const sent = app.get(Out).send(createMessage('x').withMetadata(OutgoingJmsMetadata, metadata as never));
    expect(await outcomes([sent])).toEqual(['TENON_MESSAGING_BAD_OPTION']);
    expect(await written()).toEqual([]);
  });

  it('JMS-5 nacks what STOMP or Java cannot carry', async () => {
    const { app } = await start([Out], channels({ 'outgoing.out': { 'max-frame-size': 500 } }));
    await accept();
    const sends = ['a\0b', 2n ** 63n, 'x'.repeat(500)].map((payload) => app.get(Out).send(payload));
    expect(await outcomes(sends)).toEqual(Array(3).fill('TENON_MESSAGING_BAD_PAYLOAD'));
    expect(await written()).toEqual([]);
  });
});

describe('wiring', () => {
  it.each([
    [{ 'connection-factory-name': 'other' }, 'connection-factory-name: There is no such factory'],
    [{ host: 'tcp://broker.invalid' }, 'host: It must be a name'],
    [{ username: 'a\nb' }, 'username: It must not hold a line break'],
    [{ 'destination-type': 'temporary' }, 'destination-type: '],
    [{ destination: '/queue/in' }, 'destination: A destination has a bare name'],
    [{ durable: true, 'client-id': 'c' }, 'durable: It needs "destination-type" to be topic'],
    [{ durable: true, 'destination-type': 'topic' }, 'client-id: It must be set'],
    [{ 'session-mode': 'SESSION_TRANSACTED' }, 'session-mode: '],
    [{ 'retry.jitter': 2 }, 'retry.jitter: '],
    [
      { 'failure-strategy': 'dead-letter-queue', 'dead-letter-queue.destination': 'in' },
      'dead-letter-queue.destination: ',
    ],
  ])('JMS-1 JMS-2 JMS-3 JMS-7 refuses %j', async (attributes, problem) => {
    const problems = await problemsOf([consumer('in', never)], channels({ 'incoming.in': attributes }));
    expect(problems).toEqual([expect.stringContaining(`mp.messaging.incoming.in.${problem}`)]);
    expect(sockets).toEqual([]);
  });

  it('JMS-1 refuses one client id with two logins', async () => {
    const settings = channels({
      'incoming.in': { 'client-id': 'c' },
      'outgoing.out': { 'client-id': 'c', username: 'u' },
    });
    expect(await problemsOf([Out, consumer('in', never)], settings)).toEqual([
      expect.stringContaining('"in" has this id'),
    ]);
  });

  it('refuses options that it does not know', () => {
    expect(() => jms({ factories: {} } as never)).toThrow(/"factories" is not an option/);
    expect(() => jms({ connectionFactories: { a: {} as never } })).toThrow(/needs a "host"/);
    expect(() => jms({ connectionFactories: { a: { host: 'h', ssl: true } as never } })).toThrow(/has "ssl"/);
  });
});

it.each(['mqtt', 'jms'])(
  'JMS-2 MQTT-4 MQTT-6 lets a channel of %s neither broadcast nor merge unless told',
  async (connector) => {
    const endpoints = [Out, processor('in', 'out', never), consumer('in', never)];
    const both = (incoming: object, outgoing: object) =>
      channelsOf({ connector, host: 'broker.invalid' })({ 'incoming.in': incoming, 'outgoing.out': outgoing });
    const problems = await problemsOf(endpoints, both({}, {}));
    expect(problems.sort()).toEqual([expect.stringContaining('broadcast'), expect.stringContaining('merge')]);
    await start(endpoints, both({ broadcast: true }, { merge: true }));
  },
);
