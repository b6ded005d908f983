// Issues certificates without openssl: just enough DER for X.509 with P-256 keys.
import { generateKeyPairSync, type KeyObject, randomBytes, sign, X509Certificate } from 'node:crypto';

export interface Issued {
  readonly name: string;
  readonly cert: string;
  readonly key: string;
  readonly privateKey: KeyObject;
}

function der(tag: number, ...parts: Buffer[]) {
  const body = Buffer.concat(parts);
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}

const hex = (text: string) => Buffer.from(text, 'hex');
const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
const oid = (text: string) => der(6, hex(text));
const commonName = (name: string) => sequence(der(0x31, sequence(oid('550403'), der(12, Buffer.from(name)))));
const inDays = (days: number) =>
  der(0x17, Buffer.from(new Date(Date.now() + days * 86_400_000).toISOString().replace(/^\d\d|[-:T]|\.\d+/g, '')));

const ECDSA_SHA256 = sequence(oid('2a8648ce3d040302'));
const IS_CA = sequence(oid('551d13'), der(1, hex('ff')), der(4, sequence(der(1, hex('ff')))));
const FOR_LOOPBACK = sequence(oid('551d11'), der(4, sequence(der(0x87, hex('7f000001')))));

/** A certificate for 127.0.0.1 or for a client. Without an issuer, it is a root CA. */
export function issue(name: string, issuer?: Issued, { isCa = !issuer, days = 1 } = {}): Issued {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const content = sequence(
    der(0xa0, der(2, hex('02'))),
    der(2, hex('01'), randomBytes(8)),
    ECDSA_SHA256,
    commonName(issuer?.name ?? name),
    sequence(inDays(-10), inDays(days)),
    commonName(name),
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(isCa ? IS_CA : FOR_LOOPBACK)),
  );
  const signature = der(3, hex('00'), sign('sha256', content, issuer?.privateKey ?? privateKey));
  const cert = new X509Certificate(sequence(content, ECDSA_SHA256, signature)).toString();
  return { name, cert, key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(), privateKey };
}

export const CA = issue('ca');
export const SERVER = issue('server', CA);
/** The option `tls` for a server that `CA` vouches for. */
export const TLS = { certificate: SERVER.cert, key: SERVER.key };
