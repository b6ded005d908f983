import { Session } from 'node:inspector/promises';
import { afterAll, expect, it } from 'vitest';

// V8 counts each call of a function of ours, callbacks included, and optimises nothing meanwhile, so counts are exact.
const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: false });
afterAll(() => session.disconnect());
const { decorate, token } = await import('@tenon/core');
const { Alternative, ApplicationScoped, createContainer, Named, Observes, qualified, Startup } = await import(
  '@tenon/inject'
);

async function callsSinceLastAsked(): Promise<number> {
  const { result } = await session.post('Profiler.takePreciseCoverage');
  return result
    .filter(({ url }) => /packages[\\/](inject|core)[\\/]src[\\/]/.test(url))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((sum, { count }) => sum + count, 0);
}

class Base {}

function beansOf(size: number, describe: (index: number, earlier: any[]) => { inject?: unknown[]; marks?: any[] }) {
  const beans: any[] = [];
  for (let index = 0; index < size; index++) {
    const { inject = [], marks = [ApplicationScoped()] } = describe(index, beans);
    class Bean extends Base {
      static inject = inject;
      ready() {}
    }
    beans.push(decorate(Bean, marks, { ready: [Observes(Startup)] }));
  }
  return beans.reverse();
}

const shapes: Record<string, Parameters<typeof beansOf>[1]> = {
  'a chain': (_index, earlier) => ({ inject: earlier.slice(-1) }),
  'a web of shared dependencies': (_index, earlier) => ({ inject: earlier.slice(-3) }),
  'one key with many names': (index) => ({
    marks: [ApplicationScoped(), Named(`n${index}`)],
    inject: index > 0 ? [qualified(Base, Named(`n${index - 1}`))] : [],
  }),
  'one key with many alternatives': (index) => ({
    marks: [ApplicationScoped(), Alternative({ priority: -index })],
    inject: index > 0 ? [Base] : [],
  }),
  'a report with a problem for each bean': (index) => ({
    inject: [qualified(Base, Named(`n${index}`)), token(`t${index}`)],
  }),
};

it.each(Object.keys(shapes))('INJ-44 ten times the beans take ten times the calls: %s', async (shape) => {
  const calls: number[] = [];
  for (const size of [1000, 10_000]) {
    const beans = beansOf(size, shapes[shape]!);
    await callsSinceLastAsked();
    const started = await createContainer({ beans }).catch(({ problems }) => problems);
    calls.push(await callsSinceLastAsked());
    if (shape.includes('problem')) expect(started).toHaveLength(2 * size);
    else await started.close();
  }
  const [small, large] = calls as [number, number];
  expect(small).toBeGreaterThan(50 * 1000);
  expect(large / small).toBeGreaterThan(9);
  expect(large / small).toBeLessThan(11);
});
