import { contract } from '@tenon/core';
import { HttpServer, implement, rest } from '@tenon/rest';
import { Tracing, tracing } from '@tenon/tracing';
import { startApp } from 'test-support/apps';
import { expect, it } from 'vitest';
import { startThirdPartyReceiver } from './third-party-receiver.js';

it('TRC-11 sends spans that a receiver of others reads, over HTTP and over gRPC', async (test) => {
  const receiver = await startThirdPartyReceiver(test);
  const Stock = contract('stock', '/stock', { find: { method: 'GET', path: '/{id}' } });
  for (const [protocol, endpoint] of Object.entries({ 'http/protobuf': receiver.http, grpc: receiver.grpc })) {
    const find = () => app.get(Tracing).wrap(() => JSON.parse('{'), { name: 'lookUp' })();
    const app = await startApp([rest({ resources: [implement(Stock, { find })] }), tracing()], {
      'otel.service.name': protocol,
      'otel.exporter.otlp.protocol': protocol,
      'otel.exporter.otlp.endpoint': endpoint,
    });
    await (await fetch(`${app.get(HttpServer).url}/stock/7`)).text();
    await app.stop();

    const spans = async () =>
      (await receiver.spans()).filter(({ attributes }) => attributes['service.name'] === protocol);
    await expect.poll(spans).toHaveLength(2);
    const [server, inner] = (await spans()).sort((a, b) => a.name.localeCompare(b.name));
    expect(server).toMatchObject({
      name: 'GET /stock/{id}',
      kind: 'SERVER',
      status: { code: 'ERROR' },
      attributes: { 'http.route': '/stock/{id}', 'http.response.status_code': 500 },
    });
    expect(inner).toMatchObject({ name: 'lookUp', parentSpanId: server.spanId, events: [{ name: 'exception' }] });
  }
});
