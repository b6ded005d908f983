import { join } from 'node:path';
import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { config } from '@tenon/config';
import { type App, currentContext, Inspectors, intercept } from '@tenon/core';
import { Fallback, faultTolerance, Retry, Timeout } from '@tenon/fault-tolerance';
import { health } from '@tenon/health';
import { ApplicationScoped, Inject, injection, PreDestroy, RequestScoped } from '@tenon/inject';
import {
  type ChannelEmitter,
  channelEmitter,
  consumer,
  Incoming,
  inMemory,
  messaging,
  Outgoing,
} from '@tenon/messaging';
import type { Connector, ConnectorChannel, Inlet } from '@tenon/messaging/connector';
import { metrics } from '@tenon/metrics';
import { contract, HttpServer, implement, rest } from '@tenon/rest';
import { tracing } from '@tenon/tracing';
import { startApp } from 'test-support/apps';
import { temporaryFolder } from 'test-support/folders';
import { gate } from 'test-support/gate';
import { runNode } from 'test-support/programs';
import { expect, it } from 'vitest';
import { toyBroker } from '../../../../packages/messaging/test/brokers/toy.js';
import { root } from '../support/repository.js';
import { recorder } from '../support/spans.js';

const Orders = channelEmitter<string>('orders');
const Shop = contract('shop', '/orders', { place: { method: 'POST', path: '/{item}', status: 204 } });
const TRACE_ID = '0af7651916cd43dd8448eb211c80319c';
const traceparent = `00-${TRACE_ID}-b7ad6b7169203331-01`;

const get = (app: App, path: string) => fetch(app.get(HttpServer).url + path);

/** The connector `manual`, whose incoming channels the test connects and feeds. */
function manual() {
  const planned: Record<string, ConnectorChannel> = {};
  const inlets: Record<string, Inlet> = {};
  const sent: unknown[] = [];
  const connector: Connector = {
    name: 'manual',
    incoming(channel) {
      planned[channel.name] = channel;
      return { open: (inlet) => Object.assign(inlets, { [channel.name]: inlet }), close() {} };
    },
    outgoing: () => ({
      maxInflight: 1,
      open: (link) => link.connected(),
      send: (_message, headers) => sent.push(headers),
      close() {},
    }),
  };
  return { connectors: [connector], planned, inlets, sent };
}

it('MSG-12 lets fault tolerance decide what becomes of a message, under the keys of its method', async () => {
  const calls: string[] = [];
  class Kitchen {
    @Incoming('orders')
    @Outgoing('dishes')
    @Retry({ maxRetries: 9, jitter: 0 })
    async cook(item: string) {
      calls.push(item);
      if (item === 'burnt' || (item === 'tricky' && calls.length < 3)) throw new Error(`No ${item}`);
      return item;
    }

    @Timeout(1)
    @Fallback({ fallbackMethod: 'apologise' })
    @Incoming('dishes')
    async serve(item: string) {
      if (item === 'slow') await new Promise(() => {});
    }

    apologise(item: string) {
      calls.push(`sorry for ${item}`);
    }
  }
  const modules = [messaging({ endpoints: [Orders, Kitchen] }), faultTolerance()];
  const orders = (await startApp(modules, { 'Kitchen/cook/Retry/maxRetries': 2 })).get(Orders);

  await orders.send('tricky');
  await expect(orders.send('burnt')).rejects.toThrow('No burnt');
  await orders.send('slow');
  // On a loaded machine, the limit of 1 ms may pass for any dish.
  expect(calls.filter((call) => call !== 'sorry for tricky')).toEqual([
    ...Array(3).fill('tricky'),
    ...Array(3).fill('burnt'),
    'slow',
    'sorry for slow',
  ]);
});

