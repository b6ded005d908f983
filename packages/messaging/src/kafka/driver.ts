import { untilAborted } from '@tenon/core/support';
import { checkVersion, missingDriver } from '../connectors/driver.js';
import type { ConnectorChannel } from '../connectors/types.js';
import { badOption, textOf } from '../errors.js';
import type { Client, Driver } from './client.js';
import { type ClientSettings, readCluster } from './cluster.js';
import { type ConfluentModule, confluentDriver } from './confluent.js';
import { type KafkaJsModule, kafkaJsDriver } from './kafkajs.js';
import type { KafkaOptions } from './options.js';

const CONFLUENT = '@confluentinc/kafka-javascript';
const VERSIONS = {
  // Before 1.7 it gives no statistics, which only group.protocol=consumer needs.
  [CONFLUENT]: { oldest: '1.7.0', newest: '1' },
  // Before 2.1 it cannot pause from within a batch, and before 2.0 it places keys otherwise than Java.
  kafkajs: { oldest: '2.1.0', newest: '2', refusesOlder: true },
};

export async function driverOf(
  channel: ConnectorChannel,
  client: ClientSettings,
  { driver, driverOptions = {} }: KafkaOptions,
): Promise<Driver> {
  const cluster = readCluster(channel, client);
  const loaded: { default?: object } = driver ?? (await channel.shared('driver', () => load(channel)));
  // Both are CommonJS, and Node finds only some of their exports by name.
  const module = Object(loaded.default ?? loaded);
  const name = 'KafkaJS' in module ? CONFLUENT : 'kafkajs';
  // A module that is given may come from anywhere, so its version is unknown.
  if (!driver) checkVersion(channel, name, VERSIONS[name]);
  if ('KafkaJS' in module) return confluentDriver(module as ConfluentModule, cluster, driverOptions, channel.logger);
  if ('Partitioners' in module) return kafkaJsDriver(module as KafkaJsModule, cluster, driverOptions, channel.logger);
  throw badOption('"driver" must be the module @confluentinc/kafka-javascript or kafkajs.');
}

function load({ logger }: ConnectorChannel): Promise<object> {
  const missing = missingDriver(CONFLUENT, 'kafkajs');
  return import('@confluentinc/kafka-javascript').catch(async (first) => {
    const isAbsent = Object(first).code === 'ERR_MODULE_NOT_FOUND';
    // A client that lacks its binary says that a module is not found, which would pass for not being installed.
    const fault = new Error(textOf(first), { cause: first });
    const module = await import('kafkajs').catch((second) => missing(isAbsent ? second : fault));
    if (!isAbsent) logger.info(`Using kafkajs, since Confluent's client did not load: ${fault.message.split('\n')[0]}`);
    return module;
  });
}

/** Leaves nothing open if it rejects. */
export async function started<C extends Client>(client: C, signal: AbortSignal): Promise<C> {
  try {
    await untilAborted(client.start(), signal);
    return client;
  } catch (error) {
    await client.close();
    throw error;
  }
}
