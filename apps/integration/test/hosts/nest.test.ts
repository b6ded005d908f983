import { join } from 'node:path';
import type { INestApplication, ModuleMetadata, Type } from '@nestjs/common';
import { APP_FILTER, ExternalContextCreator, HttpAdapterHost, LazyModuleLoader, NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { config } from '@tenon/config';
import { type App, contract, Meter } from '@tenon/core';
import { faultTolerance } from '@tenon/fault-tolerance';
import { health } from '@tenon/health';
import { jwt } from '@tenon/jwt';
import { metrics } from '@tenon/metrics';
import { HttpError, HttpServer, implement, rest } from '@tenon/rest';
import { nestToken, TenonApp, TenonModule, type TenonModuleOptions } from '@tenon/rest/nest';
import { tracing } from '@tenon/tracing';
import helmet from 'helmet';
import { listen, silent } from 'test-support/apps';
import { scratchFolder } from 'test-support/folders';
import { gate } from 'test-support/gate';
import { compile } from 'test-support/typescript';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { filesIn, read } from '../support/repository.js';
import { conformance } from './conformance-suite.js';
import { issuer, ORIGIN, over, publicKey, sign } from './shop.js';

const outDir = scratchFolder();
const typeErrors = compile([join(import.meta.dirname, 'nest/application.ts')], {
  outDir,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
});
const fixture: typeof import('./nest/application.js') = await import(join(outDir, 'application.js'));
const { rootOf, attemptsOf } = fixture;

const QUIET = { logger: false, abortOnError: false } as const;
const PROBLEM = 'application/problem+json';
const PLATFORMS = { Express: () => new ExpressAdapter(), Fastify: () => new FastifyAdapter() };

const as = async (...groups: string[]) => ({ authorization: `Bearer ${await sign({ upn: 'operator', groups })}` });

function closing<T extends { close(): Promise<unknown> }>(nest: T): T {
  onTestFinished(async () => void (await nest.close()));
  return nest;
}

async function listening(nest: INestApplication) {
  closing(nest);
  // It runs first. Without `forceCloseConnections`, Nest would wait for the answers that a test has not read.
  onTestFinished(() => nest.getHttpServer().closeAllConnections());
  await nest.listen(0, '127.0.0.1');
  const send = over(await nest.getUrl());
  const scrape = async () => (await send('/metrics')).text();
  return { nest, app: nest.get<App>(TenonApp), send, scrape, stop: () => nest.close() };
}

function observed(defaults = {}) {
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const logger = { ...silent, warn: vi.fn(), error: vi.fn() };
  const modules = [faultTolerance(), health(), jwt({ issuer, publicKey }), metrics(), tracing({ tracerProvider })];
  return {
    options: { modules, defaults, logger },
    logger,
    spans: () => exporter.getFinishedSpans().map(({ name }) => name),
  };
}

const contextOf = async (root: Type) => closing(await NestFactory.createApplicationContext(root, QUIET));

describe.each(Object.entries(PLATFORMS))('NestJS on %s', (platform, adapter) => {
  async function serve(options: TenonModuleOptions, more?: ModuleMetadata, prepare?: (nest: any) => unknown) {
    const nest = await NestFactory.create(rootOf(options, more), adapter(), QUIET);
    prepare?.(nest);
    return listening(nest);
  }

  conformance('conformance', (shop) => {
    const own = { controllers: [fixture.ShopController], providers: [{ provide: 'run', useValue: shop.run }] };
    return serve(shop.appOptions({ listen: false }), own, (nest) => {
      if (shop.parses && platform === 'Express') nest.useBodyParser('json').useBodyParser('urlencoded');
      nest.enableCors({ origin: ORIGIN });
      nest.use(helmet());
    });
  });

  it("RST-95 drains before Nest's first shutdown hook, and closes after its last", async () => {
    const log: string[] = [];
    const [begun, released] = [gate(), gate()];
    const { Pool, metadata } = fixture.hooksInto(log);
    async function run() {
      begun.open();
      await released.opened;
      log.push('answered');
      return {};
    }
    const { options } = observed({ 'management.port': 0 });
    const { app, send, stop } = await serve(
      { ...options, tokens: [Pool] },
      {
        ...metadata,
        controllers: [fixture.ShopController],
        providers: [...metadata.providers, { provide: 'run', useValue: run }],
      },
    );
    const pool = app.get(Pool);
    const answer = send('/own/wait').then((response) => response.json());
    await begun.opened;
    const stopped = stop();
    await expect.poll(async () => (await fetch(`${app.get(HttpServer).managementUrl}/health/ready`)).status).toBe(503);
    released.open();
    await Promise.all([answer, stopped]);
    const twice = (line: string) => [line, line];
    expect(log).toEqual([
      ...twice('init: running, open'),
      'answered',
      ...['destroy', 'before shutdown', 'shutdown'].flatMap((hook) => twice(`${hook}: stopping, open`)),
    ]);
    expect([app.state, pool.isOpen]).toEqual(['stopped', false]);
  });

  it("RST-95 does not wait for an event stream of Nest's, which forceCloseConnections ends", async () => {
    const root = rootOf(
      { logger: silent, defaults: { 'server.shutdown-timeout': '1h' } },
      { controllers: [fixture.EventsController] },
    );
    const { app, send, stop } = await listening(
      await NestFactory.create(root, adapter(), { ...QUIET, forceCloseConnections: true }),
    );
    const text = (await send('/events')).text().catch(() => 'cut');
    await stop();
    expect([await text, app.state]).toEqual(['cut', 'stopped']);
  });

  it('RST-95 RST-96 serves under a testing module, whose overrides hold', async () => {
    const { options } = observed({ 'Retry/maxRetries': 1 });
    const testing = await Test.createTestingModule({ imports: [rootOf(options, fixture.scopes)] })
      .overrideProvider(fixture.Singleton)
      .useValue({ find: async () => 'mock' })
      .compile();
    const { app, send, stop } = await listening(testing.createNestApplication(adapter(), QUIET));
    expect(await (await send('/scopes')).json()).toEqual(['mock', 2, 2, 2]);
    expect(await (await send('/health')).json()).toMatchObject({ status: 'UP' });
    await stop();
    expect(app.state).toBe('stopped');
  });

  it("RST-96 has the global prefix in Nest's templates, and not in Tenon's paths or in a 404", async () => {
    const { options, spans } = observed();
    const controllers = [fixture.AdminController];
    const { send, scrape } = await serve(options, { controllers }, (nest) => nest.setGlobalPrefix('api'));
    for (const path of ['/api/admin/1', '/api/nothing'])
      await (await send(path, { headers: await as('admin') })).text();
    await expect.poll(spans).toEqual(['GET /api/admin/{id}', 'GET']);
    expect((await scrape()).match(/(?<=_seconds_count\{.*http_route=")[^"]*/g)).toEqual([
      '/api/admin/{id}',
      'unmatched',
    ]);
  });

  it("RST-96 reads the bodies of Tenon's endpoints itself, and measures what Nest's parser refuses", async () => {
    const Notes = contract('notes', '/notes', { add: { method: 'POST', body: z.object({ text: z.string() }) } });
    const resources = [implement(Notes, { add: ({ body }) => ({ length: body.text.length }) })];
    const modules = [rest({ resources, listen: false }), metrics(), jwt({ issuer, publicKey })];
    const { send, scrape } = await serve({ modules, logger: silent }, { controllers: [fixture.OrdersController] });
    const post = (path: string, body: string) =>
      send(path, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    expect(await (await post('/notes', JSON.stringify({ text: 'x'.repeat(200_000) }))).json()).toEqual({
      length: 200_000,
    });
    const [tenons, nests] = [await post('/notes', '{'), await post('/orders/above/1', '{')];
    expect([tenons.status, tenons.headers.get('content-type')]).toEqual([400, PROBLEM]);
    expect(await nests.json()).toMatchObject({ statusCode: 400 });
    await expect.poll(async () => (await scrape()).match(/_seconds_count\{.*code="400"/g)?.length).toBe(2);
  });

  it("RST-96 runs Nest's middleware in the call context, and measures what that answers", async () => {
    const { send, scrape } = await serve(observed().options, { imports: [fixture.MiddlewareModule] });
    expect(await (await send('/whoami', { headers: await as() })).text()).toBe('operator');
    await expect.poll(scrape).toMatch(/_seconds_count\{.*code="200"/);
  });

  it('RST-97 gives keys, metrics and spans to providers and controllers of every scope', async () => {
    const { options, spans, logger } = observed({
      'Singleton/find/Retry/maxRetries': 1,
      'PerRequest/find/Retry/maxRetries': 2,
      'Transient/Retry/maxRetries': 3,
      'FromFactory/find/Retry/maxRetries': 4,
    });
    const { nest, send, scrape } = await serve(options, fixture.scopes);
    expect(nest.get(fixture.Singleton).attemptsAtInit).toBe(2);
    expect(await (await send('/scopes')).json()).toEqual([2, 3, 4, 5]);
    // The singleton goes on counting, and the others are new.
    expect(await (await send('/scopes')).json()).toEqual([4, 3, 4, 5]);
    const text = await scrape();
    const counts = { Singleton: 3, PerRequest: 2, Transient: 2, FromFactory: 2, ScopesController: 2 };
    for (const [name, count] of Object.entries(counts)) {
      expect(text).toMatch(new RegExp(`^${name}_find_total.* ${count}$`, 'm'));
    }
    expect(text).toMatch(/^ft_retry_retries_total.*"PerRequest.find".* 4$/m);
    const methods = ['Singleton', 'PerRequest', 'Transient', 'FromFactory'].map((name) => `${name}.find`);
    expect(spans()).toEqual(expect.arrayContaining(methods));
    expect(logger.warn).not.toHaveBeenCalled();
  });

  it.each(['above', 'below'])("RST-97 RST-98 works with decorators %s Nest's", async (place) => {
    const { send, scrape } = await serve(observed().options, { controllers: [fixture.OrdersController] });
    const post = (headers: object) =>
      send(`/orders/${place}/7`, { method: 'POST', headers: { 'x-pass': 'yes', ...headers } });
    const admitted = await post(await as('clerk'));
    expect([admitted.status, await admitted.json()]).toEqual([202, { id: '7' }]);
    const refused = [await post({}), await post(await as('guest')), await post({ 'x-pass': '' })];
    expect(refused.map(({ status }) => status)).toEqual([401, 403, 402]);
    expect(await scrape()).toMatch(new RegExp(`^OrdersController_${place}_total.* 1$`, 'm'));
  });

  const FILTERS = {
    APP_FILTER: (type: Type) => [{ providers: [{ provide: APP_FILTER, useClass: type }] }, () => {}] as const,
    useGlobalFilters: (type: Type) =>
      [{}, (nest: INestApplication) => nest.useGlobalFilters(new type(nest.get(HttpAdapterHost)))] as const,
  };

  async function answersWith(more: object, prepare?: (nest: any) => unknown) {
    const own = {
      imports: [fixture.MiddlewareModule],
      controllers: [fixture.OrdersController, fixture.AdminController],
    };
    const { send } = await serve(observed().options, { ...own, ...more }, prepare);
    await send('/orders/limited');
    const answers: string[] = [];
    for (const path of ['/orders/limited', '/orders/slow', '/admin/1', '/blocked', '/orders/picky', '/nothing']) {
      const response = await send(path, { headers: await as('guest') });
      const { by = response.headers.get('content-type') === PROBLEM ? 'Tenon' : 'Nest' }: any = await response.json();
      answers.push(`${response.status} ${by}`);
    }
    return answers;
  }

  it("RST-98 answers Tenon's errors from routes and middleware, and leaves Nest's to Nest", async () => {
    expect(await answersWith({})).toEqual(['429 Tenon', '504 Tenon', '403 Tenon', '451 Tenon', '406 Nest', '404 Nest']);
  });

  it.each(Object.entries(FILTERS))(
    'RST-98 outranks a catch-all of %s, but not a filter for the class',
    async (_, by) => {
      const tenons = ['504 Tenon', '403 Tenon', '451 Tenon'];
      expect(await answersWith(...by(fixture.CatchAll))).toEqual([
        '429 Tenon',
        ...tenons,
        '418 CatchAll',
        '418 CatchAll',
      ]);
      const named = await answersWith(...by(fixture.CatchRateLimit));
      expect(named).toEqual(['418 CatchRateLimit', ...tenons, '406 Nest', '404 Nest']);
    },
  );

  it("RST-98 leaves all errors of a controller to that controller's own filter", async () => {
    const { send } = await serve({ logger: silent }, { controllers: [fixture.FilteredController] });
    expect(await (await send('/filtered')).json()).toEqual({ by: 'CatchAll' });
  });

  it("RST-98 leaves the errors of a resolver, which is no HTTP route, to the app's filters", async () => {
    const { nest } = await serve({ logger: silent }, {}, (nest) => nest.useGlobalFilters({ catch: () => 'filtered' }));
    const resolver = { find: () => Promise.reject(new HttpError(409)) };
    const none = undefined;
    const find = nest
      .get(ExternalContextCreator)
      .create(resolver, resolver.find, 'find', none, none, none, none, none, 'graphql');
    expect(await find()).toBe('filtered');
  });

  it('RST-98 breaks off a response that has begun, and logs the error', async () => {
    const { options, logger } = observed();
    const { send } = await serve(options, { controllers: [fixture.OrdersController] });
    await expect(send('/orders/begun').then((response) => response.text())).rejects.toThrow();
    expect(logger.error.mock.calls).toMatchObject([[{ err: { status: 409 } }, expect.any(String)]]);
  });
});

describe('NestJS without HTTP', () => {
  it('RST-95 starts and stops with an application context, and with a testing module', async () => {
    const root = rootOf({ name: 'worker', logger: silent });
    for (const nest of [await contextOf(root), await Test.createTestingModule({ imports: [root] }).compile()]) {
      const app = nest.get<App>(TenonApp);
      expect([app.name, app.state]).toEqual(['worker', 'running']);
      await nest.close();
      expect(app.state).toBe('stopped');
    }
  });

  it('RST-95 closes after the app was stopped by hand', async () => {
    const nest = await contextOf(rootOf({ logger: silent }));
    await nest.get<App>(TenonApp).stop();
    await expect(nest.close()).resolves.toBeUndefined();
  });

  it('RST-95 refuses bad options at once, and a second forRoot', async () => {
    const refusal = (text: string) => expect.objectContaining({ message: expect.stringContaining(text) });
    expect(() => TenonModule.forRoot({ module: [] } as never)).toThrow(refusal('module'));
    expect(() => TenonModule.forRoot({ modules: [health as never] })).toThrow(refusal('write health()'));
    expect(() => TenonModule.forRoot({ tokens: [undefined as never] })).toThrow(refusal('circular import'));
    await expect(contextOf(rootOf({}, { imports: [TenonModule.forRoot()] }))).rejects.toThrow('imported twice');
  });

  it('RST-95 neither imports nor declares anything of Nest', () => {
    const sources = filesIn('packages/rest/src', /\.ts$/).map(read);
    expect([read('packages/rest/package.json'), ...sources].join()).not.toMatch(
      /['"](@nestjs\/|rxjs|reflect-metadata)/,
    );
  });

  it('RST-97 keeps two applications of the same classes apart, and adopts what is resolved or loaded later', async () => {
    const start = (retries: number) =>
      contextOf(rootOf({ defaults: { 'Retry/maxRetries': retries }, logger: silent }, fixture.scopes));
    const attempts = [];
    for (const nest of [await start(1), await start(2)]) {
      const lazy = await nest.get(LazyModuleLoader).load(() => fixture.LazyModule, { logger: false });
      const made = [
        await nest.resolve(fixture.PerRequest),
        await nest.resolve(fixture.Transient),
        lazy.get(fixture.Lazy),
      ];
      attempts.push(await Promise.all(made.map(attemptsOf)));
    }
    expect(attempts).toEqual([
      [2, 2, 2],
      [3, 3, 3],
    ]);
    expect(await attemptsOf(new fixture.PerRequest())).toBe(1);
  });

  it("RST-97 RST-99 fails Nest's start with one report of the decorators' and the tokens' problems", async () => {
    const options = { defaults: { 'PerRequest/find/Retry/maxRetries': 'many' }, tokens: [fixture.Bank] };
    const more = { providers: [fixture.PerRequest], controllers: [fixture.AdminController] };
    const error = await contextOf(rootOf(options, more)).catch((thrown) => thrown);
    expect(error.code).toBe('TENON_STARTUP');
    for (const text of ['PerRequest/find/Retry/maxRetries', 'Add jwt()', 'bank/mp-rest/url']) {
      expect(error.message).toContain(text);
    }
  });

  it('RST-99 injects the running app and listed tokens into any module, in code that type-checks', async () => {
    expect(typeErrors).toBe('');
    const bank = await listen((_, response) => response.setHeader('content-type', 'application/json').end('1.08'));
    const options = {
      modules: [config(), metrics()],
      defaults: { greeting: 'Hello', 'bank/mp-rest/url': bank },
      tokens: [fixture.Greeting, fixture.Bank, Meter],
    };
    const root = rootOf(options, { imports: [fixture.FeatureModule] });
    const injected = (await contextOf(root)).get(fixture.Injected);
    expect([injected.stateAtConstruction, injected.greeting]).toEqual(['running', 'Hello']);
    expect(injected.meter).toBe(injected.app.get(Meter));
    expect(await injected.bank.rate()).toBe(1.08);

    const builder = Test.createTestingModule({ imports: [root] });
    const testing = closing(await builder.overrideProvider(nestToken(fixture.Greeting)).useValue('Hi').compile());
    expect(testing.get(fixture.Injected).greeting).toBe('Hi');
  });

  it('RST-99 says where to list a token that is missing', async () => {
    const root = rootOf({ logger: silent }, { imports: [fixture.FeatureModule] });
    await expect(contextOf(root)).rejects.toThrow(/greeting.*TenonModule\.forRoot\(\{ tokens \}\)/);
  });
});