it("retries a function under its channel's keys, so that the failure strategy never hears of it", async () => {
  const memory = inMemory();
  let attempts = 0;
  const flaky = async () => ++attempts < 6 && Promise.reject(new Error('Not yet'));
  const endpoints = [consumer('in', intercept(flaky, Retry({ maxRetries: 0, jitter: 0 })))];
  const app = await startApp([messaging({ endpoints, connectors: [memory] }), faultTolerance()], {
    'mp.messaging.incoming.in.connector': 'in-memory',
    'mp.messaging.incoming.in.failure-strategy': 'fail',
    'in/consumer/Retry/maxRetries': 5,
  });
  memory.source('in').send(1);
  const inspector = app.all(Inspectors).find(({ name }) => name === 'messaging')!;
  await expect
    .poll(() => inspector.inspect())
    .toMatchObject({ channels: [{ name: 'in', state: 'running', counts: { passed: 1, acked: 1, nacked: 0 } }] });
  expect(attempts).toBe(6);
});

it("MSG-3 wires beans without listing them, and gives each call a request scope that is not the sender's", async () => {
  const events: string[] = [];
  let made = 0;
  @RequestScoped()
  class Visit {
    id = ++made;

    @PreDestroy()
    end() {
      events.push(`end ${this.id}`);
    }
  }
  @ApplicationScoped()
  @Inject(Visit)
  class Packer {
    constructor(private visit: Visit) {}

    @Incoming('orders')
    async pack(item: string) {
      events.push(`${item} in ${this.visit.id}`);
    }
  }
  @ApplicationScoped()
  @Inject(Orders, Visit)
  class Counter {
    constructor(
      private orders: ChannelEmitter<string>,
      private visit: Visit,
    ) {}

    async place() {
      events.push(`request in ${this.visit.id}`);
      await Promise.all([this.orders.send('tea'), this.orders.send('jam')]);
    }
  }
  const resources = [implement(Shop, Counter)];
  const app = await startApp([messaging(), injection({ beans: [Visit, Packer] }), rest({ resources })]);

  expect((await fetch(`${app.get(HttpServer).url}/orders/any`, { method: 'POST' })).status).toBe(204);
  await expect.poll(() => events).toEqual(['request in 1', 'tea in 2', 'end 2', 'jam in 3', 'end 3', 'end 1']);
});

it('MSG-24 delivers what a bean sends as it is destroyed', async () => {
  @ApplicationScoped()
  @Inject(Orders)
  class Till {
    constructor(private orders: ChannelEmitter<string>) {}

    @PreDestroy()
    cashUp() {
      for (const text of ['last', 'very last']) this.orders.send(text);
    }
  }
  const { connectors, sent } = manual();
  const app = await startApp([messaging({ connectors }), injection({ beans: [Till] })], {
    'mp.messaging.outgoing.orders.connector': 'manual',
  });
  await app.stop();
  expect(sent).toHaveLength(2);
});

it('MSG-25 takes attributes and whole channels from the environment, also for names with hyphens', async () => {
  const { connectors, planned } = manual();
  const env = {
    MP_MESSAGING_INCOMING_NEW_ORDERS_TOPIC: 'from-env',
    MP_MESSAGING_INCOMING_NEW_ORDERS_EU_CONNECTOR: 'manual',
    MP_MESSAGING_INCOMING_NEW_ORDERS_EU_BUFFER_SIZE: '7',
    MP_MESSAGING_CONNECTOR_MANUAL_HOST: 'broker',
  };
  const endpoints = [consumer('new-orders', () => {}), consumer('new-orders-eu', () => {})];
  await startApp([config({ env, argv: [], cwd: temporaryFolder() }), messaging({ endpoints, connectors })], {
    'mp.messaging.incoming.new-orders.connector': 'manual',
    'mp.messaging.incoming.new-orders.topic': 'from-defaults',
  });
  const read = (name: string) => ['topic', 'buffer-size', 'host'].map((key) => planned[name]!.attributes.get(key));
  expect(Object.keys(planned).sort()).toEqual(['new-orders', 'new-orders-eu']);
  expect(read('new-orders')).toEqual(['from-env', undefined, 'broker']);
  expect(read('new-orders-eu')).toEqual([undefined, '7', 'broker']);
});

