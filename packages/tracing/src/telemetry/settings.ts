import { parse } from '@tenon/core';
import { keyTable, settingsTable } from '@tenon/core/support';
import type { Keys } from '../keys.js';
import { hasOtlpEndpoint } from '../sdk/otlp.js';
import { delay, limit, oneOf, refuse, size, timeout } from '../values.js';

export const EXPORTERS = keyTable('otel.', {
  metrics: {
    key: 'metrics.exporter',
    type: String,
    shownDefault: '`otlp` if an endpoint is set, else `none`',
    about: 'Where metrics are sent: `otlp`, `console` or both, or else `none`.',
  },
  logs: {
    key: 'logs.exporter',
    type: String,
    shownDefault: '`otlp` if an endpoint is set, else `none`',
    about: 'Where log records are sent: `otlp`, `console` or both, or else `none`.',
  },
});

export const METRIC_EXPORT = keyTable('otel.', {
  interval: {
    key: 'metric.export.interval',
    type: (text) => delay(text) || refuse('The value must be above 0.'),
    default: 60_000,
    about: 'The time between two exports of the metrics, in milliseconds.',
  },
  timeout: {
    key: 'metric.export.timeout',
    type: timeout,
    default: 30_000,
    about: 'How long one export or flush of the metrics may take, in milliseconds. 0 means no limit.',
  },
  temporality: {
    key: 'exporter.otlp.metrics.temporality.preference',
    type: oneOf(['cumulative', 'delta', 'lowmemory']),
    default: 'cumulative',
    about:
      '`cumulative` sends totals since the start. `delta` sends what counters and histograms have gained since the last export. `lowmemory` is like `delta`, except that observable counters stay cumulative.',
  },
  aggregation: {
    key: 'exporter.otlp.metrics.default.histogram.aggregation',
    type: oneOf(['explicit_bucket_histogram', 'base2_exponential_bucket_histogram']),
    default: 'explicit_bucket_histogram',
    about:
      '`explicit_bucket_histogram` exports histograms with fixed buckets. With `base2_exponential_bucket_histogram`, the buckets adapt to the recorded values.',
  },
  exemplars: {
    key: 'metrics.exemplar.filter',
    type: oneOf(['always_off', 'always_on', 'trace_based']),
    about: "OpenTelemetry's SDK for JavaScript exports no exemplars, so any value but `always_off` gives a warning.",
  },
});

export const MEASURING = settingsTable('tenon.telemetry.', {
  runtime: {
    key: 'runtime.enabled',
    type: parse.boolean,
    default: true,
    about: '`false` leaves out the metrics of the process, the event loop and V8.',
  },
  maxSeries: {
    type: size,
    default: 2000,
    about: 'How many combinations of attribute values one metric may have. Further combinations share one series.',
  },
});

export const LOG_BATCHES = keyTable('otel.blrp.', {
  delay: {
    key: 'schedule.delay',
    type: delay,
    default: 1000,
    about: 'The time between two batches of log records, in milliseconds.',
  },
  maxQueueSize: {
    key: 'max.queue.size',
    type: size,
    default: 2048,
    about: 'How many log records may wait for export. Further records are dropped.',
  },
  maxBatchSize: {
    key: 'max.export.batch.size',
    type: size,
    default: 512,
    about: 'The most log records in one batch. It cannot exceed `otel.blrp.max.queue.size`.',
  },
  timeout: {
    key: 'export.timeout',
    type: timeout,
    default: 30_000,
    about: 'How long one export or flush of log records may take, in milliseconds. 0 means no limit.',
  },
});

export const LOG_LIMITS = keyTable('otel.', {
  attributeValueLengthLimit: {
    key: ['logrecord.attribute.value.length.limit', 'attribute.value.length.limit'],
    type: limit,
    shownDefault: 'No limit',
    about: "The most characters that a log record keeps of an attribute's value.",
  },
  attributeCountLimit: {
    key: ['logrecord.attribute.count.limit', 'attribute.count.limit'],
    type: limit,
    shownDefault: '`128`',
    about: 'The most attributes that a log record keeps.',
  },
});

/** The exporters that the keys choose for a signal, or `undefined` if they say nothing of it. */
export function exportersOf(keys: Keys, signal: 'metrics' | 'logs', added: object = {}): string[] | undefined {
  const known = oneOf([...new Set(['otlp', 'console', ...Object.keys(added), 'none'])]);
  function names(text: string): string[] {
    const chosen = new Set(
      parse.list(text).map((name) => {
        const isScraped = signal === 'metrics' && name === 'prometheus' && !(name in added);
        return isScraped ? refuse('To be scraped by Prometheus, add metrics() and remove this name.') : known(name);
      }),
    );
    if (chosen.delete('none') && chosen.size > 0) refuse('"none" cannot be combined with another name. Remove one.');
    return [...chosen];
  }
  return EXPORTERS.get(signal, keys, names) ?? (hasOtlpEndpoint(keys, signal) ? ['otlp'] : undefined);
}

/** Someone who sets these keys expects an export, and would otherwise wait for it in vain. */
export function warnOfIdleKeys(keys: Keys): void {
  const exporters = (['metrics', 'logs'] as const).flatMap((signal) => EXPORTERS.keysOf(signal));
  const endpoints = ['metrics', 'logs'].map((signal) => `otel.exporter.otlp.${signal}.endpoint`);
  const others = [METRIC_EXPORT, LOG_BATCHES].flatMap((table) =>
    Object.keys(table.rows).flatMap((name) => table.keysOf(name as never)),
  );
  for (const key of [...exporters, ...endpoints, ...others]) {
    if (!/^\s*(none)?\s*$/i.test(keys.settings.get(key) ?? ''))
      keys.warn(key, 'It has no effect without telemetry(), or createTelemetry() outside an app.');
  }
}
