import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setTimeout as timer } from 'node:timers/promises';
import { inspect } from 'node:util';
import { currentContext, decorate, interceptor, token } from '@tenon/core';
import {
  ActivateRequestContext,
  ApplicationScoped,
  BeforeDestroyed,
  ContextNotActiveError,
  createContainer,
  Destroyed,
  Initialized,
  Inject,
  InScope,
  type LifecycleEvent,
  Observes,
  PreDestroy,
  provideFactory,
  RequestScoped,
} from '@tenon/inject';
import express from 'express';
import { expect, it, onTestFinished } from 'vitest';
import { fakeLogger, started } from './support.js';

async function shop() {
  const counts = { made: 0, destroyed: 0 };
  @RequestScoped()
  class Cart {
    id = ++counts.made;
    note = '';
    #items: string[] = [];
    get size() {
      return this.#items.length;
    }
    add(item: string) {
      this.#items.push(item);
      return this.#items.join();
    }
    @PreDestroy() close() {
      counts.destroyed++;
    }
  }
  @ApplicationScoped()
  @Inject(Cart)
  class Till {
    constructor(readonly cart: Cart) {}
  }
  const container = await started({ beans: [Cart, Till] });
  return { container, counts, Cart, cart: container.get(Till).cart };
}

it('INJ-10 each request has its own instance, made on first use, across awaits and timers', async () => {
  const { container, cart, counts } = await shop();
  await container.runInRequest(() => {});
  expect(counts.made).toBe(0);
  const visit = (name: string) =>
    container.runInRequest(async () => {
      cart.add(name);
      await timer(1);
      await new Promise((resolve) => setTimeout(() => resolve(cart.add(name))));
      return Promise.resolve().then(() => cart.add(name));
    });
  expect(await Promise.all([visit('a'), visit('b')])).toEqual(['a,a,a', 'b,b,b']);
});

it('INJ-11 a proxy finds the current instance, and refuses outside or after a request', async () => {
  const { container, cart, counts } = await shop();
  expect(() => cart.size).toThrow(ContextNotActiveError);
  expect(() => cart.size).toThrow('Cart has request scope');
  let release!: () => void;
  const gate = new Promise<void>((resolve) => (release = resolve));
  const { late } = await container.runInRequest(() => ({ late: gate.then(() => cart.size) }));
  release();
  await expect(late).rejects.toBeInstanceOf(ContextNotActiveError);
  expect(counts.made).toBe(0);

  const kept = await container.runInRequest(() => cart.add('old') && cart.add);
  expect(await container.runInRequest(() => (kept as typeof cart.add)('new'))).toBe('new');
});

it('INJ-13 a proxy forwards calls, reads and writes, and can be awaited and logged', async () => {
  const { container, cart, counts, Cart } = await shop();
  expect(cart).toBeInstanceOf(Cart);
  expect((await (async () => cart)()) === cart).toBe(true);
  expect(inspect({ cart })).toBe('{ cart: [request-scoped Cart] }');
  expect(counts.made).toBe(0);
  await container.runInRequest(() => {
    cart.add('tea');
    cart.note = 'gift';
    expect([cart.size, container.get(Cart).note, JSON.stringify(cart)]).toEqual([1, 'gift', '{"id":1,"note":"gift"}']);
  });
});

it('INJ-12 joins an active context unless told otherwise, and only its opener closes it', async () => {
  const { container, cart, counts } = await shop();
  await container.runInRequest(async () => {
    expect([cart.id, await container.runInRequest(() => cart.id), counts.destroyed]).toEqual([1, 1, 0]);
    expect([await container.runInRequest(() => cart.id, { fresh: true }), counts.destroyed]).toEqual([2, 1]);
    await timer(1);
    expect([cart.id, counts.destroyed]).toEqual([1, 1]);
  });
  expect(counts.destroyed).toBe(2);
  await expect(container.runInRequest(() => timer(1).then(() => Promise.reject(cart.id)))).rejects.toBe(3);
  expect(counts.destroyed).toBe(3);
});

