import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import { delay, pairs, refuse, size, timeout } from '../keys.js';

/** Where the type is `String`, options may add names to choose from, so the reader checks the name. */
export const SDK = keyTable('otel.', {
  'sdk.disabled': {
    type: parse.boolean,
    default: false,
    about: '`true` turns tracing off, and makes everything a no-op.',
  },
  'service.name': { type: String, shownDefault: "The app's name", about: 'The name of the service in its spans.' },
  'resource.attributes': {
    type: pairs,
    about: 'Attributes of the service, as `key=value` pairs with percent-encoded values.',
  },
  'traces.sampler': {
    type: String,
    default: 'parentbased_always_on',
    about:
      'Chooses which traces are recorded: `always_on`, `always_off` or `traceidratio`, each also with `parentbased_` in front.',
  },
  'traces.sampler.arg': {
    type: ratio,
    default: 1,
    about: 'The share of traces that `traceidratio` records, from 0 to 1.',
  },
  'traces.exporter': {
    type: String,
    shownDefault: '`otlp` if an endpoint is set, else `none`',
    about: 'Where spans are sent: a list of `otlp` and `console`, or `none`.',
  },
  propagators: {
    type: String,
    default: 'tracecontext,baggage',
    about:
      'The header formats that carry a trace between services: a list of `tracecontext`, `baggage`, `b3`, `b3multi` and `jaeger`, or `none`.',
  },
});

export const BATCHES = keyTable('otel.bsp.', {
  scheduledDelayMillis: {
    key: 'schedule.delay',
    type: delay,
    default: 5000,
    about: 'How many milliseconds pass between batches.',
  },
  maxQueueSize: {
    key: 'max.queue.size',
    type: size,
    default: 2048,
    about: 'How many spans may wait for export. Further ones are dropped.',
  },
  maxExportBatchSize: { key: 'max.export.batch.size', type: size, default: 512, about: 'The most spans in one batch.' },
  exportTimeoutMillis: {
    key: 'export.timeout',
    type: timeout,
    default: 30_000,
    about: 'How many milliseconds one batch may take, and so may the flush on stop.',
  },
});

/** The SDK has the defaults. */
export const SPAN_LIMITS = keyTable('otel.', {
  attributeValueLengthLimit: {
    key: ['span.attribute.value.length.limit', 'attribute.value.length.limit'],
    type: size,
    shownDefault: 'No limit',
    about: "The most characters that are kept of an attribute's value.",
  },
  attributeCountLimit: {
    key: ['span.attribute.count.limit', 'attribute.count.limit'],
    type: size,
    shownDefault: '`128`',
    about: 'The most attributes that a span keeps.',
  },
  eventCountLimit: {
    key: 'span.event.count.limit',
    type: size,
    shownDefault: '`128`',
    about: 'The most events that a span keeps.',
  },
  linkCountLimit: {
    key: 'span.link.count.limit',
    type: size,
    shownDefault: '`128`',
    about: 'The most links that a span keeps.',
  },
});

function ratio(text: string): number {
  const value = parse.number(text);
  return value >= 0 && value <= 1 ? value : refuse('The value must be a ratio from 0 to 1.');
}
