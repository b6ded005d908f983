import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import protobuf from 'protobufjs';

// Just the fields that the tests read, under their numbers in OTLP.
const ExportRequest = protobuf
  .parse(`
    syntax = "proto3";
    message ExportRequest { repeated ResourceSpans resources = 1; }
    message ResourceSpans { Resource resource = 1; repeated ScopeSpans scopes = 2; }
    message Resource { repeated Attribute attributes = 1; }
    message Attribute { string key = 1; Value value = 2; }
    message Value { string text = 1; }
    message ScopeSpans { repeated Span spans = 2; }
    message Span { bytes trace = 1; bytes id = 2; bytes parent = 4; string name = 5; }`)
  .root.lookupType('ExportRequest');

/** Collects the spans that are sent to it as OTLP over HTTP. */
export async function startOtlpReceiver() {
  const spans: { service: string; name: string; trace: string; id: string; parent: string }[] = [];
  const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
  const server = createServer(async (request, response) => {
    if (request.url !== '/v1/traces') return void response.writeHead(404).end();
    // The sender may be killed midway.
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    for (const { resource, scopes } of (ExportRequest.decode(body) as any).resources) {
      const service = resource.attributes.find(({ key }: any) => key === 'service.name').value.text;
      for (const { name, trace, id, parent } of scopes.flatMap((scope: any) => scope.spans)) {
        spans.push({ service, name, trace: hex(trace), id: hex(id), parent: hex(parent) });
      }
    }
    response.writeHead(200, { 'content-type': 'application/x-protobuf', connection: 'close' }).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${(server.address() as any).port}`, spans, close: () => server.close() };
}
