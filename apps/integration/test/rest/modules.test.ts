import { createApp, currentContext, type Module } from '@tenon/core';
import { createGuard } from '@tenon/fault-tolerance';
import { health } from '@tenon/health';
import { injection, PreDestroy, RequestScoped } from '@tenon/inject';
import { metrics } from '@tenon/metrics';
import { contract, HttpServer, implement, rest } from '@tenon/rest';
import { expect, it, onTestFinished, vi } from 'vitest';

const Work = contract('work', '/work', { run: { method: 'GET', path: '/{name}' } });

async function start(modules: Module[], defaults = {}) {
  const app = createApp({ modules, defaults: { 'server.port': 0, ...defaults } });
  onTestFinished(() => app.stop());
  await app.start();
  return app.get(HttpServer).url;
}

function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

it('RST-53 answers the errors of fault tolerance with 504, 503 and 429', async () => {
  const release = gate();
  const guards: any = {
    timeout: createGuard({ timeout: 1 }),
    breaker: createGuard({ circuitBreaker: { requestVolumeThreshold: 1, failureRatio: 1, delay: 3_600_000 } }),
    bulkhead: createGuard({ bulkhead: { value: 1, waitingTaskQueue: 1 } }),
    rate: createGuard({ rateLimit: { value: 1, window: 3_600_000 } }),
  };
  await guards.breaker.run(() => Promise.reject(new Error())).catch(() => {});
  const occupying = [guards.bulkhead, guards.bulkhead, guards.rate].map((guard) => guard.run(() => release.opened));
  const url = await start([
    rest({ resources: [implement(Work, { run: ({ params }) => guards[params.name].run(() => release.opened) })] }),
  ]);

  const answers = await Promise.all(Object.keys(guards).map((name) => fetch(`${url}/work/${name}`)));
  release.open();
  await Promise.all(occupying);

  const seconds = expect.stringMatching(/^3\d{3}$/);
  expect(answers.map(({ status, headers }) => [status, headers.get('retry-after')])).toEqual([
    [504, null],
    [503, seconds],
    [503, null],
    [429, seconds],
  ]);
  for (const { headers } of answers) expect(headers.get('content-type')).toBe('application/problem+json');
});

it('RST-52 health and metrics answer while the server refuses other requests', async () => {
  const release = gate();
  const run = vi.fn(() => release.opened);
  const url = await start([rest({ resources: [implement(Work, { run })] }), health(), metrics()], {
    'server.limits.max-concurrent-requests': 1,
  });
  const running = fetch(`${url}/work/a`);
  await expect.poll(() => run.mock.calls.length).toBe(1);
  const answers = await Promise.all(['/work/b', '/health/live', '/metrics'].map((path) => fetch(url + path)));
  release.open();
  expect([...answers, await running].map(({ status }) => status)).toEqual([503, 200, 200, 204]);
});

it('RST-33 the request scope spans the filters and a streamed response, and waits for the handler', async () => {
  const seen: string[] = [];
  const [entered, release] = [gate(), gate()];
  const scopes = new Set<unknown>();
  const note = (text: string) => {
    scopes.add(currentContext().values);
    seen.push(text);
  };
  @RequestScoped()
  class Handlers {
    run({ params, signal }: any) {
      if (params.name === 'stream') return this.chunks();
      entered.open();
      signal.onabort = () => seen.push('left');
      return release.opened.then(() => note('settled'));
    }
    async *chunks() {
      for (const chunk of ['a', 'b']) {
        await new Promise(setImmediate);
        note(chunk);
        yield chunk;
      }
    }
    @PreDestroy() close() {
      seen.push('closed');
    }
  }
  const filters = [{ preMatching: () => note('filter') }];
  const url = await start([
    rest({ resources: [implement(Work, Handlers)], filters }),
    injection({ beans: [Handlers] }),
  ]);

  expect(await (await fetch(`${url}/work/stream`)).text()).toBe('ab');
  await expect.poll(() => seen).toEqual(['filter', 'a', 'b', 'closed']);
  expect([...scopes]).toEqual([expect.any(Map)]);

  seen.length = 0;
  const leaving = new AbortController();
  const left = fetch(`${url}/work/slow`, { signal: leaving.signal }).catch(() => {});
  await entered.opened;
  leaving.abort();
  await left;
  await expect.poll(() => seen).toEqual(['filter', 'left']);
  release.open();
  await expect.poll(() => seen).toEqual(['filter', 'left', 'settled', 'closed']);
});
