import { adopt, createApp, intercept } from '@tenon/core';
import { BeforeRetry, CustomBackoff, createGuard, Fallback, type GuardedCall, Retry } from '@tenon/fault-tolerance';
import { expect, it, onTestFinished, vi } from 'vitest';

const fail = async (_id: number): Promise<string> => {
  throw new Error('down');
};

class Apology {
  readonly #word = 'sorry';
  handle(error: unknown, { method, args }: GuardedCall) {
    return `${this.#word}: ${method}(${args}) is ${(error as Error).message}`;
  }
}

it('FT-84 a class stands for a handler of Fallback, of a guard’s fallback, and of BeforeRetry', async () => {
  for (const policy of [Fallback(Apology), Fallback({ handler: Apology, applyOn: [Error] })]) {
    expect(await intercept(fail, policy)(7)).toBe('sorry: fail(7) is down');
  }
  expect(await createGuard({ name: 'stock', fallback: Apology as never }).run(() => fail(1))).toMatch(/^sorry/);

  const seen = vi.fn();
  class Refresh {
    handle = seen;
  }
  await expect(intercept(fail, Retry({ maxRetries: 2, jitter: 0 }), BeforeRetry(Refresh))(1)).rejects.toThrow('down');
  expect(seen).toHaveBeenCalledTimes(2);
});

it('FT-84 says before the first failure that a class lacks the method or its dependencies, or cannot stand there', async () => {
  class Mute {
    recover() {}
  }
  class Stock {
    @Fallback(Mute as never) find(id: number) {
      return fail(id);
    }
    @Retry() @CustomBackoff(Mute as never) async count() {}
  }
  const warn = vi.fn();
  const app = createApp({ logger: { debug() {}, info() {}, warn, error() {} } });
  onTestFinished(() => app.stop());
  const stock = adopt(app, new Stock());
  await app.start();
  expect(warn.mock.calls).toEqual([
    [{ method: 'Stock.find' }, expect.stringContaining('has no handle() method')],
    [{ method: 'Stock.count' }, expect.stringContaining('CustomBackoff takes a function')],
  ]);
  await expect(stock.find(1)).rejects.toThrow('has no handle() method');

  class Needy extends Apology {
    static inject = [Mute];
  }
  expect(() => intercept(fail, Fallback(Needy))).toThrow('Needy, which has dependencies');
});
