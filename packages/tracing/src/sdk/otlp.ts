import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { SpanExporter } from '@opentelemetry/sdk-trace';
import type { Logger } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import { type Keys, oneOf, pairs, refuse, timeout } from '../keys.js';
import { grpcMismatch, requireGrpc } from './grpc-package.js';

const GENERAL = 'otel.exporter.otlp.';
const TRACES = 'otel.exporter.otlp.traces.';
const prefixes = [TRACES, GENERAL];

export interface OtlpSettings {
  readonly protocol: 'http/protobuf' | 'grpc';
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly compression: 'gzip' | 'none';
  readonly timeoutMillis: number;
  readonly tls: Readonly<Record<'ca' | 'key' | 'cert', Buffer | undefined>>;
}

export const OTLP = keyTable(GENERAL, {
  protocol: {
    type: protocolOf,
    default: 'http/protobuf',
    about: 'How spans are sent to the collector: `http/protobuf` or `grpc`.',
  },
  endpoint: {
    type: httpUrl,
    shownDefault: '`http://localhost:4318`, for gRPC `:4317`',
    about:
      'The URL of the collector. Over HTTP, `/v1/traces` is appended, but `otel.exporter.otlp.traces.endpoint` is used as written.',
  },
  headers: {
    type: headersOf,
    default: '',
    about: 'The headers of each export, as `key=value` pairs with percent-encoded values.',
  },
  compression: {
    type: oneOf(['gzip', 'none']),
    default: 'none',
    about: 'How an export is compressed: `gzip` or `none`.',
  },
  timeout: {
    type: timeout,
    default: 10_000,
    about: 'How many milliseconds one export may take, with its retries. `otel.bsp.export.timeout` caps it.',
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

export const hasOtlpEndpoint = (keys: Keys): boolean => OTLP.keyOf('endpoint', { ...keys, prefixes }) !== undefined;

/** Reads the keys now, and gives a function that loads the exporter. */
export function planOtlp(keys: Keys, logger: Logger, exportTimeout: number): () => Promise<SpanExporter> {
  const source = { ...keys, prefixes };
  const { protocol, endpoint, headers, compression, timeout, ...tls } = OTLP.read(source);
  const url = endpoint ?? new URL(`http://localhost:${protocol === 'grpc' ? 4317 : 4318}`);
  if (protocol !== 'grpc' && !OTLP.keyOf('endpoint', source)?.startsWith(TRACES))
    url.pathname = url.pathname.replace(/(?<!\/)\/*$/, '/v1/traces');
  const isHalf = !OTLP.keyOf('key', source) !== !OTLP.keyOf('cert', source);
  if (isHalf || (tls.key && tls.cert && !new X509Certificate(tls.cert).checkPrivateKey(createPrivateKey(tls.key)))) {
    const message = 'Set both "client.key" and "client.certificate", to files that belong together.';
    keys.problems.add({
      code: 'TENON_BAD_SETTING',
      where: OTLP.keyOf('key', source) ?? OTLP.keysOf('key')[0],
      message,
    });
  }
  const mismatch = protocol === 'grpc' && grpcMismatch();
  if (mismatch) logger.warn({}, mismatch.message);
  // A request that outlived its batch would only keep the process from ending.
  const settings: OtlpSettings = {
    protocol,
    url,
    tls,
    headers,
    compression,
    timeoutMillis: Math.min(timeout, exportTimeout),
  };
  return async () => {
    const { createOtlpExporter } = await import('./otlp-exporter.js');
    logger.info({ protocol, url: url.origin + url.pathname }, 'Exporting spans by OTLP');
    return createOtlpExporter(settings);
  };
}

function protocolOf(text: string): OtlpSettings['protocol'] {
  const protocol = oneOf(['http/protobuf', 'grpc'])(text);
  if (protocol === 'grpc') requireGrpc();
  return protocol;
}

function httpUrl(text: string): URL {
  const url = URL.parse(text);
  return url && /^https?:$/.test(url.protocol) ? url : refuse('The value must be an http or https URL.');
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
