import { type KeyObject, X509Certificate } from 'node:crypto';
import { refuseKey } from '../errors.js';

const PEM = /-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/g;

/** Whether the bytes begin as a certificate does in DER: with a long sequence inside another. */
export const isDer = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x30 && bytes[1] === 0x82 && bytes[4] === 0x30 && Number(bytes[5]) > 0x80;

export function certificateOf(base64: string): X509Certificate {
  try {
    return new X509Certificate(Buffer.from(base64.replace(/\\[nr]/g, ''), 'base64'));
  } catch {
    return refuseKey('It holds a certificate that is damaged. Try it with: openssl x509 -pubkey -noout -in <file>.');
  }
}

/**
 * The keys of the certificates in a text, which are PEM or one in base64. Those of a chain's authorities are left out,
 * since they must not be able to sign tokens. As with a bare key, neither dates nor issuers are judged.
 */
export function certifiedKeysIn(text: string): KeyObject[] {
  const bodies = isDer(Buffer.from(text, 'base64')) ? [text] : [...text.matchAll(PEM)].map(([, body = '']) => body);
  const all = bodies.map(certificateOf);
  const issued = all.filter((one) => !one.verify(one.publicKey));
  // OpenSSL marks every certificate that signs itself as an authority, so the mark counts only beside an issued one.
  const isAuthority = (one: X509Certificate): boolean =>
    issued.some((other) => other !== one && (other.verify(one.publicKey) || (one.ca && !other.ca)));
  return all.filter((one) => !isAuthority(one)).map(({ publicKey }) => publicKey);
}
