import { adopt, createApp } from '@tenon/core';
import { ApplyGuard, CircuitBreaker, createGuard, Fallback, Retry, Timeout } from '@tenon/fault-tolerance';
import { expect, it, onTestFinished, vi } from 'vitest';

const Twice = Retry({ maxRetries: 2, jitter: 0 });
const failing = () => vi.fn(() => Promise.reject(new Error('down')));

async function adopted<T extends object>(object: T) {
  const logger = { debug() {}, info() {}, warn: vi.fn(), error() {} };
  const app = createApp({ logger });
  onTestFinished(() => app.stop());
  adopt(app, object);
  await app.start();
  return { object, warn: logger.warn };
}

it('FT-83 a class’s policies cover a method that gives a promise without async, from its first call', async () => {
  const work = failing();
  @Twice
  class Stock {
    find() {
      return work();
    }
    @Fallback(() => 'none')
    first(): Promise<string> {
      return work();
    }
    label(id: number) {
      if (id < 0) throw new RangeError('negative');
      return `#${id}`;
    }
  }
  const { object: stock, warn } = await adopted(new Stock());
  for (const calls of [3, 6]) {
    await expect(stock.find()).rejects.toThrow('down');
    expect(work).toHaveBeenCalledTimes(calls);
  }
  expect([await stock.first(), work.mock.calls.length]).toEqual(['none', 9]);
  expect(stock.label(1)).toBe('#1');
  expect(() => stock.label(-1)).toThrow(RangeError);
  expect(warn).not.toHaveBeenCalled();
});

it('FT-83 times the first call, opens the breaker, and keeps an answer that is given at once', async () => {
  const work = vi.fn(() => new Promise<string>(() => {}));
  @Timeout(1)
  @CircuitBreaker({ requestVolumeThreshold: 3 })
  class Stock {
    find(isCached: boolean) {
      return isCached ? 'cached' : work();
    }
  }
  const stock = new Stock();
  await expect(stock.find(false)).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(stock.find(true)).toBe('cached');
  await expect(stock.find(false)).rejects.toMatchObject({ name: 'TimeoutError' });
  await expect(stock.find(false)).rejects.toMatchObject({ name: 'CircuitBreakerOpenError' });
  expect(work).toHaveBeenCalledTimes(2);
});

it.each(['atOnce', 'later', 'nested'] as const)('FT-83 applies them once if %s calls another method', async (name) => {
  const work = failing();
  @Twice
  class Stock {
    async load() {
      return work();
    }
    plain() {
      return work();
    }
    atOnce() {
      return this.load();
    }
    later() {
      return Promise.resolve().then(() => this.load());
    }
    nested() {
      return this.plain();
    }
  }
  for (const calls of [3, 6]) {
    await expect(new Stock()[name]()).rejects.toThrow('down');
    expect(work).toHaveBeenCalledTimes(calls);
  }
});

it('FT-83 keeps the policies of a call that a synchronous method sets off', async () => {
  const work = failing();
  @Twice
  class Stock {
    async load() {
      return work();
    }
    begin() {
      return { loading: this.load() };
    }
  }
  await expect(new Stock().begin().loading).rejects.toThrow('down');
  expect(work).toHaveBeenCalledTimes(3);
});

it('FT-83 gives the outcome of a first call that a shared guard refuses, since its work has begun', async () => {
  const guard = createGuard({ circuitBreaker: { requestVolumeThreshold: 1 } });
  await expect(guard.run(failing())).rejects.toThrow('down');
  @ApplyGuard(guard)
  class Stock {
    find() {
      return Promise.resolve('found');
    }
  }
  expect(await new Stock().find()).toBe('found');
  await expect(new Stock().find()).rejects.toMatchObject({ name: 'CircuitBreakerOpenError' });
});

it('FT-83 warns once of a method that it must leave out', async () => {
  // biome-ignore lint/suspicious/noThenProperty: as a query builder has
  const builder = { then() {}, where() {} };
  @CircuitBreaker({ name: 'stock' })
  class Stock {
    async load() {}
    query() {
      return builder;
    }
    find() {
      return Promise.resolve(1);
    }
  }
  const { object: stock, warn } = await adopted(new Stock());
  expect([stock.query(), stock.query(), await stock.find(), await stock.find()]).toEqual([builder, builder, 1, 1]);
  expect(warn.mock.calls).toEqual([
    [{ method: 'Stock.query' }, expect.stringContaining('Declare it async')],
    [
      { method: 'Stock.find', err: expect.objectContaining({ message: expect.stringContaining('is taken') }) },
      expect.any(String),
    ],
  ]);
});