it('MSG-31 has one check in each kind of health, with an entry for each channel that is not left out', async () => {
  const { connectors, inlets } = manual();
  const endpoints = [Orders, ...['orders', 'in', 'hidden'].map((name) => consumer(name, () => {}))];
  const app = await startApp([messaging({ endpoints, connectors }), health(), rest({ resources: [] })], {
    'mp.messaging.incoming.in.connector': 'manual',
    'mp.messaging.incoming.hidden.connector': 'manual',
    'mp.messaging.incoming.hidden.health-enabled': false,
  });
  async function probe(kind: string) {
    const response = await get(app, `/health/${kind}`);
    const { checks } = (await response.json()) as { checks: { name: string }[] };
    return [response.status, ...checks.filter(({ name }) => name === 'messaging')];
  }
  const probes = () => Promise.all(['live', 'ready', 'started'].map(probe));
  const up = [200, { name: 'messaging', status: 'UP', data: { orders: '[OK]', in: '[OK]' } }];
  const down = (why: string) => [
    503,
    { name: 'messaging', status: 'DOWN', data: { orders: '[OK]', in: `[KO] - ${why}` } },
  ];

  expect(await probes()).toEqual([up, down('not connected yet'), down('not connected yet')]);
  inlets.in!.connected();
  inlets.hidden!.failed(new Error('Unseen'));
  expect(await probes()).toEqual([up, up, up]);
  inlets.in!.failed(new Error('Gone'));
  expect(await probes()).toEqual([down('Gone'), down('Gone'), up]);
});

it('MSG-33 counts from 0 each message that passes, once, and no refused or discarded send', async () => {
  const Strict = channelEmitter('strict', { overflow: 'THROW_EXCEPTION', broadcast: true });
  const Lossy = channelEmitter('lossy', { overflow: 'DROP' });
  const consumers = [
    consumer('strict', () => {}),
    consumer('strict', (n) => n === 1 && Promise.reject(new Error('No'))),
    consumer('lossy', () => {}),
  ];
  const app = await startApp([
    messaging({ endpoints: [Strict, Lossy, ...consumers] }),
    metrics(),
    rest({ resources: [] }),
  ]);
  const counts = async () => (await (await get(app, '/metrics?scope=base')).text()).match(/^mp_messaging.*/gm)?.sort();
  const line = (name: string, count: number) =>
    `mp_messaging_message_count_total{mp_scope="base",channel="${name}"} ${count}`;

  expect(await counts()).toEqual([line('lossy', 0), line('strict', 0)]);
  await Promise.allSettled([app.get(Lossy).send(1), app.get(Lossy).send(2), app.get(Strict).send(1)]);
  const sent = app.get(Strict).sendWhenReady(2);
  expect(() => app.get(Strict).send(3)).toThrow('is full');
  await sent;
  expect(await counts()).toEqual([line('lossy', 1), line('strict', 2)]);
});

it('MSG-34 runs one trace from a request through a buffered message and a processor to its consumer', async () => {
  const { tracerProvider, finished } = recorder();
  const broker = toyBroker();
  const { open, opened } = gate<string | undefined>();
  const resources = [implement(Shop, { place: ({ params }) => void shop.get(Orders).send(String(params.item)) })];
  class Warehouse {
    @Incoming('arrivals')
    @Outgoing('parcels')
    pack(item: string) {
      return item;
    }

    @Incoming('parcels')
    async ship() {
      await Promise.resolve();
      open(currentContext().span?.spanId);
      throw new Error('No van');
    }
  }
  // With the broker away, the message waits until its request is long over.
  await broker.stop();
  const both = { 'mp.messaging.connector.toy.queue': 'q' };
  const modulesFor = (endpoint: object) => [
    messaging({ endpoints: [endpoint], connectors: broker.connectors() }),
    tracing({ tracerProvider }),
  ];
  const shop: App = await startApp([...modulesFor(Orders), rest({ resources })], {
    ...both,
    'mp.messaging.outgoing.orders.connector': 'toy',
  });
  await startApp(modulesFor(Warehouse), { ...both, 'mp.messaging.incoming.arrivals.connector': 'toy' });

  await fetch(`${shop.get(HttpServer).url}/orders/tea`, { method: 'POST', headers: { traceparent } });
  await finished(1);
  await broker.start();

  const spans = await finished(4);
  const names = ['POST /orders/{item}', 'send orders', 'process arrivals', 'process parcels'];
  const chain = names.map((name) => spans.find((span) => span.name === name)!);
  const ids = chain.map((span) => span.spanContext().spanId);
  expect(chain.map((span) => span.spanContext().traceId)).toEqual(Array(4).fill(TRACE_ID));
  expect(chain.slice(1).map((span) => span.parentSpanContext?.spanId)).toEqual(ids.slice(0, 3));
  expect(chain.map(({ kind }) => kind)).toEqual([
    SpanKind.SERVER,
    SpanKind.PRODUCER,
    SpanKind.CONSUMER,
    SpanKind.CONSUMER,
  ]);
  expect(chain[1]!.attributes).toEqual({
    'messaging.system': 'toy',
    'messaging.destination.name': 'orders',
    'messaging.operation.type': 'send',
    'messaging.operation.name': 'send',
  });
  expect([await opened, chain[3]!.status.code]).toEqual([ids[3], SpanStatusCode.ERROR]);
});

