import { config } from '@tenon/config';
import { createApp } from '@tenon/core';
import { consumer, messaging } from '@tenon/messaging';
import { kafka } from '@tenon/messaging/kafka';
import { expect, it, onTestFinished } from 'vitest';

const never = () => new Promise(() => {});

/** Starts a Kafka channel from variables alone, on a driver that connects nowhere. */
async function startWith(variables: Record<string, string>) {
  const warnings: unknown[] = [];
  const groups: unknown[] = [];
  class Kafka {
    admin() {}
    consumer = (group: unknown) => groups.push(group) && { events: {}, on() {}, connect: never };
  }
  const app = createApp({
    modules: [
      config({
        env: { MP_MESSAGING_INCOMING_NEW_ORDERS_CONNECTOR: 'kafka', KAFKA_GROUP_ID: 'g', ...variables },
        argv: [],
      }),
      messaging({
        endpoints: [consumer('new-orders', () => {})],
        connectors: [kafka({ driver: { Kafka, Partitioners: {}, logLevel: {} } })],
      }),
    ],
    logger: {
      debug() {},
      info() {},
      warn: (_fields: unknown, message?: string) => void warnings.push(message),
      error() {},
    },
  });
  onTestFinished(() => app.stop());
  await app.start();
  return { warnings, groups };
}

it("MSG-35 KFK-12 reads variables by the attributes that they reach, and passes over Kubernetes' service links", async () => {
  const { warnings, groups } = await startWith({
    MP_MESSAGING_INCOMING_NEW_ORDERS_FAILURE_STRATEGY: 'ignore',
    MP_MESSAGING_CONNECTOR_SMALLRYE_KAFKA_WAITFORWRITECOMPLETION: 'true',
    MP_MESSAGING_EMITTER_DEFAULT_BUFFER_SIZE: '5',
    KAFKA_RETRY_MAX_WAIT: '5',
    KAFKA_PORT: 'tcp://broker.invalid:9092',
    KAFKA_PORT_9092_TCP_ADDR: 'broker.invalid',
    KAFKA_HEADLESS_SERVICE_HOST: 'broker.invalid',
  });
  expect(warnings).toEqual([]);
  await expect.poll(() => groups).toMatchObject([{ groupId: 'g' }]);
});

it('MSG-35 KFK-12 warns of misspelt variables, and of a kafka key whose expression refers to itself', async () => {
  const { warnings } = await startWith({
    MP_MESSAGING_INCOMING_NEW_ORDERS_FAILURE_STRATGY: 'ignore',
    KAFKA_AUTO_OFSET_RESET: 'earliest',
    KAFKA_CLIENT_ID: `\${kafka.client.id}`,
  });
  expect(warnings).toEqual([
    expect.stringMatching(/cannot be read.*kafka.client.id/),
    expect.stringContaining('Did you mean "kafka.auto.offset.reset"?'),
    expect.stringContaining('Did you mean "failure-strategy"?'),
  ]);
});
