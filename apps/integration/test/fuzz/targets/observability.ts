import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { createApp } from '@tenon/core';
import { createHealth } from '@tenon/health';
import { createMetrics, Metrics, metrics } from '@tenon/metrics';
import { createTracing } from '@tenon/tracing';
import { listen, logger, send } from '../../support/loopback.js';
import { acceptOf, duration, escapes, fieldsOf, forwarded, host, urlWith } from '../common.js';
import { any, digits, type Grammar, list, many, name, number, opt, seq, text, words } from '../grammar.js';
import type { Target } from '../harness.js';

function metricsKey(key: string, grammar: Grammar): Target {
  return {
    grammar,
    open: () => async (value) => {
      const app = createApp({ defaults: { [key]: value }, modules: [metrics({ runtime: false })], logger });
      await app.start();
      app.get(Metrics).timer('a');
      await app.stop();
    },
  };
}

const rules = (value: Grammar) => list(seq(name, opt('*'), '=', list(value, ',')), ';');

export const TARGETS: Record<string, Target> = {
  'metrics, Accept and selection': {
    grammar: seq(
      opt('/', any(words('application vendor'), escapes), opt('/', name)),
      opt('?', list(seq(words('scope= name='), any('application', name, escapes)), '&')),
      '\n',
      acceptOf('text/plain application/json application/openmetrics-text'),
    ),
    kept: [{ prefix: '\n', unit: '*/*,' }],
    async open() {
      const meters = createMetrics({ runtime: false, logger });
      for (const metric of ['a', 'b', 'length']) meters.counter(metric, { tags: { id: metric } }).inc();
      const url = await listen(meters.handler);
      return (input) => {
        const [rest, accept] = fieldsOf(input, 2);
        return send(url, { path: `/metrics${rest}`, headers: { accept } });
      };
    },
  },
  'metrics, names': {
    grammar: list(name, words('. _ -')),
    kept: ['__proto__', 'constructor', 'toString_total'],
    share: 0.5,
    async open() {
      let meters: Metrics;
      const url = await listen((request, response) => meters.handler(request, response));
      return async (metric) => {
        meters = createMetrics({ runtime: false, logger });
        meters.counter(metric).inc();
        const scraped = await send(url, { path: '/metrics', headers: { accept: 'application/openmetrics-text' } });
        createMetrics({ runtime: false, logger }).histogram(metric);
        return scraped;
      };
    },
  },
  'metrics, tags': metricsKey('mp.metrics.tags', list(seq(name, '=', name, many(words('\\, \\= \\ é'))), ',')),
  'metrics, percentiles': {
    ...metricsKey('mp.metrics.distribution.percentiles', rules(any(seq('0.', digits), number))),
    neverRefuses: true,
  },
  'metrics, buckets': {
    ...metricsKey('mp.metrics.distribution.timer.buckets', rules(duration)),
    neverRefuses: true,
  },
  'tracing, request headers': {
    grammar: seq(
      many(any(name, 'sig', 'X-Amz-Signature'), '=', escapes, '&'),
      '\n',
      host,
      '\n',
      opt(forwarded),
      '\n',
      opt('00-', '0af7651916cd43dd8448eb211c80319c', '-', 'b7ad6b7169203331', '-', words('00 01')),
      '\n',
      many(name, '=', escapes, opt(';', name), ','),
    ),
    neverRefuses: true,
    async open() {
      const settings = { 'server.trust-proxy': true };
      const traces = createTracing({ tracerProvider: new BasicTracerProvider(), settings, logger });
      const url = await listen((request, response) => traces.middleware(request, response, () => response.end()));
      return (input) => {
        const [query, host, forwarded, traceparent, baggage] = fieldsOf(input, 5);
        return send(url, {
          path: `/?${query}`,
          headers: { host, forwarded, traceparent, baggage, tracestate: baggage },
        });
      };
    },
  },
  'tracing, pairs': {
    // A bad value is warned of, as OpenTelemetry asks.
    neverRefuses: true,
    grammar: list(seq(name, '=', escapes), ','),
    open: () => (pairs) => createTracing({ settings: { 'otel.resource.attributes': pairs }, logger }).close(),
  },
  'health, passwords in reports': {
    grammar: list(any(urlWith(name), text), ' '),
    neverRefuses: true,
    async open() {
      let message = '';
      const checks = createHealth({ logger: { ...logger, error() {} }, errorData: 'rootCause' });
      checks.readiness('data', () => ({ status: 'UP', data: { message } }));
      checks.readiness('error', () => Promise.reject(new Error(message)));
      return (input) => {
        message = input;
        return checks.report();
      };
    },
  },
};
