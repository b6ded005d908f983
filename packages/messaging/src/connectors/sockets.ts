import { isIP } from 'node:net';
import type { Writable } from 'node:stream';

/** Whether it holds a scheme, a login or a port, as a URL does. */
export const isMoreThanHost = (host: string): boolean => /[/@\s]|^[^:]*:\d+$/.test(host);

/** Options of `tls.connect`. SNI cannot carry an address. */
export const serverNameOf = (host: string): { servername?: string } => (isIP(host) ? {} : { servername: host });

/** All that is written in one turn of the event loop leaves in one write. */
export function writeWithOthers(stream: Writable, bytes: Buffer): void {
  if (stream.writableCorked === 0) {
    stream.cork();
    process.nextTick(() => stream.uncork());
  }
  stream.write(bytes);
}
