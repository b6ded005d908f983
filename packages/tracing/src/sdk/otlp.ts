import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { SpanExporter } from '@opentelemetry/sdk-trace';
import type { Logger } from '@tenon/core';
import { type Keys, oneOf, pairs, refuse, timeout } from '../keys.js';
import { requireOptional } from '../optional.js';

const GENERAL = 'otel.exporter.otlp.';
const TRACES = 'otel.exporter.otlp.traces.';

export interface OtlpSettings {
  readonly protocol: 'http/protobuf' | 'grpc';
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly compression: 'gzip' | 'none';
  readonly timeoutMillis: number;
  readonly tls: Readonly<Record<'ca' | 'key' | 'cert', Buffer | undefined>>;
}

export const hasOtlpEndpoint = (keys: Keys): boolean => keys.has(`${TRACES}endpoint`) || keys.has(`${GENERAL}endpoint`);

/** Reads the keys now, and gives a function that loads the exporter. */
export function planOtlp(keys: Keys, logger: Logger, exportTimeout: number): () => Promise<SpanExporter> {
  const keyFor = (name: string): string => (keys.has(TRACES + name) ? TRACES : GENERAL) + name;
  const read = <T>(name: string, convert: (text: string) => T): T | undefined => keys.read(keyFor(name), convert);

  const protocol = read('protocol', protocolOf) ?? 'http/protobuf';
  const url = read('endpoint', httpUrl) ?? new URL(`http://localhost:${protocol === 'grpc' ? 4317 : 4318}`);
  if (protocol !== 'grpc' && !keys.has(`${TRACES}endpoint`))
    url.pathname = url.pathname.replace(/(?<!\/)\/*$/, '/v1/traces');
  const tls = {
    ca: read('certificate', certificateFile),
    key: read('client.key', (path) => pemFile(path, 'private key without a passphrase', createPrivateKey)),
    cert: read('client.certificate', certificateFile),
  };
  const isHalf = keys.has(keyFor('client.key')) !== keys.has(keyFor('client.certificate'));
  if (isHalf || (tls.key && tls.cert && !new X509Certificate(tls.cert).checkPrivateKey(createPrivateKey(tls.key)))) {
    const message = 'Set both "client.key" and "client.certificate", to files that belong together.';
    keys.problems.add({ code: 'TENON_BAD_SETTING', where: keyFor('client.key'), message });
  }
  const settings: OtlpSettings = {
    protocol,
    url,
    tls,
    headers: read('headers', headers) ?? {},
    compression: read('compression', oneOf(['gzip', 'none'])) ?? 'none',
    // A request that outlived its batch would only keep the process from ending.
    timeoutMillis: Math.min(read('timeout', timeout) ?? 10_000, exportTimeout),
  };
  return async () => {
    const { createOtlpExporter } = await import('./otlp-exporter.js');
    logger.info({ protocol, url: url.origin + url.pathname }, 'Exporting spans by OTLP');
    return createOtlpExporter(settings);
  };
}

function protocolOf(text: string): OtlpSettings['protocol'] {
  const protocol = oneOf(['http/protobuf', 'grpc'])(text);
  if (protocol === 'grpc') requireOptional('@opentelemetry/otlp-grpc-exporter-base');
  return protocol;
}

function httpUrl(text: string): URL {
  const url = URL.parse(text);
  return url && /^https?:$/.test(url.protocol) ? url : refuse('The value must be an http or https URL.');
}

function headers(text: string): Record<string, string> {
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

const certificateFile = (path: string): Buffer => pemFile(path, 'certificate', (pem) => new X509Certificate(pem));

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
