import type { X509Certificate } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { TLSSocket } from 'node:tls';

const VERIFIED = Symbol('verified client certificate');

/** For the end of the handshake, which is the only moment that `authorized` speaks of. */
export function noteClientCertificate(socket: TLSSocket): void {
  // Sessions are not resumed where certificates count. If one were, nothing would have been verified.
  if (socket.authorized && !socket.isSessionReused()) Reflect.set(socket, VERIFIED, socket.getPeerX509Certificate());
}

/**
 * The client's TLS certificate, if it sent one to a port of Tenon's own and that has verified it. A handler has it as
 * `clientCertificate`; this is for filters and middleware.
 */
export function clientCertificateOf({ socket }: IncomingMessage): X509Certificate | undefined {
  return Reflect.get(Object(socket), VERIFIED);
}
