import { constants, X509Certificate } from 'node:crypto';
import type { Server as HttpServer, ServerOptions } from 'node:http';
import { createServer, Server } from 'node:https';
import type { SecureContextOptions } from 'node:tls';
import { detached, type Logger, Problems, type StartupError } from '@tenon/core';
import { noteClientCertificate } from '../client-certificate.js';
import { afterDelay } from '../real-timers.js';
import { type Identity, readIdentity, readTrust } from './credentials.js';
import { keepParsing } from './parser-pause.js';
import { isPemText, type TlsSettings } from './settings.js';

/** TLS for one port, with certificates that have been read and tried. */
export interface Tls {
  createServer(options: ServerOptions): HttpServer;
  /** Keeps the server's certificates up with their files. @returns a function that ends this. */
  reload(server: HttpServer, onNewTrust: () => void): () => void;
}

interface Credentials {
  readonly identity: Identity;
  /** Empty if clients are not asked for certificates. */
  readonly trust: string;
}

/** What is wrong goes to `problems`. */
export async function prepareTls(settings: TlsSettings, logger: Logger, problems: Problems): Promise<Tls | undefined> {
  const { clientAuth, reloadPeriod, whereOf } = settings;
  const identity = await readIdentity(settings, problems);
  const trust = await readTrust(settings, problems);
  if (!identity || trust === undefined) return undefined;
  warnIfInvalid(identity, logger);

  // Bun's node:https is a front for a server of its own, which has no TLS sockets and no context to replace.
  const isFullTls = typeof Server.prototype.setSecureContext === 'function';
  const sources = [settings.certificate, settings.key ?? [], settings.trustStore].flat();
  const wantsReload = reloadPeriod > 0 && !sources.every(isPemText);
  // Deno resumes sessions whatever it is told, and then calls any certificate verified.
  if ((!isFullTls || 'Deno' in globalThis) && clientAuth !== 'none') {
    const message = 'This runtime cannot verify clients reliably. Run on Node, or let a proxy check certificates.';
    problems.add({ code: 'TENON_REST_BAD_TLS', where: whereOf('clientAuth'), message });
  } else if (!isFullTls && wantsReload) {
    const key = whereOf('reloadPeriod');
    logger.warn({ key }, `This runtime cannot reload certificates. Set "${key}" to 0, and restart to renew them.`);
  }

  return {
    createServer: (options) =>
      createServer({
        ...options,
        ...contextOf({ identity, trust }),
        requestCert: clientAuth !== 'none',
        rejectUnauthorized: clientAuth === 'required',
        // For 0, Node takes two minutes.
        handshakeTimeout: options.headersTimeout,
      })
        .prependListener('secureConnection', clientAuth === 'none' ? () => {} : noteClientCertificate)
        .on('secureConnection', keepParsing),
    reload(server, onNewTrust) {
      if (!isFullTls || !wantsReload) return () => {};
      const check = createReloader(settings, { identity, trust }, logger, (next, previous) => {
        (server as Server).setSecureContext(contextOf(next));
        if (next.trust !== previous.trust) onNewTrust();
      });
      return repeat(check, reloadPeriod);
    },
  };
}

function contextOf({ identity, trust }: Credentials): SecureContextOptions {
  // By renegotiating, a client could change its certificate after it was verified.
  const secureOptions = constants.SSL_OP_NO_RENEGOTIATION;
  if (!trust) return { ...identity, secureOptions };
  // A resumed session shows no certificate, and so would outlive its expiry.
  return { ...identity, ca: trust, secureOptions: secureOptions | constants.SSL_OP_NO_TICKET };
}

/** Only a warning, since the clock may be wrong and a newer file on its way. */
function warnIfInvalid({ cert }: Identity, logger: Logger): void {
  const { subject, validFrom, validTo } = new X509Certificate(cert);
  if (Date.now() >= Date.parse(validFrom) && Date.now() <= Date.parse(validTo)) return;
  const message = `The server's certificate is valid only from ${validFrom} to ${validTo}, so clients will refuse it.`;
  logger.warn({ subject }, message);
}

/** Compares contents, since file events and times miss a swapped symlink or a network volume. */
function createReloader(
  settings: TlsSettings,
  first: Credentials,
  logger: Logger,
  apply: (next: Credentials, previous: Credentials) => void,
): () => Promise<void> {
  let current = first;
  let lastFault = '';

  function use(next: Credentials): void {
    const isRenewed = next.identity.cert !== current.identity.cert;
    if (!isRenewed && next.trust === current.trust) return;
    apply(next, current);
    current = next;
    const { subject, validTo } = new X509Certificate(next.identity.cert);
    logger.info({ subject, validTo }, 'Reloaded the TLS certificates');
    if (isRenewed) warnIfInvalid(next.identity, logger);
  }

  return async () => {
    const problems = new Problems();
    // Each stands alone, so that a broken pair does not keep a withdrawn CA trusted.
    const identity = (await readIdentity(settings, problems)) ?? current.identity;
    const trust = (await readTrust(settings, problems)) ?? current.trust;
    problems.attempt('tls', () => use({ identity, trust }));
    const fault = faultIn(problems);
    if (fault && fault !== lastFault) {
      logger.warn({ fault }, `A TLS file cannot be reloaded, so what it last held stays in use. ${fault}`);
    }
    lastFault = fault;
  };
}

function faultIn(problems: Problems): string {
  try {
    problems.throwIfAny();
    return '';
  } catch (error) {
    return (error as StartupError).problems.map(({ where, message }) => `${where}: ${message}`).join(' ');
  }
}

function repeat(work: () => Promise<void>, pause: number): () => void {
  let timer: NodeJS.Timeout | undefined;
  let isOver = false;
  function wait(): void {
    // Also after a failure, as when the logger throws.
    if (!isOver) timer = afterDelay(() => void work().then(wait, wait), pause).unref();
  }
  detached(wait);
  return () => {
    isOver = true;
    clearTimeout(timer);
  };
}
