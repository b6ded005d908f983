import { parse } from '@tenon/core';
import { keyTable } from '@tenon/core/support';
import { forgiving, type Keys } from '../keys.js';
import { delay, limit, oneOf, pairs, ratio, refuse, size, timeout } from '../values.js';

/** Where the type is `String`, options may add names to choose from, so the reader checks the name. */
export const SDK = keyTable('otel.', {
  'sdk.disabled': {
    type: parse.boolean,
    default: false,
    about: '`true` turns off both `tracing()` and `telemetry()`. Their APIs can still be called, and do nothing.',
  },
  'service.name': {
    type: String,
    shownDefault: "The app's name",
    about: 'The name of the service in its spans, metrics and log records.',
  },
  'resource.attributes': {
    type: pairs,
    about:
      'Attributes that describe the service, as comma-separated `key=value` pairs. Keys and values are percent-encoded.',
  },
  'traces.sampler': {
    type: String,
    default: 'parentbased_always_on',
    about:
      "Chooses which traces are recorded: `always_on`, `always_off` or `traceidratio`. With `parentbased_` in front, the caller's decision is followed and the rule applies only to new traces.",
  },
  'traces.sampler.arg': {
    type: ratio,
    default: 1,
    about: 'The share of traces that `traceidratio` records, from 0 to 1.',
  },
  'traces.exporter': {
    type: String,
    shownDefault: '`otlp` if an endpoint is set, else `none`',
    about: 'Where spans are sent: one or more of `otlp`, `zipkin` and `console`, or else `none`.',
  },
  propagators: {
    type: String,
    default: 'tracecontext,baggage',
    about:
      'The HTTP header formats that carry a trace between services: one or more of `tracecontext`, `baggage`, `b3`, `b3multi`, `jaeger`, `xray` and `ottrace`, or else `none`.',
  },
});

export const BATCHES = keyTable('otel.bsp.', {
  scheduledDelayMillis: {
    key: 'schedule.delay',
    type: delay,
    default: 5000,
    about: 'The time between two batches of spans, in milliseconds.',
  },
  maxQueueSize: {
    key: 'max.queue.size',
    type: size,
    default: 2048,
    about: 'How many spans may wait for export. Further spans are dropped.',
  },
  maxExportBatchSize: {
    key: 'max.export.batch.size',
    type: size,
    default: 512,
    about: 'The most spans in one batch. It cannot exceed `otel.bsp.max.queue.size`.',
  },
  exportTimeoutMillis: {
    key: 'export.timeout',
    type: timeout,
    default: 30_000,
    about:
      'How long the export of one batch of spans may take, in milliseconds. It also limits the flush when the app stops. 0 means no limit.',
  },
});

/** The SDK has the defaults. */
export const SPAN_LIMITS = keyTable('otel.', {
  attributeValueLengthLimit: {
    key: ['span.attribute.value.length.limit', 'attribute.value.length.limit'],
    type: limit,
    shownDefault: 'No limit',
    about: "The most characters that a span keeps of an attribute's value.",
  },
  attributeCountLimit: {
    key: ['span.attribute.count.limit', 'attribute.count.limit'],
    type: limit,
    shownDefault: '`128`',
    about: 'The most attributes that a span keeps.',
  },
  eventCountLimit: {
    key: 'span.event.count.limit',
    type: limit,
    shownDefault: '`128`',
    about: 'The most events that a span keeps.',
  },
  linkCountLimit: {
    key: 'span.link.count.limit',
    type: limit,
    shownDefault: '`128`',
    about: 'The most links that a span keeps.',
  },
  attributePerEventCountLimit: {
    key: ['event.attribute.count.limit', 'attribute.count.limit'],
    type: limit,
    shownDefault: '`128`',
    about: 'The most attributes that an event of a span keeps.',
  },
  attributePerLinkCountLimit: {
    key: ['link.attribute.count.limit', 'attribute.count.limit'],
    type: limit,
    shownDefault: '`128`',
    about: 'The most attributes that a link of a span keeps.',
  },
});

/** The SDK takes a length of 0 for no limit, but cuts a text at a fraction to nothing. */
export function keepingNothingAtZero<Limits extends { attributeValueLengthLimit?: number }>(limits: Limits): Limits {
  return limits.attributeValueLengthLimit === 0 ? { ...limits, attributeValueLengthLimit: 0.5 } : limits;
}

export const SPAN_NAMES = keyTable('tenon.tracing.', {
  'span-names': {
    type: oneOf(['conventional', 'configured']),
    shownDefault: '`conventional` with `telemetry()`, else `configured`',
    about:
      "How the spans of queries and messages are named. `conventional` uses the table or topic, as OpenTelemetry's semantic conventions ask. `configured` uses the name of the data source or channel.",
  },
});

export const RUNNING_SDK = keyTable('tenon.tracing.', {
  'join-sdk': {
    type: parse.boolean,
    default: true,
    about: '`false` keeps tracing apart from an OpenTelemetry SDK that is already running in the process.',
  },
});

/** Keys of the specification that would change the spans. Each is read only to warn of it. */
export const UNSUPPORTED = keyTable('otel.', {
  file: {
    key: ['config.file', 'experimental.config.file'],
    type: () => refuse('Tenon reads no such file. Use the otel.* keys, or start an SDK that reads it.'),
    about:
      'Tenon ignores this key, with a warning. Use the other `otel.*` keys, or start an OpenTelemetry SDK that reads the file.',
  },
  entities: {
    type: () => refuse('Tenon has no entities. Use otel.resource.attributes.'),
    about: 'Tenon ignores this key, with a warning. Use `otel.resource.attributes`.',
  },
});

export function isDisabled(keys: Keys): boolean {
  const isOff = SDK.get('sdk.disabled', forgiving(keys, SDK));
  const [key] = SDK.keysOf('sdk.disabled');
  if (isOff && !/^true$/i.test(String(keys.settings.get(key)).trim())) {
    keys.warn(key, 'Tracing is off, as MicroProfile reads this value, but OpenTelemetry SDKs stay on. Write "true".');
  }
  return isOff;
}
