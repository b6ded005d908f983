import { createApp, interceptor, Settings } from '@tenon/core';
import { expect, it } from 'vitest';
import { moduleOf, started } from './support.js';

const failure = (code: string, text: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

const Priced = interceptor({ name: 'Priced', inject: [Settings], around: (_call, settings) => settings.get('price') });

class Prices {
  @Priced of(): string | undefined {
    return 'not intercepted';
  }
}

it('CORE-130 makes a class once for each app, with its interceptors bound to that app', async () => {
  const [a, b] = [await started({ defaults: { price: 1 } }), await started({ defaults: { price: 2 } })];
  expect([a.get(Prices).of(), b.get(Prices).of()]).toEqual(['1', '2']);
  expect(a.get(Prices)).toBe(a.get(Prices));
});

it('CORE-130 says that a class with dependencies needs injection()', async () => {
  class Shop {
    constructor(readonly prices: Prices) {}
  }
  const app = await started({});
  expect(() => app.get(Shop)).toThrow(failure('TENON_NEEDS_INJECTION', 'Add injection()'));
});

it('CORE-130 gives no instance before the start or after the stop', async () => {
  const app = createApp();
  expect(() => app.get(Prices)).toThrow(failure('TENON_TOO_EARLY', 'Await app.start() first'));
  await app.start();
  await app.stop();
  expect(() => app.get(Prices)).toThrow(failure('TENON_APP_STOPPED', 'app.get(Prices)'));
});

it('CORE-131 the method that await using calls is not enumerable', () => {
  expect(Object.getOwnPropertyDescriptor(createApp(), Symbol.asyncDispose)).toMatchObject({ enumerable: false });
});

it('CORE-131 await using waits for the stop, and throws its failure', async () => {
  const failing = moduleOf('failing', ({ onStop }) => onStop(() => Promise.reject(new Error('stuck'))));
  const app = createApp({ modules: [failing] });
  async function use() {
    await using used = app;
    await used.start();
  }
  await expect(use()).rejects.toThrow(failure('TENON_STOP_FAILED', 'stuck'));
  expect(app.state).toBe('stopped');
});
