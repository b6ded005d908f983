import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import {
  type ChannelEndpoint,
  channelEmitter,
  consumer,
  createMessage,
  type Message,
  processor,
} from '@tenon/messaging';
import { IncomingMqttMetadata, OutgoingMqttMetadata } from '@tenon/messaging/mqtt';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { type Mosquitto, mosquittoFor } from 'test-support/mosquitto';
import { expect, it } from 'vitest';
import { channelsOf } from '../mqtt-jms-sockets.js';
import { gate } from '../support.js';
import { startChannels } from './channels.js';

type Channels = Record<string, object>;
const Out = channelEmitter<unknown>('out');
const LASTING = { 'client-id': 'me', 'auto-clean-session': false };
const numbers = (count: number) => Array.from({ length: count }, (_, index) => String(index));
const collect = (channel: string, seen: unknown[]) => consumer(channel, (text) => seen.push(text), { format: 'text' });

const begin = (broker: Mosquitto, endpoints: ChannelEndpoint[], channels: Channels) =>
  startChannels(endpoints, channelsOf({ ...broker.attributes, 'reconnect-interval-seconds': 0.05 })(channels).settings);

async function connected(broker: Mosquitto, endpoints: ChannelEndpoint[], channels: Channels) {
  const started = await begin(broker, endpoints, channels);
  await started.ready();
  return started;
}

/** Why the channel `out` does not connect. */
async function refusal(broker: Mosquitto, attributes: object) {
  const { logged, status, app } = await begin(broker, [Out], { 'outgoing.out': attributes });
  await expect.poll(() => logged).not.toEqual([]);
  expect([await status('liveness'), await status('readiness')]).toEqual(['UP', 'DOWN']);
  await app.stop();
  return (logged[0] as [{ err: Error }])[0].err.message;
}

it('MQTT-1 logs in, and says so when that is refused', async (test) => {
  const file = join(temporaryFolder(), 'passwords');
  execFileSync(requireProgram(test, 'mosquitto_passwd', 'mosquitto'), ['-c', '-b', file, 'user', 'sesame']);
  const broker = await mosquittoFor(test, { allow_anonymous: false, password_file: file });
  await connected(broker, [Out], { 'outgoing.out': { username: 'user', password: 'sesame' } });
  await expect.poll(broker.log).toContain("(p2, c1, k30, u'user')");
  expect(await refusal(broker, { username: 'user', password: 'wrong' })).toMatch(/Not authorized/);
});

