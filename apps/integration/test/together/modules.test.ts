import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { Config, config, memorySource } from '@tenon/config';
import { type App, createApp, Instantiator, type Module, Settings } from '@tenon/core';
import { CircuitBreaker, CircuitBreakers, faultTolerance, Retry } from '@tenon/fault-tolerance';
import { Health, health, Readiness } from '@tenon/health';
import { ApplicationScoped, Container, injection } from '@tenon/inject';
import { jwt, Verifier } from '@tenon/jwt';
import { createTestIssuer } from '@tenon/jwt/testing';
import { Counted, Metrics, metrics } from '@tenon/metrics';
import { openapi } from '@tenon/openapi';
import { contract, HttpServer, implement, rest, serve } from '@tenon/rest';
import { type Client, restClient } from '@tenon/rest-client';
import { Traced, tracing } from '@tenon/tracing';
import fc from 'fast-check';
import { afterAll, expect, it, onTestFinished } from 'vitest';

const issuer = await createTestIssuer();

const Remote = contract('remote', '/remote', { echo: { method: 'GET' } });
const remote = await serve({
  port: 0,
  resources: [implement(Remote, { echo: ({ headers }) => ({ traced: 'traceparent' in headers }) })],
});
afterAll(() => remote.close());
const RemoteClient = restClient(Remote);

const Greetings = contract('greetings', '/greetings', { greet: { method: 'GET' } });

/** It is the same in every app. What it does there depends only on which modules the app has. */
@Readiness()
@ApplicationScoped()
class Worker {
  attempts = 0;

  check() {
    return true;
  }

  @Traced()
  @Counted()
  @Retry({ maxRetries: 1, jitter: 0 })
  @CircuitBreaker()
  async work() {
    throw new Error(`attempt ${++this.attempts}`);
  }
}

const NAMES = [
  'config',
  'inject',
  'rest',
  'rest-client',
  'fault-tolerance',
  'health',
  'metrics',
  'openapi',
  'tracing',
  'jwt',
] as const;
type Name = (typeof NAMES)[number];

async function start(names: readonly Name[]) {
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const overrides = memorySource({ 'Worker/work/Retry/maxRetries': 2 });
  let worker!: () => Worker;
  let client!: () => Client<typeof Remote>;

  /** Stands for the application's own code, which asks for what it needs as a resource class would. */
  const user = (name: string, plan: (instantiator: Instantiator) => unknown): Module => ({
    name,
    declare: ({ app, onStart }) => onStart('plan', () => plan(app.get(Instantiator))),
  });
  const modules: Record<Name, Module> = {
    config: config({ env: {}, argv: [], sources: [overrides] }),
    inject: injection({ beans: [Worker] }),
    rest: rest({
      resources: [implement(Greetings, { greet: ({ principal }) => `Hello ${principal?.name ?? 'stranger'}` })],
    }),
    // A client is a token, and has no module of its own.
    'rest-client': user('caller', (instantiator) => {
      client = instantiator.require(RemoteClient, 'the test');
    }),
    'fault-tolerance': faultTolerance(),
    health: health(),
    metrics: metrics(),
    openapi: openapi(),
    tracing: tracing({ tracerProvider }),
    jwt: jwt({ publicKey: issuer.publicKey, issuer: issuer.issuer }),
  };
  const own = user('own', (instantiator) => {
    worker = instantiator.require(Worker, 'the test');
  });
  const app = createApp({
    defaults: { 'server.port': 0, 'remote/mp-rest/url': remote.url },
    modules: [own, ...names.map((name) => modules[name])],
  });
  onTestFinished(() => app.stop());
  await app.start();
  return { app, overrides, worker, client, spans: () => exporter.getFinishedSpans().map(({ name }) => name) };
}

const scrape = (app: App) => app.get(Metrics).registry.metrics();

