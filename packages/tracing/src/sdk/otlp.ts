import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { type Logger, parse } from '@tenon/core';
import { keyTable, messageOf } from '@tenon/core/support';
import { forgiving, type Keys } from '../keys.js';
import { oneOf, pairs, refuse, timeout } from '../values.js';
import type { Exporter } from './exporter.js';
import { grpcMismatch, requireGrpc } from './grpc-package.js';
import { type Address, grpcAddress, httpAddress, type Protocol } from './otlp-address.js';
import type { OtlpFormat } from './otlp-exporter.js';
import { ITEMS, type Signal } from './signals.js';

const GENERAL = 'otel.exporter.otlp.';
const prefixesOf = (signal: Signal): [own: string, general: string] => [`${GENERAL}${signal}.`, GENERAL];

export interface OtlpSettings {
  readonly protocol: Protocol;
  readonly address: Address;
  readonly headers: Readonly<Record<string, string>>;
  readonly compression: 'gzip' | 'none';
  readonly timeoutMillis: number;
  readonly tls: Readonly<Partial<Record<'ca' | 'key' | 'cert', Buffer | undefined>>>;
  onRejected(count: number, reason: string): void;
}

export const OTLP = keyTable(GENERAL, {
  protocol: {
    type: oneOf<Protocol>(['http/protobuf', 'http/json', 'grpc']),
    default: 'http/protobuf',
    about: 'The protocol for exports to the collector: `http/protobuf`, `http/json` or `grpc`.',
  },
  endpoint: {
    type: String,
    shownDefault: '`http://localhost:4318`, for gRPC `:4317`',
    about:
      'The URL of the collector. Over HTTP, Tenon appends `/v1/traces`, `/v1/metrics` or `/v1/logs`, but uses an endpoint that is set for a single signal as written. For gRPC, it may also be a target such as `collector:4317` or `unix:///run/otel.sock`.',
  },
  insecure: {
    type: parse.boolean,
    default: false,
    about: '`true` turns TLS off for a gRPC endpoint that starts with neither `http://` nor `https://`.',
  },
  headers: {
    type: headersOf,
    default: '',
    about:
      'The HTTP headers to send with each export, as comma-separated `key=value` pairs with percent-encoded values.',
  },
  compression: {
    type: oneOf(['gzip', 'none']),
    default: 'none',
    about: 'How an export is compressed: `gzip` or `none`.',
  },
  timeout: {
    type: timeout,
    default: 10_000,
    about:
      "How long one export may take, retries included, in milliseconds. 0 means no limit. The signal's own export timeout, such as `otel.bsp.export.timeout`, applies if it is shorter.",
  },
  ca: {
    key: 'certificate',
    type: certificateFile,
    shownDefault: "Node's trusted roots",
    about: 'The path of a PEM file with the certificates to trust.',
  },
  key: {
    key: 'client.key',
    type: (path) => pemFile(path, 'private key without a passphrase', createPrivateKey),
    about: "The path of a PEM file with the client's private key, for mutual TLS.",
  },
  cert: {
    key: 'client.certificate',
    type: certificateFile,
    about: "The path of a PEM file with the client's certificate, for mutual TLS.",
  },
});

export const hasOtlpEndpoint = (keys: Keys, signal: Signal): boolean =>
  OTLP.keyOf('endpoint', { ...keys, prefixes: prefixesOf(signal) }) !== undefined;

/** Reads the keys now, and gives a function that loads the exporter. */
export function planOtlp<Batch>(
  signal: Signal,
  { keys, logger }: { readonly keys: Keys; readonly logger: Logger },
  exportTimeout: number,
  loadFormat: () => Promise<OtlpFormat<Batch>>,
): () => Promise<Exporter<Batch>> {
  const prefixes = prefixesOf(signal);
  // A bad value of a key that only telemetry() reads fails the start.
  const forgiven = { ...keys, prefixes: signal === 'traces' ? prefixes : [GENERAL] };
  const source = { ...forgiving(forgiven, OTLP, ['protocol', 'insecure', 'compression', 'timeout']), prefixes };
  const { protocol, endpoint, insecure, headers, compression, timeout, ...tls } = OTLP.read(source);
  const isBase = !OTLP.keyOf('endpoint', source)?.startsWith(prefixes[0]);
  const addressOf = (text: string): Address =>
    protocol === 'grpc' ? grpcAddress(text, insecure) : httpAddress(text, isBase ? signal : undefined);
  const address =
    OTLP.get('endpoint', source, addressOf) ?? addressOf(`http://localhost:${protocol === 'grpc' ? 4317 : 4318}`);
  if (protocol === 'grpc') checkGrpc(keys, OTLP.keyOf('protocol', source) as string);
  const isHalf = !OTLP.keyOf('key', source) !== !OTLP.keyOf('cert', source);
  if (isHalf || (tls.key && tls.cert && !new X509Certificate(tls.cert).checkPrivateKey(createPrivateKey(tls.key)))) {
    const message = 'Set both "client.key" and "client.certificate", to files that belong together.';
    keys.problems.add({
      code: 'TENON_BAD_SETTING',
      where: OTLP.keyOf('key', source) ?? OTLP.keysOf('key')[0],
      message,
    });
  }
  // A request that outlived its batch would only keep the process from ending.
  const settings: OtlpSettings = {
    protocol,
    address,
    tls,
    headers,
    compression,
    timeoutMillis: Math.min(timeout, exportTimeout),
    onRejected: (count, reason) =>
      logger.warn({ count, reason }, `${ITEMS[signal]} are being lost: the collector rejected some`),
  };
  return async () => {
    const { createOtlpExporter } = await import('./otlp-exporter.js');
    logger.info({ protocol, url: address.shown }, `Exporting ${ITEMS[signal].toLowerCase()} by OTLP`);
    return createOtlpExporter(settings, await loadFormat());
  };
}

function checkGrpc(keys: Keys, key: string): void {
  try {
    requireGrpc();
    const mismatch = grpcMismatch();
    if (mismatch) keys.warn(key, mismatch);
  } catch (cause) {
    keys.problems.add({ code: 'TENON_BAD_SETTING', where: key, message: messageOf(cause), cause });
  }
}

function headersOf(text: string): Record<string, string> {
  const parsed = pairs(text);
  try {
    for (const [name, value] of Object.entries(parsed)) {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    }
  } catch {
    refuse('A name or value has a character that an HTTP header cannot hold.');
  }
  return parsed;
}

function certificateFile(path: string): Buffer {
  return pemFile(path, 'certificate', (pem) => new X509Certificate(pem));
}

function pemFile(path: string, what: string, check: (pem: string) => unknown): Buffer {
  let pem: Buffer;
  try {
    pem = readFileSync(path.trim());
  } catch (error) {
    // The path is left out, since it may be the key itself.
    return refuse(`The value must be the path of a PEM file that can be read (${Reflect.get(Object(error), 'code')}).`);
  }
  try {
    check(pem.toString());
  } catch {
    refuse(`The file must hold a ${what}, in PEM form and saved as ASCII or UTF-8.`);
  }
  return pem;
}
