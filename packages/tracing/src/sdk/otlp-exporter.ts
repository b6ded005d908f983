import { OTLPExporterBase } from '@opentelemetry/otlp-exporter-base';
import { createOtlpHttpExportDelegate, httpAgentFactoryFromOptions } from '@opentelemetry/otlp-exporter-base/node-http';
import {
  JsonTraceSerializer,
  ProtobufTraceSerializer,
  TraceExporterMetricsHelper,
} from '@opentelemetry/otlp-transformer';
import type { SpanExporter } from '@opentelemetry/sdk-trace';
import { requireGrpc } from './grpc-package.js';
import type { OtlpSettings } from './otlp.js';

/** Batches go one at a time, until a stop sends all that are queued. Any beyond this number would be refused. */
const CONCURRENCY_LIMIT = Number.MAX_SAFE_INTEGER;

const PROTOBUF_FORMAT = {
  serializer: ProtobufTraceSerializer,
  mediaType: 'application/x-protobuf',
  component: 'otlp_http_span_exporter',
};

const JSON_FORMAT = {
  serializer: JsonTraceSerializer,
  mediaType: 'application/json',
  component: 'otlp_http_json_span_exporter',
};

/**
 * OpenTelemetry's exporter, from its parts: the ready-made classes add headers and certificates from the environment,
 * whatever the settings say.
 */
export function createOtlpExporter(settings: OtlpSettings): SpanExporter {
  return settings.protocol === 'grpc' ? overGrpc(settings) : overHttp(settings);
}

function overHttp({ protocol, address, headers, compression, timeoutMillis, tls }: OtlpSettings): SpanExporter {
  const { serializer, mediaType, component } = protocol === 'http/json' ? JSON_FORMAT : PROTOBUF_FORMAT;
  const options = {
    url: address.target,
    headers: async () => ({ ...headers, 'Content-Type': mediaType }),
    agentFactory: httpAgentFactoryFromOptions({ keepAlive: true, ...tls }),
    concurrencyLimit: CONCURRENCY_LIMIT,
    compression,
    timeoutMillis,
  };
  return new OTLPExporterBase(
    createOtlpHttpExportDelegate(options, serializer, component, TraceExporterMetricsHelper, undefined),
  );
}

function overGrpc({ address, headers, compression, timeoutMillis, tls }: OtlpSettings): SpanExporter {
  const grpc = requireGrpc();
  const metadata = grpc.createEmptyMetadata();
  for (const [name, value] of Object.entries(headers)) metadata.set(name, value);
  const options = {
    url: address.target,
    metadata: () => metadata,
    credentials: () =>
      address.isSecure ? grpc.createSslCredentials(tls.ca, tls.key, tls.cert) : grpc.createInsecureCredentials(),
    concurrencyLimit: CONCURRENCY_LIMIT,
    compression,
    timeoutMillis,
  };
  const create = grpc.createOtlpGrpcExportDelegate;
  // Older releases count no exports, and lack these three parameters.
  const counting = create.length > 4 ? ['otlp_grpc_span_exporter', TraceExporterMetricsHelper, undefined] : [];
  const method = ['TraceExportService', '/opentelemetry.proto.collector.trace.v1.TraceService/Export'];
  return new OTLPExporterBase(Reflect.apply(create, grpc, [options, ProtobufTraceSerializer, ...counting, ...method]));
}