it.each([true, false])('MSG-34 reads and writes trace headers only if tracing-enabled is %s', async (isEnabled) => {
  const { tracerProvider, finished } = recorder();
  const { connectors, inlets, sent } = manual();
  const traces: unknown[] = [];
  function relay() {
    traces.push(currentContext().span?.traceId);
    return app.get(Orders).send('x');
  }
  const endpoints = [Orders, consumer('in', relay)];
  const app: App = await startApp([messaging({ endpoints, connectors }), tracing({ tracerProvider })], {
    'mp.messaging.incoming.in.connector': 'manual',
    'mp.messaging.outgoing.orders.connector': 'manual',
    'mp.messaging.connector.manual.tracing-enabled': isEnabled,
  });
  for (const headers of [{ traceparent, tracestate: 'shop=1' }, { traceparent: 'nonsense' }, undefined]) {
    inlets.in!.deliver({ payload: 1, headers, confirm() {} });
  }
  await expect.poll(() => sent).toHaveLength(3);
  const spans = await finished(isEnabled ? 6 : 0);

  if (!isEnabled) return expect([...traces, ...sent]).toEqual(Array(6).fill(undefined));
  expect([traces[0], new Set(traces).size]).toEqual([TRACE_ID, 3]);
  expect(spans.filter((span) => !span.parentSpanContext).map(({ name }) => name)).toEqual(['process in', 'process in']);
  const parentIn = (trace: unknown) => ({ traceparent: expect.stringContaining(`00-${trace}-`) });
  expect(sent).toEqual([{ ...parentIn(TRACE_ID), tracestate: 'shop=1' }, parentIn(traces[1]), parentIn(traces[2])]);
});

it('MSG-6 keeps memory flat behind a stalled consumer, however much its senders have', async () => {
  const script = `
    import { channelEmitter, consumer, createMessaging, processor, producer } from '@tenon/messaging';
    const emitters = ['BUFFER', 'DROP', 'LATEST'].map((overflow) => channelEmitter(overflow, { overflow }));
    const load = () => new Array(1000).fill(0);
    let produced = 0;
    const bus = await createMessaging({
      endpoints: [
        ...emitters,
        producer('endless', () => ++produced && load()),
        ...['BUFFER', 'DROP', 'LATEST', 'endless'].map((name) => processor(name, 'all', (item) => item)),
        consumer('all', () => new Promise(() => {}), { merge: true }),
      ],
    });
    async function heapAfter(rounds) {
      for (let round = 0; round < rounds; round++) {
        for (const emitter of emitters) try { bus.get(emitter).send(load()); } catch {}
        if (round % 100 === 0) await new Promise(setImmediate);
      }
      await new Promise(setImmediate);
      gc();
      return process.memoryUsage().heapUsed;
    }
    const before = await heapAfter(500);
    console.log(JSON.stringify({ growth: (await heapAfter(5000)) - before, produced }));`;
  const cwd = join(root, 'apps/integration');
  const { stdout, stderr } = await runNode(['--expose-gc', '--input-type=module', '-e', script], { cwd });
  expect(stderr).toBe('');
  const { growth, produced } = JSON.parse(stdout);
  // Any one emitter that kept its messages would add 40 MB.
  expect(growth).toBeLessThan(2_000_000);
  expect(produced).toBeLessThanOrEqual(2);
});
