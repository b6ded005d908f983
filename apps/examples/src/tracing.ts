import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { InMemorySpanExporter, SimpleSpanProcessor, TracerProvider } from '@opentelemetry/sdk-trace';
import { createTracing } from '@tenon/tracing';
import express from 'express';

const exporter = new InMemorySpanExporter();
const tracerProvider = new TracerProvider({ spanProcessors: [new SimpleSpanProcessor({ exporter })] });
const traces = createTracing({ tracerProvider });

const findOrder = traces.wrap(async (id: string) => ({ id }), { name: 'findOrder', args: ['order.id'] });

const app = express();
app.use(traces.middleware);
app.get('/orders/:id', async (request, response) => {
  response.json(await findOrder(request.params.id));
});

const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');
await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/orders/7`);
await once(server.close(), 'close');
await traces.close();

const [lookup, request] = exporter.getFinishedSpans();
console.log(request?.name); // => GET /orders/{id}
console.log(lookup?.name, lookup?.attributes['order.id']); // => findOrder 7
console.log(lookup?.parentSpanContext?.spanId === request?.spanContext().spanId); // => true
