import { readFileSync } from 'node:fs';
import { LONGEST_TIMER_MS } from '@tenon/core/support';
import type { Attributes } from '../connectors/attributes.js';
import type { ConnectorChannel } from '../connectors/types.js';
import { refuseValue } from '../errors.js';

const PROTOCOLS = ['PLAINTEXT', 'SSL', 'SASL_PLAINTEXT', 'SASL_SSL'] as const;
const MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;

/** These fall back to `kafka.<attribute>`. */
const CLUSTER_WIDE = [
  'bootstrap.servers',
  'security.protocol',
  'sasl.mechanism',
  'sasl.jaas.config',
  'sasl.username',
  'sasl.password',
  'ssl.truststore.location',
  'ssl.keystore.location',
  'ssl.key.password',
];

export interface Cluster {
  /** Under the names that both drivers give them. */
  readonly common: {
    readonly brokers: string[];
    readonly clientId: string;
    readonly connectionTimeout: number;
    readonly requestTimeout: number;
    readonly sasl?: { mechanism: (typeof MECHANISMS)[number]; username: string; password: string };
  };
  /** In PEM. */
  readonly tls?: { ca?: string; cert?: string; key?: string; passphrase?: string } | undefined;
}

export const milliseconds = (attributes: Attributes, name: string, fallback: number, min = 1): number =>
  attributes.int(name, fallback, { min, max: LONGEST_TIMER_MS });

export const listOf = (text: string): string[] => text.split(',').flatMap((item) => item.trim() || []);

export function readCluster({ name, attributes: own, settings }: ConnectorChannel): Cluster {
  const attributes = own.withDefaults(
    Object.fromEntries(CLUSTER_WIDE.map((key) => [key, settings.get(`kafka.${key}`)])),
  );
  const protocol = attributes.oneOf('security.protocol', PROTOCOLS, 'PLAINTEXT');
  const unused = (key: string, need: string): void => {
    if (attributes.get(key) === undefined || protocol.includes(need)) return;
    attributes.refuse(key, `It has no effect unless security.protocol has ${need} in it.`);
  };
  for (const key of ['sasl.username', 'sasl.jaas.config']) unused(key, 'SASL');
  for (const key of ['ssl.truststore.location', 'ssl.keystore.location']) unused(key, 'SSL');
  return {
    common: {
      brokers: attributes.get('bootstrap.servers', serversOf, ['localhost:9092']),
      clientId: attributes.get('client.id') ?? name,
      connectionTimeout: milliseconds(attributes, 'socket.connection.setup.timeout.ms', 10_000),
      requestTimeout: milliseconds(attributes, 'request.timeout.ms', 30_000),
      ...(protocol.startsWith('SASL') && { sasl: readSasl(attributes) }),
    },
    tls: protocol.endsWith('SSL') ? readTls(attributes) : undefined,
  };
}

function serversOf(text: string): string[] {
  // Java's clients pass over a listener's name, as in PLAINTEXT://kafka:9092.
  const servers = listOf(text).map((server) => server.replace(/^\w+:\/\//, ''));
  const isAddress = (server: string): boolean => {
    const port = Number(/^[\w.-]+:(\d+)$/.exec(server)?.[1]);
    return port > 0 && port < 65_536;
  };
  return servers.length > 0 && servers.every(isAddress)
    ? servers
    : refuseValue('Write host:port, with commas between several.');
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
    mechanism: attributes.oneOf('sasl.mechanism', MECHANISMS, 'plain'),
    username: login.require('sasl.username'),
    password: login.require('sasl.password'),
  };
}

function readTls(attributes: Attributes): Cluster['tls'] {
  const trusted = attributes.get('ssl.truststore.location', (path) => pemOf(path, ['CERTIFICATE']));
  const own = attributes.get('ssl.keystore.location', (path) => pemOf(path, ['CERTIFICATE', 'PRIVATE KEY']));
  return { ca: trusted?.[0], cert: own?.[0], key: own?.[1], passphrase: attributes.secret('ssl.key.password') };
}

/** The blocks of each kind. */
function pemOf(path: string, kinds: string[]): string[] {
  const text = readFileSync(path, 'latin1');
  return kinds.map((kind) => {
    const blocks = text.match(new RegExp(`-----BEGIN [A-Z ]*${kind}-----.*?-----END [A-Z ]*${kind}-----`, 'gs'));
    return blocks?.join('\n') ?? refuseValue(`The file has no ${kind} in PEM. Convert a JKS or PKCS #12 store to PEM.`);
  });
}
