import { X509Certificate } from 'node:crypto';
import type { checkServerIdentity, DetailedPeerCertificate } from 'node:tls';

const MAX_DEPTH = 10;

/**
 * Node adds the CAs inside a PKCS12 key store to those that it trusts, and has no way to turn that off. This check
 * comes on top of Node's own, and refuses a chain that does not lead to the trust store.
 */
export function anchoredIn(trusted: readonly string[], check: typeof checkServerIdentity): typeof checkServerIdentity {
  const anchors = trusted.map((pem) => new X509Certificate(pem));
  return (hostname, peer) => {
    if (leadsTo(anchors, peer as DetailedPeerCertificate)) return check(hostname, peer);
    return Object.assign(new Error('No CA of the trust store issued the certificate'), { code: 'CERT_UNTRUSTED' });
  };
}

function leadsTo(anchors: readonly X509Certificate[], peer: DetailedPeerCertificate, depth = 0): boolean {
  const certificate = new X509Certificate(peer.raw);
  const isFrom = (issuer: X509Certificate): boolean =>
    certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);
  if (anchors.some((anchor) => anchor.raw.equals(peer.raw) || isFrom(anchor))) return true;
  if (!peer.issuerCertificate || depth === MAX_DEPTH) return false;
  const issuer = new X509Certificate(peer.issuerCertificate.raw);
  return issuer.ca && isFrom(issuer) && leadsTo(anchors, peer.issuerCertificate, depth + 1);
}
