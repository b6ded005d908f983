import { fileURLToPath } from 'node:url';
import { type Logger, type Problems, parse, type Settings } from '@tenon/core';
import { keyTable, LONGEST_TIMER_MS, settingsTable } from '@tenon/core/support';
import { refuse } from '../../settings/values.js';

/** A path, a `file:` URL, or the PEM text itself. Only files are reloaded. */
type PemSource = string | URL | Uint8Array;
type ClientAuth = 'none' | 'requested' | 'required';

/** Certificates and keys are PEM: a path, a `file:` URL, or the text itself. Files are reloaded when they change. */
export interface TlsOptions {
  /** The server's certificate, followed by its intermediates. */
  certificate?: PemSource;
  /** Its private key. By default it is in the file of `certificate`. */
  key?: PemSource;
  /** The password of the private key, if the key is encrypted. */
  keyPassword?: string;
  /** The CAs whose client certificates are trusted. */
  trustStore?: PemSource | readonly PemSource[];
  /** Whether clients must send a certificate. The default is `required` with a `trustStore`, and otherwise `none`. */
  clientAuth?: ClientAuth;
  /** How many milliseconds pass between looks at the files. The default is 10000, and 0 never looks again. */
  reloadPeriod?: number | string;
}

/** Each source is a path or PEM text. */
export interface TlsSettings {
  readonly certificate: string;
  readonly key: string | undefined;
  readonly keyPassword: string | undefined;
  /** Empty if clients are not asked for certificates. */
  readonly trustStore: readonly string[];
  readonly clientAuth: ClientAuth;
  readonly reloadPeriod: number;
  /** The key or option that a problem names. */
  readonly whereOf: (name: keyof TlsOptions) => string;
}

export const isPemText = (source: string): boolean => source.includes('-----BEGIN ');

function parseSource(given: unknown): string {
  const isBytes = given instanceof Uint8Array;
  const text = isBytes ? new TextDecoder().decode(given) : given instanceof URL ? given.href : given;
  if (typeof text === 'string' && isPemText(text)) return text;
  if (typeof text !== 'string' || isBytes || !text.trim()) return refuse('a path, a file: URL or PEM text');
  return text.startsWith('file:') ? fileURLToPath(text) : text.trim();
}

/** Config hides a value by the name of its key, and this one does not sound secret. */
function parseCertificate(text: string): string {
  return text.includes('PRIVATE KEY-----') ? refuse('free of private keys. Use "server.tls.key"') : parseSource(text);
}

function parseClientAuth(text: string): ClientAuth {
  const word = text.trim().toLowerCase();
  return word === 'none' || word === 'requested' || word === 'required' ? word : refuse('none, requested or required');
}

export const TLS = settingsTable('server.tls.', {
  certificate: {
    type: parseCertificate,
    option: parseSource,
    about:
      "The server's certificate, followed by its intermediate certificates. Once this is set, the port accepts only [TLS](docs/tls.md).",
  },
  key: {
    type: parseSource,
    option: parseSource,
    shownDefault: 'In the file of the certificate',
    about: "The private key of the server's certificate.",
  },
  keyPassword: { type: String, about: 'The password of the private key, if the key is encrypted.' },
  trustStore: {
    type: (text) => (isPemText(text) ? [text] : parse.list(text)).map(parseCertificate),
    option: (given) => [given].flat().map(parseSource),
    about:
      "The certificate authorities whose client certificates are trusted, as one file or a list of files. Node's built-in roots are not trusted for this.",
  },
  clientAuth: {
    type: parseClientAuth,
    shownDefault: '`required` with a trust store, else `none`',
    about:
      'Whether the server demands a client certificate (`required`), asks for one but also serves clients without (`requested`), or does not ask (`none`).',
  },
  reloadPeriod: {
    type: (text) => Math.min(Math.ceil(parse.duration(text)), LONGEST_TIMER_MS),
    default: '10s',
    about:
      'How often the certificate, key and trust store files are checked for changes. With 0 they are read only at start.',
  },
});

export const MANAGEMENT_TLS = keyTable('management.tls.', {
  enabled: {
    type: parse.boolean,
    default: false,
    about:
      "Whether `management.port` uses TLS, with the server's certificate. That port never asks for a client certificate.",
  },
});

/** Gives `undefined` if TLS is off, or if what is wrong has gone to `problems`. */
export function resolveTls(
  options: TlsOptions | undefined,
  problems: Problems,
  logger: Logger,
  settings?: Settings,
): TlsSettings | undefined {
  const optionName = (name: string): string => `tls.${name}`;
  const source = { settings, options, problems, optionName };
  const { certificate, trustStore = [], clientAuth: stated, ...others } = TLS.read(source);
  const keyOf = (name: keyof TlsOptions): string | undefined => TLS.keyOf(name, source);
  const whereOf = (name: keyof TlsOptions): string => keyOf(name) ?? (options ? optionName(name) : TLS.keysOf(name)[0]);
  function lacks(name: keyof TlsOptions, message: string): undefined {
    const wasRefused = keyOf(name) !== undefined || [options?.[name] ?? []].flat().length > 0;
    if (!wasRefused) problems.add({ code: 'TENON_REST_BAD_TLS', where: whereOf(name), message });
  }

  if (certificate === undefined) {
    // Falling back on plain HTTP would expose a service that someone believes to be protected.
    const isMeant = options || others.key || trustStore.length > 0 || (stated ?? 'none') !== 'none';
    return isMeant ? lacks('certificate', 'TLS needs a certificate. Set this, or remove all TLS settings.') : undefined;
  }
  const clientAuth = stated ?? (trustStore.length > 0 ? 'required' : 'none');
  if (clientAuth !== 'none' && trustStore.length === 0) {
    lacks('trustStore', `Client certificates are ${clientAuth}, but no CA is trusted. Set this to the CA's file.`);
  }
  if (clientAuth === 'none' && trustStore.length > 0) {
    const key = whereOf('trustStore');
    logger.warn({ key }, `"${key}" has no effect, since "${whereOf('clientAuth')}" is none.`);
  }
  return { ...others, certificate, trustStore: clientAuth === 'none' ? [] : trustStore, clientAuth, whereOf };
}
