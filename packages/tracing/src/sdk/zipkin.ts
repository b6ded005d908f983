import type { SpanExporter } from '@opentelemetry/sdk-trace';
import type { Logger } from '@tenon/core';
import { keyTable, messageOf } from '@tenon/core/support';
import { forgiving, type Keys } from '../keys.js';
import { timeout } from '../values.js';
import { httpAddress } from './otlp-address.js';

export const ZIPKIN = keyTable('otel.exporter.zipkin.', {
  endpoint: {
    type: (text) => httpAddress(text),
    default: 'http://localhost:9411/api/v2/spans',
    about: 'The whole URL to which the exporter `zipkin` posts its spans.',
  },
  timeout: {
    type: timeout,
    default: 10_000,
    about:
      'How long one export to Zipkin may take, retries included, in milliseconds. `otel.bsp.export.timeout` applies if it is shorter.',
  },
});

/** Reads the keys now, and gives a function that loads the exporter. With a malformed endpoint there is none. */
export function planZipkin(
  keys: Keys,
  logger: Logger,
  exportTimeout: number,
): (() => Promise<SpanExporter>) | undefined {
  const [key] = ZIPKIN.keysOf('endpoint');
  const written = keys.settings.get(key);
  try {
    if (written) httpAddress(written);
  } catch (error) {
    // The default is not where the spans were meant to go.
    keys.warn(key, `${messageOf(error)} No spans are sent to Zipkin.`);
    return undefined;
  }
  const { endpoint, timeout } = ZIPKIN.read(forgiving(keys, ZIPKIN));
  return async () => {
    const { createZipkinExporter } = await import('./zipkin-exporter.js');
    logger.info({ url: endpoint.shown }, "Exporting spans in Zipkin's format");
    return createZipkinExporter(endpoint, Math.min(timeout, exportTimeout));
  };
}
