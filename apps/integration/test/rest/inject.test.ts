import { once } from 'node:events';
import { request as send } from 'node:http';
import { text } from 'node:stream/consumers';
import { setImmediate as turn } from 'node:timers/promises';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { type Class, contract, createApp, currentContext } from '@tenon/core';
import { Initialized, Inject, InScope, injection, Observes, PreDestroy, RequestScoped } from '@tenon/inject';
import { Caller, jwt } from '@tenon/jwt';
import { createTestIssuer } from '@tenon/jwt/testing';
import { HttpServer, implement, rest } from '@tenon/rest';
import { tracing } from '@tenon/tracing';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';

const Shop = contract('shop', '/shop', {
  succeed: { method: 'GET', path: '/succeed' },
  fail: { method: 'GET', path: '/fail' },
  hang: { method: 'GET', path: '/hang' },
  order: { method: 'POST', path: '/orders', body: z.object({ item: z.string() }), roles: ['buyer'] },
});
const logger = { debug() {}, info() {}, warn() {}, error() {} };

function gate() {
  let open!: () => void;
  return { opened: new Promise<void>((resolve) => (open = resolve)), open };
}

async function startShop(...more: Class[]) {
  const made: number[] = [];
  const destroyed: number[] = [];
  const [hanging, released] = [gate(), gate()];
  const afterHang: number[] = [];

  @RequestScoped()
  class Basket {
    readonly id = made.push(made.length + 1);
    /** Makes each basket as its request begins, before the body is there. */
    @Observes(Initialized, { qualifiers: [InScope('request')] }) open() {}
    @PreDestroy() close() {
      destroyed.push(this.id);
    }
  }

  @Inject(Basket, Caller)
  class ShopResource {
    constructor(
      private readonly basket: Basket,
      private readonly caller: Caller,
    ) {}
    succeed() {
      return this.basket.id;
    }
    fail(): never {
      throw new Error(`Basket ${this.basket.id} broke.`);
    }
    async hang() {
      hanging.open();
      await released.opened;
      afterHang.push(this.basket.id);
    }
    async order({ body }: { body: { item: string } }) {
      await turn();
      return {
        item: body.item,
        basket: this.basket.id,
        caller: this.caller.name,
        trace: currentContext().span?.traceId,
      };
    }
  }

  const issuer = await createTestIssuer();
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const app = createApp({
    logger,
    modules: [
      injection({ beans: [Basket, ...more] }),
      rest({ resources: [implement(Shop, ShopResource)] }),
      jwt(),
      tracing({ tracerProvider }),
    ],
    defaults: {
      'server.host': '127.0.0.1',
      'server.port': 0,
      'mp.jwt.verify.publickey': issuer.publicKey,
      'mp.jwt.verify.issuer': issuer.issuer,
    },
  });
  onTestFinished(() => app.stop());
  await app.start();
  return { app, url: `${app.get(HttpServer).url}/shop`, issuer, made, destroyed, hanging, released, afterHang };
}

it('INJ-23 RST-33 cleans up once after a success, a throw and a lost client, and not before the handler has settled', async () => {
  const { app, url, destroyed, hanging, released, afterHang } = await startShop();
  expect(await (await fetch(`${url}/succeed`)).text()).toBe('1');
  expect((await fetch(`${url}/fail`)).status).toBe(500);
  await expect.poll(() => destroyed).toEqual([1, 2]);

  const lost = send(`${url}/hang`, { agent: false }).end();
  await hanging.opened;
  await once(lost.destroy(), 'error');
  // A whole request later, the server has seen the client go.
  expect(await (await fetch(`${url}/succeed`)).text()).toBe('4');
  await expect.poll(() => destroyed).toEqual([1, 2, 4]);
  released.open();
  await expect.poll(() => destroyed).toEqual([1, 2, 4, 3]);

  await app.stop();
  expect([afterHang, destroyed]).toEqual([[3], [1, 2, 4, 3]]);
});

it('RST-59 a body that arrives in chunks among other requests keeps its request scope, caller and span', async () => {
  const { url, issuer, made } = await startShop();
  const buyers = [];
  for (const caller of ['a', 'b', 'c']) {
    const trace = caller.repeat(32);
    const headers = {
      authorization: `Bearer ${await issuer.sign({ upn: caller, groups: ['buyer'] })}`,
      'content-type': 'application/json',
      traceparent: `00-${trace}-${'1'.repeat(16)}-01`,
    };
    const request = send(`${url}/orders`, { method: 'POST', headers, agent: false });
    const answer = once(request, 'response').then(async ([response]) => JSON.parse(await text(response)));
    request.write('{"item":');
    const basket: number = buyers.length + 1;
    await expect.poll(() => made.length).toBe(basket);
    buyers.push({ request, answer, expected: { item: `for ${caller}`, basket, caller, trace } });
  }
  for (const chunkOf of [(item: string) => `"${item}`, () => '"}']) {
    for (const { request, expected } of buyers.toReversed()) {
      request.write(chunkOf(expected.item));
      await (await fetch(`${url}/succeed`)).text();
    }
  }
  for (const { request } of buyers) request.end();

  expect(await Promise.all(buyers.map(({ answer }) => answer))).toEqual(buyers.map(({ expected }) => expected));
});

it('answers 500 and cleans up when an observer of a request’s start fails', async () => {
  class Gate {
    @Observes(Initialized, { qualifiers: [InScope('request')] }) refuse() {
      throw new Error('closed');
    }
  }
  const { url, destroyed } = await startShop(Gate);
  expect((await fetch(`${url}/succeed`)).status).toBe(500);
  await expect.poll(() => destroyed).toEqual([1]);
});
