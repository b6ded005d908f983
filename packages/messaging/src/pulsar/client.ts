import type * as Pulsar from 'pulsar-client';
import { type Attributes, readerOf } from '../connectors/attributes.js';
import { checkVersion, missingDriver } from '../connectors/driver.js';
import type { ConnectorChannel } from '../connectors/types.js';
import { badOption } from '../errors.js';
import { PULSAR_CHANNEL } from './attributes.js';
import type { PulsarOptions } from './options.js';

type Driver = Pick<typeof Pulsar, 'Client' | 'AuthenticationToken' | 'AuthenticationTls'>;

/** Before 1.15 it takes no router of messages, without which keys would reach the wrong partitions. */
const VERSIONS = { oldest: '1.15.0', newest: '1', refusesOlder: true };
const ADDRESS = String.raw`[\w.-]+(:\d{1,5})?`;
const SERVICE_URL = new RegExp(String.raw`^(pulsar|pulsar\+ssl|https?)://${ADDRESS}(,${ADDRESS})*/?$`);

/** Gives what makes a client. Each attempt has its own, since closing it is the only way to cancel the attempt. */
export async function readClient(
  channel: ConnectorChannel,
  attributes: Attributes,
  options: PulsarOptions,
): Promise<() => Pulsar.Client> {
  const read = readerOf(attributes, PULSAR_CHANNEL);
  const serviceUrl = read('serviceUrl');
  if (!SERVICE_URL.test(serviceUrl)) {
    attributes.refuse('serviceUrl', 'Write pulsar://host:port or pulsar+ssl://host:port, with commas between hosts.');
  }
  const config: Pulsar.ClientConfig = {
    serviceUrl,
    operationTimeoutSeconds: Math.ceil(read('operationTimeoutMs') / 1000),
    connectionTimeoutMs: read('connectionTimeoutMs'),
    listenerName: read('listenerName'),
    tlsTrustCertsFilePath: read('tlsTrustCertsFilePath'),
    tlsAllowInsecureConnection: read('tlsAllowInsecureConnection'),
    tlsValidateHostname: read('tlsHostnameVerificationEnable'),
  };
  const authenticate = readAuthentication(attributes);

  const loaded: { default?: object } =
    options.driver ?? (await import('pulsar-client').catch(missingDriver('pulsar-client')));
  if (!options.driver) checkVersion(channel, 'pulsar-client', VERSIONS);
  const driver = (loaded.default ?? loaded) as Driver;
  if (typeof driver.Client !== 'function') throw badOption('"driver" must be the module pulsar-client.');
  return () => new driver.Client({ ...config, authentication: authenticate(driver), ...options.driverOptions });
}

function readAuthentication(attributes: Attributes): (driver: Driver) => Pulsar.ClientConfig['authentication'] {
  const read = readerOf(attributes, PULSAR_CHANNEL);
  const token = attributes.secret('token');
  const certificatePath = read('tlsCertificateFilePath');
  const privateKeyPath = read('tlsKeyFilePath');
  const [hasCertificate, hasKey] = ['tlsCertificateFilePath', 'tlsKeyFilePath'].map((name) => !!attributes.get(name));
  if (hasCertificate !== hasKey) attributes.require(hasKey ? 'tlsCertificateFilePath' : 'tlsKeyFilePath');
  if (token && hasCertificate) attributes.refuse('token', 'A client logs in by token or by certificate. Remove one.');
  if (read('authPluginClassName') !== undefined) {
    const fix = 'Set "token" or tlsCertificateFilePath, or give "authentication" in pulsar({ driverOptions }).';
    attributes.refuse('authPluginClassName', `It names a Java class. ${fix}`);
  }
  return ({ AuthenticationToken, AuthenticationTls }) => {
    if (token) return new AuthenticationToken({ token });
    return certificatePath && privateKeyPath ? new AuthenticationTls({ certificatePath, privateKeyPath }) : undefined;
  };
}
