import type { Logger, Problems } from '@tenon/core';
import type { Tls } from './secure-server.js';
import type { TlsSettings } from './settings.js';

/** Node's TLS takes some milliseconds to load, so only a server that has a certificate does it. */
export async function loadTls(
  settings: TlsSettings | undefined,
  logger: Logger,
  problems: Problems,
): Promise<Tls | undefined> {
  return settings && (await import('./secure-server.js')).prepareTls(settings, logger, problems);
}