it('INJ-12 @ActivateRequestContext does the same around a method, at priority 100', async () => {
  const { Cart, counts } = await shop();
  const seen: [number, boolean][] = [];
  const Probe = (priority: number) =>
    interceptor({
      name: `Probe${priority}`,
      priority,
      around(call) {
        seen.push([priority, currentContext().values !== undefined]);
        return call.proceed();
      },
    });
  @Inject(Cart)
  class Job {
    constructor(readonly cart: { id: number }) {}
    @Probe(101) @ActivateRequestContext() @Probe(99) async run() {
      await timer(1);
      return this.cart.id;
    }
  }
  const container = await started({ beans: [Cart, Job] });
  const job = container.get(Job);
  expect([await job.run(), await job.run(), counts.destroyed]).toEqual([1, 2, 2]);
  expect(Object.fromEntries(seen)).toEqual({ 99: false, 101: true });
  expect(await container.runInRequest(async () => [await job.run(), await job.run()])).toEqual([3, 3]);
  expect(await new Job({ id: 9 }).run()).toBe(9);

  const Hasty = decorate(
    class Hasty {
      run() {}
    },
    [],
    { run: [ActivateRequestContext()] },
  );
  await expect(createContainer({ beans: [Hasty] })).rejects.toThrow('declare the method async');
});

it.each(['succeeds', 'fails'])(
  'INJ-23 a request that %s fires its events, cleans up in reverse and keeps its outcome',
  async (outcome) => {
    const log: string[] = [];
    const [stuck, deaf] = [new Error('stuck'), new Error('deaf')];
    const qualifiers = [InScope('request')];
    @ApplicationScoped()
    class Watcher {
      @Observes(Initialized, { qualifiers }) async opened({ scope }: LifecycleEvent) {
        log.push(await timer(1, `${scope} opened`));
      }
      @Observes(BeforeDestroyed, { qualifiers }) closing() {
        log.push('closing');
        throw deaf;
      }
      @Observes(Destroyed, { qualifiers }) closed() {
        log.push('closed');
      }
      @Observes(Destroyed, { qualifiers: [InScope('application')] }) other() {
        log.push('wrong scope');
      }
    }
    const keys = ['a', 'b', 'c'].map((name) => token<string>(name));
    const dispose = async (name: string) => {
      log.push(await timer(1, name));
      if (name === 'b') throw stuck;
    };
    const products = keys.map((key) => provideFactory(key, { scope: 'request', create: () => key.name, dispose }));
    const logger = fakeLogger();
    const container = await started({ beans: [Watcher, ...products], logger });
    const request = container.runInRequest(() => {
      log.push(keys.map((key) => container.get(key)).join(''));
      return outcome === 'fails' ? Promise.reject('fails') : 'succeeds';
    });
    await (outcome === 'fails' ? expect(request).rejects : expect(request).resolves).toBe(outcome);
    expect(log).toEqual(['request opened', 'abc', 'closing', 'c', 'b', 'a', 'closed']);
    expect(logger.error.mock.calls.map(([fields]) => fields)).toEqual([
      { err: deaf, observer: 'Watcher.closing' },
      { err: stuck, bean: 'b' },
    ]);
  },
);

it('hands a failing observer of Initialized to Express as the request’s error', async () => {
  const failure = new Error('no session');
  class Gate {
    @Observes(Initialized, { qualifiers: [InScope('request')] }) opened() {
      throw failure;
    }
  }
  const { middleware } = await started({ beans: [Gate] });
  expect(await new Promise((next) => middleware({} as any, {} as any, next))).toBe(failure);
});

it('INJ-23 cleans up once under Express, after a success, a throw and a lost client', async () => {
  const { container, cart, counts } = await shop();
  const client = new AbortController();
  const server = express()
    .use(container.middleware, express.json())
    .post('/ok', (request, response) => void response.send(cart.add(request.body.item)))
    .get('/throw', () => {
      throw new Error(cart.add('x'));
    })
    .get('/hang', () => client.abort(cart.add('gone')))
    .listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"item":"tea"}' };
  expect(await (await fetch(`${url}/ok`, post)).text()).toBe('tea');
  expect((await fetch(`${url}/throw`)).status).toBe(500);
  await expect(fetch(`${url}/hang`, { signal: client.signal })).rejects.toBe('gone');
  await expect.poll(() => counts, { timeout: 10_000 }).toEqual({ made: 3, destroyed: 3 });
  await container.close();
  expect(counts.destroyed).toBe(3);
});