/** Each module must do its own job, and each two must be connected exactly if both are there. */
async function expectConnections(names: readonly Name[]) {
  const has = (...wanted: Name[]) => wanted.every((name) => names.includes(name));
  const { app, worker, client, spans } = await start(names);
  const token = await issuer.sign({ upn: 'caller' });

  await expect(worker().work()).rejects.toThrow(has('config') ? 'attempt 3' : 'attempt 2');
  if (has('config')) expect(app.get(Config).get('remote/mp-rest/url')).toBe(remote.url);
  if (has('inject')) expect(app.get(Container).get(Worker)).toBe(worker());
  if (has('fault-tolerance')) expect(app.get(CircuitBreakers).state('Worker.work')).toBe('CLOSED');
  if (has('jwt')) expect((await app.get(Verifier).verify(token)).name).toBe('caller');
  if (has('rest-client')) expect(await client().echo()).toEqual({ traced: has('tracing') });
  if (has('health')) {
    const checks = has('inject') ? [{ name: 'Worker', status: 'UP' }] : [];
    expect(await app.get(Health).report('readiness')).toEqual({ status: 'UP', checks });
  }
  if (has('rest')) {
    const get = (path: string) =>
      fetch(app.get(HttpServer).url + path, { headers: { authorization: `Bearer ${token}` } });
    expect(await (await get('/greetings')).text()).toBe(has('jwt') ? 'Hello caller' : 'Hello stranger');
    for (const name of ['health', 'metrics', 'openapi'] as const) {
      expect((await get(`/${name}`)).status, name).toBe(has(name) ? 200 : 404);
    }
    if (has('openapi')) expect(await (await get('/openapi')).text()).toContain('/greetings:');
  }
  if (has('metrics')) {
    const series = [
      /^Worker_work_total.* 1$/m,
      /^ft_retry_retries_total.* [12]$/m,
      /^http_server.*_count.*"\/greetings".* 1$/m,
      /^http_client.*_count.* 1$/m,
    ];
    const present = async () => {
      const text = await scrape(app);
      return series.map((pattern) => pattern.test(text));
    };
    await expect.poll(present).toEqual([true, true, has('rest'), has('rest-client')]);
  }
  const expectedSpans = [has('tracing'), has('tracing', 'rest'), has('tracing', 'rest-client')];
  // The server's span for a path that nothing serves is also named GET, so only the first of that name counts.
  await expect
    .poll(() => [spans()[0] === 'Worker.work', spans().includes('GET /greetings'), spans()[1] === 'GET'])
    .toEqual(expectedSpans);
}

it.each(NAMES)('%s needs no other module', (name) => expectConnections([name]));

const pairs = NAMES.flatMap((first, index) => NAMES.slice(index + 1).map((second) => [first, second] as const));
it.each(pairs)('%s and %s connect by themselves', (...names) => expectConnections(names));

const orders = fc.sample(fc.shuffledSubarray([...NAMES], { minLength: NAMES.length }), { seed: 2026, numRuns: 10 });
it.each(orders.map((order) => [order]))('all ten connect in the order %j', (order) => expectConnections(order));

it('CORE-2 TRC-4 MET-39 two apps in one process share no metric, span, check or key', async () => {
  const [busy, idle] = await Promise.all([start(NAMES), start(NAMES)]);

  busy.overrides.set('Worker/work/Retry/maxRetries', 0);
  busy.app.get(Health).readiness('broken', () => false);
  await expect(busy.worker().work()).rejects.toThrow('attempt 1');
  await (await fetch(`${busy.app.get(HttpServer).url}/greetings`)).text();

  await expect.poll(busy.spans).toEqual(['Worker.work', 'GET /greetings']);
  expect(await scrape(busy.app)).toMatch(/^Worker_work_total.* 1$/m);
  expect((await busy.app.get(Health).report()).status).toBe('DOWN');

  expect(idle.spans()).toEqual([]);
  expect(await scrape(idle.app)).toMatch(/^Worker_work_total.* 0$/m);
  expect(await scrape(idle.app)).not.toContain('/greetings');
  expect((await idle.app.get(Health).report()).status).toBe('UP');
  expect(idle.app.get(Settings).get('Worker/work/Retry/maxRetries')).toBe('2');
  await expect(idle.worker().work()).rejects.toThrow('attempt 3');
});