it('MQTT-2 MQTT-3 shares one connection, on which each channel gets what its filter matches', async (test) => {
  const broker = await mosquittoFor(test);
  const filters = { plain: undefined, one: 'a/+', rest: 'a/#', twin: 'a/#', shared: '$share/group/b/+' };
  const seen = Object.fromEntries(Object.keys(filters).map((name) => [name, []]));
  const incoming = Object.entries(filters).map(([name, topic]) => [`incoming.${name}`, { topic }]);
  const endpoints = [Out, ...Object.entries(seen).map(([name, list]) => collect(name, list))];
  await connected(broker, endpoints, { ...Object.fromEntries(incoming), 'outgoing.out': {} });
  await connected(broker, [Out], { 'outgoing.out': {} });
  await expect.poll(() => new Set(broker.log().match(/ as tenon\w{18} \(p2, c1/g)).size).toBe(2);
  expect(broker.log().match(/New client/g)).toHaveLength(2);
  expect(broker.log()).toMatch(/tenon\w+ 0 plain/);

  for (const topic of ['a', 'a/b', 'a/b/c', 'a/', 'ab', 'b/c', 'plain']) await broker.publish(topic, topic, '-q', '1');
  const rest = ['a', 'a/b', 'a/b/c', 'a/'];
  await expect.poll(() => seen).toEqual({ plain: ['plain'], one: ['a/b', 'a/'], rest, twin: rest, shared: ['b/c'] });
});

it('MQTT-3 gives each client id a connection, and lets the broker choose an id', async (test) => {
  const broker = await mosquittoFor(test);
  await connected(broker, [Out, collect('a', []), collect('b', []), collect('c', [])], {
    'outgoing.out': LASTING,
    'incoming.a': LASTING,
    'incoming.b': { 'client-id': 'other' },
    'incoming.c': { 'auto-generated-client-id': false },
  });
  const clients = () => broker.log().match(/(?<= as )(auto|\w+ \(p2, c\d)/g);
  await expect.poll(() => clients()?.sort()).toEqual(['auto', 'me (p2, c0', 'other (p2, c1']);
});

it('MQTT-4 gives bytes with their topic, QoS and flags', async (test) => {
  const broker = await mosquittoFor(test);
  const seen: unknown[] = [];
  const note = (message: Message) => void seen.push([message.payload, message.metadata(IncomingMqttMetadata)]);
  const listen = () =>
    connected(broker, [consumer('in', note, { message: true })], {
      'incoming.in': { topic: 'a/+', qos: 2, ...LASTING },
    });
  const bytes = Buffer.from([0, 255, 10]);
  await broker.publish('a/kept', bytes, '-r', '-q', '0');
  const first = await listen();
  await broker.publish('a/new', 'x', '-q', '2');
  const fresh = { topic: 'a/new', qos: 2, retain: false, duplicate: false };
  await expect
    .poll(() => seen)
    .toEqual([
      [bytes, { topic: 'a/kept', qos: 0, retain: true, duplicate: false }],
      [Buffer.from('x'), fresh],
    ]);
  await first.app.stop();
  await listen();
  await expect.poll(() => seen).toContainEqual([Buffer.from('x'), { ...fresh, duplicate: true }]);
});

it.for([0, 1, 2])('MQTT-4 relays a burst of QoS %i through a full buffer, on one connection', async (qos, test) => {
  const broker = await mosquittoFor(test, { max_inflight_messages: 0 });
  const received = await broker.subscribe('out');
  await connected(broker, [processor('in', 'out', (bytes) => bytes)], {
    'incoming.in': { qos, 'buffer-size': 4 },
    'outgoing.out': { qos: qos || 1, 'max-inflight-queue': 2 },
  });
  await broker.publish('in', numbers(500), '-q', '1');
  await expect.poll(received).toEqual(numbers(500));
});

async function usedBytes() {
  setFlagsFromString('--expose-gc');
  // Buffers are freed a little after the collection that finds them.
  for (let round = 0; round < 3; round++) {
    runInNewContext('gc()');
    await new Promise(setImmediate);
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

it.for([0, 1])('MQTT-4 keeps its memory flat at QoS %i while the consumer stalls', async (qos, test) => {
  // Without this limit of the broker's, only the connector holds the messages back.
  const broker = await mosquittoFor(test, { max_inflight_messages: 0 });
  const channels = { 'incoming.in': { qos, 'client-id': 'reader' }, 'outgoing.out': { qos: 1, topic: 'in' } };
  const { open, opened } = gate();
  let received = 0;
  const { app } = await connected(broker, [Out, consumer('in', () => ++received && opened)], channels);
  const payload = Buffer.alloc(8000);
  const before = await usedBytes();
  await Promise.all(Array.from({ length: 2500 }, () => app.get(Out).sendWhenReady(payload)));
  await expect.poll(() => received).toBe(1);
  expect((await usedBytes()) - before).toBeLessThan(5_000_000);
  open();
  await expect.poll(() => received).toBe(2500);
});

it('MQTT-5 fails by default, and the other channels of a clean session go on', async (test) => {
  const broker = await mosquittoFor(test);
  const seen: string[] = [];
  const endpoints = [consumer('bad', () => Promise.reject(new Error('No'))), collect('good', seen)];
  const { status, channel } = await connected(broker, endpoints, {
    'incoming.bad': { qos: 1 },
    'incoming.good': { qos: 1 },
  });
  await broker.publish('bad', numbers(50), '-q', '1');
  await broker.publish('good', numbers(50), '-q', '1');
  await expect.poll(() => seen).toEqual(numbers(50));
  expect([await status('liveness'), channel('bad').counts]).toEqual(['DOWN', { passed: 1, acked: 0, nacked: 1 }]);
});

it('MQTT-5 leaves the messages of a failed channel in a lasting session', async (test) => {
  const broker = await mosquittoFor(test);
  const channels = { 'incoming.bad': { qos: 2, ...LASTING }, 'incoming.good': { qos: 1, ...LASTING } };
  const [good, bad] = [[], []];
  const first = await connected(
    broker,
    [consumer('bad', () => Promise.reject(new Error('No'))), collect('good', good)],
    channels,
  );
  await broker.publish('bad', numbers(3), '-q', '2');
  await broker.publish('good', numbers(50), '-q', '1');
  await expect.poll(() => good).toEqual(numbers(50));
  await first.app.stop();
  await connected(broker, [collect('bad', bad), collect('good', good)], channels);
  await broker.publish('good', '50', '-q', '1');
  await expect.poll(() => [bad, good]).toEqual([numbers(3), numbers(51)]);
});

it('MQTT-6 sends as its attributes and its outgoing metadata say, and never as the incoming', async (test) => {
  const broker = await mosquittoFor(test);
  const format = ['-V', '5', '--retain-as-published', '-F', '%t %q %r %x'];
  const received = await broker.subscribe('out/#', ...format);
  const { app } = await connected(broker, [Out, processor('in', 'relay', (bytes) => bytes)], {
    'outgoing.out': {},
    'incoming.in': { qos: 2 },
    'outgoing.relay': { topic: 'out/relay', qos: 1, retain: true },
  });
  await app.get(Out).send(new Uint8Array([0, 255]));
  await app
    .get(Out)
    .send(createMessage('a').withMetadata(OutgoingMqttMetadata, { topic: 'out/own', qos: 2, retain: true }));
  await expect.poll(received).toHaveLength(2);
  await broker.publish('in', 'b', '-q', '2');
  await expect.poll(received).toEqual(['out 0 0 00ff', 'out/own 2 1 61', 'out/relay 1 1 62']);
});

it('MQTT-7 takes 1 MiB, nacks more, and confirms and skips more that comes in', async (test) => {
  const broker = await mosquittoFor(test, { max_inflight_messages: 1 });
  const sizes: number[] = [];
  const { app, logged } = await connected(broker, [Out, consumer('in', (bytes: Buffer) => sizes.push(bytes.length))], {
    'incoming.in': { qos: 1 },
    'outgoing.out': { topic: 'in', qos: 1 },
  });
  for (const size of [1_048_577, 3_000_000]) await broker.publish('in', Buffer.alloc(size), '-q', '1');
  await app.get(Out).send(Buffer.alloc(2 ** 20));
  await expect.poll(() => sizes).toEqual([2 ** 20]);
  expect(logged).toMatchObject([1_048_577, 3_000_000].map((size) => [{ size }, expect.stringContaining('skipped')]));
  await expect(app.get(Out).send(`${'é'.repeat(2 ** 19)}x`)).rejects.toThrow(/1048577 bytes.*1048576/);
});

it('MQTT-8 subscribes again, and a relay outlives a broker that is killed before it confirms', async (test) => {
  const broker = await mosquittoFor(test);
  const { open, opened } = gate();
  const seen: unknown[] = [];
  const endpoints = [processor('in', 'out', (bytes) => seen.push(bytes) && opened.then(() => bytes))];
  const { status, channel, ready } = await connected(broker, endpoints, {
    'incoming.in': { qos: 1 },
    'outgoing.out': { qos: 1, retain: true },
  });
  await broker.publish('in', 'before', '-q', '1');
  await expect.poll(() => seen).toHaveLength(1);
  broker.freeze();
  open();
  await expect.poll(() => channel('out').counts.passed).toBe(1);
  await broker.stop('SIGKILL');
  await expect.poll(() => status('readiness')).toBe('DOWN');
  await broker.start();
  await ready();
  const received = await broker.subscribe('out');
  await broker.publish('in', 'after', '-q', '1');
  await expect.poll(received).toEqual(['before', 'after']);
  expect(await status('liveness')).toBe('UP');
});

it('MQTT-8 gives up a message for which the broker closes the connection, and sends the others', async (test) => {
  const broker = await mosquittoFor(test, { max_packet_size: 200 });
  const received = await broker.subscribe('out');
  const { app } = await connected(broker, [Out], { 'outgoing.out': { qos: 1 } });
  const sends = ['x'.repeat(300), 'a', 'b'].map((text) => app.get(Out).send(text));
  await expect(sends[0]).rejects.toThrow(/closes the connection whenever/);
  await Promise.all(sends.slice(1));
  await expect.poll(received).toEqual(['a', 'b']);
});

it('MQTT-9 loads stores of pem and pkcs12, and verifies certificate and name', async (test) => {
  const folder = temporaryFolder();
  const at = (name: string) => join(folder, name);
  const run = (program: string) => (line: string) =>
    execFileSync(program, line.split(' '), { cwd: folder, stdio: 'pipe' });
  const openssl = run(requireProgram(test, 'openssl', 'openssl'));
  const keytool = run(requireProgram(test, 'keytool', 'default-jdk-headless'));
  const signed = ' -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:broker.test';
  for (const [name, rest] of Object.entries({ ca: '', server: signed, client: signed })) {
    const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
    openssl(`req -x509 ${key} -days 2 -subj /CN=${name} -out ${name}.pem${rest}`);
  }
  openssl('pkcs12 -export -in client.pem -inkey client.key -passout pass:sesame -out client.p12');
  openssl('pkcs12 -export -nokeys -in ca.pem -passout pass:sesame -out openssl.p12');
  openssl('pkcs12 -export -nokeys -in ca.pem -certpbe NONE -passout pass: -out open.p12');
  openssl('pkcs12 -export -nokeys -in ca.pem -certpbe PBE-SHA1-3DES -passout pass:sesame -out old.p12');
  keytool('-importcert -noprompt -file ca.pem -keystore java.p12 -storepass sesame');
  writeFileSync(at('cut.p12'), readFileSync(at('java.p12')).subarray(0, 200));
  const files = { cafile: at('ca.pem'), certfile: at('server.pem'), keyfile: at('server.key') };
  const broker = await mosquittoFor(test, { ...files, require_certificate: true });
  const store = (kind: string, file: string, password?: string) => ({
    [`ssl.${kind}.type`]: file.endsWith('.pem') ? 'pem' : undefined,
    [`ssl.${kind}.location`]: at(file),
    [`ssl.${kind}.password`]: password,
  });
  const key = { ssl: true, ...store('keystore', 'client.p12', 'sesame') };
  const named = { ...key, 'server-name': 'broker.test' };
  const trust = store('truststore', 'ca.pem');

  for (const attributes of [
    { ...named, ...trust, ...store('keystore', 'client.pem', at('client.key')) },
    { ...named, ...store('truststore', 'java.p12', 'sesame') },
    { ...named, ...store('truststore', 'openssl.p12', 'sesame') },
    { ...named, ...store('truststore', 'open.p12') },
    { ...key, 'trust-all': true },
  ]) {
    const { app } = await connected(broker, [Out], { 'outgoing.out': { ...attributes, qos: 1 } });
    await app.get(Out).send('hello');
    await app.stop();
  }
  expect(await refusal(broker, named)).toMatch(/self-signed|unable to verify/);
  expect(await refusal(broker, { ...key, ...trust })).toMatch(/does not match/);
  expect(await refusal(broker, { ...key, ...trust, 'server-name': 'other.test' })).toMatch(/does not match/);
  expect(await refusal(broker, { ...named, ...trust, 'ssl.keystore.location': undefined })).toMatch(
    /certificate required|ECONNRESET|EPIPE/,
  );

  for (const [attributes, problem] of [
    [store('keystore', 'client.p12', 'wrong'), /keystore.location.*mac verify failure/],
    [store('keystore', 'client.pem'), /path of the key file/],
    [store('keystore', 'client.pem', 'sesame'), /ENOENT for the key file/],
    [store('truststore', 'java.p12', 'wrong'), /truststore.location.*does not load/],
    [store('truststore', 'old.p12', 'sesame'), /outdated/],
    [store('truststore', 'cut.p12', 'sesame'), /not in that format/],
    [{ ...trust, 'ssl.truststore.location': at('ca.key') }, /does not load as pem/],
  ] as const) {
    await expect(begin(broker, [Out], { 'outgoing.out': { ssl: true, ...attributes } })).rejects.toThrow(problem);
  }
});

it('MQTT-10 leaves a will, which a clean stop does not trigger', async (test) => {
  const broker = await mosquittoFor(test);
  const received = await broker.subscribe('wills/#', '-V', '5', '--retain-as-published', '-F', '%t %q %r %p');
  const leaving = (name: string, more: object = {}) => {
    const will = { 'will-flag': true, 'will-topic': `wills/${name}`, 'will-payload': 'gone' };
    return connected(broker, [Out], {
      'outgoing.out': { 'client-id': name, ...will, 'reconnect-attempts': 0, ...more },
    });
  };
  await (await leaving('stopped')).app.stop();
  await leaving('unset', { 'will-flag': undefined });
  await leaving('plain');
  await leaving('kept', { 'will-qos': 1, 'will-retain': true });
  // A client of the same id makes the broker cut the connection.
  for (const id of ['unset', 'plain', 'kept']) await broker.publish('other', 'x', '-i', id, '-q', '1');
  await expect.poll(received).toEqual(['wills/plain 0 0 gone', 'wills/kept 1 1 gone']);
});
