// Sends a span by Tenon's gRPC exporter, and by an exporter of the app's own SDK.
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { createTracing } from '@tenon/tracing';

const [target, url] = process.argv.slice(2);
const traces = createTracing({
  exporters: { theirs: () => new OTLPTraceExporter({ url }) },
  settings: {
    'otel.traces.exporter': url ? 'otlp,theirs' : 'otlp',
    'otel.exporter.otlp.protocol': 'grpc',
    'otel.exporter.otlp.endpoint': target,
  },
});
traces.tracer.startSpan('the-span').end();
await traces.close();
