import { type Attributes, namesIn, readerOf } from '../connectors/attributes.js';
import type { ConnectorChannel } from '../connectors/types.js';
import { KAFKA_CHANNEL, KAFKA_CLUSTER } from './attributes.js';
import { wideValuesOf } from './wide-keys.js';

type Mechanism = ReturnType<(typeof KAFKA_CLUSTER.rows)['sasl.mechanism']['type']>;

export interface ClientSettings {
  readonly clientId: string;
  readonly connectionTimeout: number;
  readonly requestTimeout: number;
}

export interface Cluster {
  /** Under the names that both drivers give them. */
  readonly common: ClientSettings & {
    readonly brokers: string[];
    readonly sasl?: { mechanism: Mechanism; username: string; password: string };
  };
  /** In PEM. */
  readonly tls?: { ca?: string; cert?: string; key?: string; passphrase?: string } | undefined;
}

export function readClientSettings({ name, attributes }: ConnectorChannel): ClientSettings {
  const read = readerOf(attributes, KAFKA_CHANNEL);
  return {
    clientId: read('client.id') ?? name,
    connectionTimeout: read('socket.connection.setup.timeout.ms'),
    requestTimeout: read('request.timeout.ms'),
  };
}

export function readCluster({ attributes: own, settings }: ConnectorChannel, client: ClientSettings): Cluster {
  const attributes = own.withDefaults(wideValuesOf(settings, namesIn(KAFKA_CLUSTER)));
  const read = readerOf(attributes, KAFKA_CLUSTER);
  const protocol = read('security.protocol');
  const unused = (key: string, need: string): void => {
    if (attributes.get(key) === undefined || protocol.includes(need)) return;
    attributes.refuse(key, `It has no effect unless security.protocol has ${need} in it.`);
  };
  for (const key of ['sasl.username', 'sasl.jaas.config']) unused(key, 'SASL');
  for (const key of ['ssl.truststore.location', 'ssl.keystore.location']) unused(key, 'SSL');
  return {
    common: {
      brokers: read('bootstrap.servers'),
      ...client,
      ...(protocol.startsWith('SASL') && { sasl: readSasl(attributes) }),
    },
    tls: protocol.endsWith('SSL') ? readTls(attributes) : undefined,
  };
}

function readSasl(attributes: Attributes): Cluster['common']['sasl'] {
  const jaas = attributes.secret('sasl.jaas.config') ?? '';
  const field = (name: string): string | undefined => {
    const quoted = new RegExp(`\\b${name}\\s*=\\s*(["'])((?:\\\\.|(?!\\1)[^\\\\])*)\\1`).exec(jaas);
    return quoted?.[2]?.replace(/\\(.)/g, '$1');
  };
  const login = attributes.withDefaults({ 'sasl.username': field('username'), 'sasl.password': field('password') });
  login.secret('sasl.password');
  return {
    mechanism: readerOf(attributes, KAFKA_CLUSTER)('sasl.mechanism'),
    username: login.require('sasl.username'),
    password: login.require('sasl.password'),
  };
}

function readTls(attributes: Attributes): Cluster['tls'] {
  const read = readerOf(attributes, KAFKA_CLUSTER);
  const [trusted, own] = [read('ssl.truststore.location'), read('ssl.keystore.location')];
  return { ca: trusted?.[0], cert: own?.[0], key: own?.[1], passphrase: attributes.secret('ssl.key.password') };
}
