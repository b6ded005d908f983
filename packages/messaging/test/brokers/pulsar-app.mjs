// An app on the real pulsar-client, which loads only into a process that has the newer libstdc++. Each line of its
// input is a list of [payload, key] to send. It nacks "bad" always and "flaky" once, and never settles "stuck".
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { channelEmitter, consumer, createMessage, createMessaging } from '@tenon/messaging';
import { OutgoingPulsarMetadata, pulsar } from '@tenon/messaging/pulsar';

const { SETTINGS, DRIVER } = process.env;
const say = (event) => console.log(JSON.stringify(event));
const Out = channelEmitter('out');
const tried = new Set();

function handle(message) {
  const text = message.payload;
  const fails = text.startsWith('bad') || (text === 'flaky' && !tried.has(text));
  tried.add(text);
  say({ got: text });
  if (text !== 'stuck') return fails ? message.nack(new Error('No')) : message.ack();
}

const bus = await createMessaging({
  endpoints: [SETTINGS.includes('outgoing') ? Out : consumer('in', handle, { format: 'text', message: true })],
  connectors: [pulsar({ driver: createRequire(import.meta.url)(DRIVER) })],
  settings: JSON.parse(SETTINGS),
  logger: { debug() {}, info() {}, warn() {}, error() {} },
});
const reporter = setInterval(() => say({ channel: bus.channels()[0] }), 100);

for await (const line of createInterface({ input: process.stdin })) {
  const messages = JSON.parse(line).map(([payload, key]) =>
    createMessage(payload).withMetadata(OutgoingPulsarMetadata, { key }),
  );
  const sends = messages.map(async (message) => bus.get(Out).send(message));
  say({ sent: (await Promise.allSettled(sends)).map(({ reason }) => reason?.message ?? 'ok') });
}
clearInterval(reporter);
await bus.close();
