import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type ConnectionOptions, createSecureContext, type SecureContextOptions } from 'node:tls';
import { type Attributes, readerOf } from '../connectors/attributes.js';
import { serverNameOf } from '../connectors/sockets.js';
import type { ConnectorChannel } from '../connectors/types.js';
import { textOf } from '../errors.js';
import { MQTT_CONNECTION, MQTT_TLS } from './attributes.js';
import { certificatesOf } from './pkcs12.js';

type Store = 'ssl.keystore' | 'ssl.truststore';
const STORES: readonly Store[] = ['ssl.keystore', 'ssl.truststore'];

/** It loads the stores, so that a wrong path or password is found at start. */
export function readTls({ attributes, logger }: ConnectorChannel): ConnectionOptions | undefined {
  const read = readerOf(attributes, MQTT_CONNECTION, MQTT_TLS);
  if (!read('ssl')) {
    const hasStore = STORES.some((store) => read(`${store}.location`));
    if (hasStore) logger.warn('The connection is not encrypted: its stores count only with ssl=true');
    return undefined;
  }
  const key = readStore(attributes, 'ssl.keystore', (file, isPem, password) => {
    if (isPem && !password) throw new Error('"ssl.keystore.password" must be the path of the key file');
    return isPem ? { cert: file, key: readFileSync(password) } : { pfx: file, passphrase: password };
  });
  const trust = readStore(attributes, 'ssl.truststore', (file, isPem, password) => {
    // Node passes over a `ca` that holds no certificate, so it is parsed here.
    return { ca: isPem ? new X509Certificate(file) && file : certificatesOf(file, password) };
  });
  const name = read('server-name') || read('host') || '';
  return {
    secureContext: createSecureContext({ ...key, ...trust }),
    rejectUnauthorized: !read('trust-all'),
    ...serverNameOf(name),
  };
}

function readStore(
  attributes: Attributes,
  store: Store,
  load: (file: Buffer, isPem: boolean, password: string) => SecureContextOptions,
): SecureContextOptions | undefined {
  const read = readerOf(attributes, MQTT_TLS);
  const location = read(`${store}.location`);
  if (attributes.get(`${store}.type`)?.trim().toLowerCase() === 'jks') {
    const command = 'keytool -importkeystore -srckeystore store.jks -destkeystore store.p12 -deststoretype pkcs12';
    return void attributes.refuse(`${store}.type`, `Only Java reads JKS. Convert it to pkcs12: ${command}`);
  }
  const type = read(`${store}.type`);
  if (!location) return undefined;
  try {
    const options = load(readFileSync(location), type === 'pem', attributes.secret(`${store}.password`) ?? '');
    createSecureContext(options);
    return options;
  } catch (error) {
    // The message of a file error quotes the path, and that of a key comes from `password`.
    const { syscall, code, path } = Object(error);
    const cause = syscall ? `${code} for ${path === location ? 'this file' : 'the key file'}` : textOf(error);
    attributes.refuse(`${store}.location`, `It does not load as ${type} (${cause}). Check its type and password.`);
    return undefined;
  }
}
