import { config, explainedProperty, memorySource, optionalProperty, property, section, types } from '@tenon/config';
import { createApp, type Module } from '@tenon/core';
import { Fallback } from '@tenon/fault-tolerance';
import { GraphQLApi } from '@tenon/graphql';
import { health, Readiness } from '@tenon/health';
import {
  ApplicationScoped,
  Container,
  Inject,
  injection,
  Observes,
  PostConstruct,
  RequestScoped,
  Startup,
} from '@tenon/inject';
import { Incoming, messaging } from '@tenon/messaging';
import { Counted, Gauge, metrics, Timed } from '@tenon/metrics';
import { GET, HttpHandler, Path, rest } from '@tenon/rest';
import { Traced, tracing } from '@tenon/tracing';
import { expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';

async function start(...modules: Module[]) {
  const warn = vi.fn();
  const defaults = { 'otel.sdk.disabled': true };
  const app = createApp({ modules, defaults, logger: { debug() {}, info() {}, warn, error() {} } });
  onTestFinished(() => app.stop());
  await app.start();
  const get = (path: string) => app.get(HttpHandler).fetch(new Request(`http://localhost${path}`));
  return { app, get, warnings: () => warn.mock.calls.map(([, message]) => message as string) };
}

const serving = (...resources: NonNullable<NonNullable<Parameters<typeof rest>[0]>['resources']>) =>
  rest({ resources, listen: false });

@Path('/stock')
@Readiness()
class Stock {
  isUp = false;
  @GET('/') open() {
    this.isUp = true;
  }
  check() {
    return this.isUp;
  }
  @Gauge({ unit: 'none' }) level() {
    return Number(this.isUp) + 6;
  }
}

it.each([
  ['without a container', []],
  ['that is not in beans', [injection()]],
  ['that is also in beans', [injection({ beans: [Stock] })]],
])('HLT-35 MET-40 reads the check and the gauge of a resource class %s', async (_, container) => {
  const { get, warnings } = await start(serving(Stock), health(), metrics(), ...container);
  expect((await get('/health/ready')).status).toBe(503);
  await get('/stock');
  expect(await (await get('/health/ready')).json()).toEqual({
    status: 'UP',
    checks: [{ name: 'Stock', status: 'UP' }],
  });
  expect(await (await get('/metrics')).text()).toMatch(/^Stock_level\S* 7$/m);
  expect(warnings()).toEqual(['Health is DOWN']);
});

it('HLT-35 MET-40 runs a request-scoped check in a scope, and only warns of a faulty mark', async () => {
  @Path('/scoped')
  @RequestScoped()
  @Readiness()
  class Scoped {
    @GET('/') list() {}
    check() {
      return true;
    }
  }
  @Path('/faulty')
  class Faulty {
    @GET('/') list() {}
    @Gauge({ unit: '' }) level() {
      return 1;
    }
  }
  Readiness()(Faulty as never);
  const { get, warnings } = await start(serving(Scoped, Faulty), health(), metrics(), injection());
  expect(await (await get('/health')).json()).toEqual({ status: 'UP', checks: [{ name: 'Scoped', status: 'UP' }] });
  expect(warnings()).toEqual([expect.stringContaining('health decorator'), expect.stringContaining('@Gauge')]);
});

it('INJ-47 calls the observers of a resource class that is not in beans, and warns without a container', async () => {
  const seen = vi.fn();
  @Path('/carts')
  @RequestScoped()
  class Carts {
    @GET('/') list() {}
  }
  @Path('/audit')
  @ApplicationScoped()
  class Audit {
    @GET('/') list() {}
    @PostConstruct() open() {}
    @Observes(Startup) begin() {
      seen();
    }
  }
  expect((await start(serving(Carts, Audit), injection())).warnings()).toEqual([]);
  expect(seen).toHaveBeenCalledTimes(1);
  expect((await start(serving(Carts, Audit))).warnings()).toEqual([
    expect.stringMatching(/^@RequestScoped on Carts has no effect, since the app has no injection\(\)/),
    expect.stringMatching(/^@PostConstruct and @Observes on Audit have no effect/),
  ]);
});

it('CORE-77 names each missing module, and each module that does not read a resource class', async () => {
  @Path('/feed')
  @GraphQLApi()
  @Readiness()
  class Feed {
    @GET('/') @Timed() @Counted({ name: 'reads' }) @Traced() list() {}
    @Incoming('news') hear() {}
    check() {
      return true;
    }
  }
  expect(
    (await start(serving(Feed)))
      .warnings()
      .map((text) => text.split('. ')[0])
      .sort(),
  ).toEqual([
    '@GraphQLApi on Feed has no effect, since the app has no graphql()',
    '@Incoming on Feed has no effect, since the app has no messaging()',
    '@Readiness health check on Feed has no effect, since the app has no health()',
    '@Timed and @Counted on Feed have no effect, since the app has no metrics()',
    '@Traced on Feed has no effect, since the app has no tracing()',
  ]);
  const { warnings } = await start(serving(Feed), health(), metrics(), tracing(), messaging(), injection());
  expect(warnings().filter((text) => !text.includes('graphql'))).toEqual([
    '@Incoming on Feed has no effect, since messaging() does not know the class. List it in injection({ beans }).',
  ]);
});

it('FT-85 makes a handler class as a bean, and reports what it lacks at start', async () => {
  @Inject(property('stock.text', types.string))
  class Apology {
    constructor(readonly text: string) {}
    handle() {
      return this.text;
    }
  }
  class Shelf {
    @Fallback(Apology) async find(): Promise<string> {
      throw new Error('down');
    }
  }
  const beans = injection({ beans: [Shelf] });
  const { app } = await start(
    beans,
    config({ defaultSources: false, sources: [memorySource({ 'stock.text': 'out' })] }),
  );
  expect(await app.get(Container).get(Shelf).find()).toBe('out');
  await expect(start(beans)).rejects.toThrow('stock.text');
});

it('INJ-48 CFG-90 gives each new instance the current values, and the last good ones after a bad change', async () => {
  const Size = property('page.size', types.int);
  const list = [
    Size,
    optionalProperty('page.size', types.int),
    explainedProperty('page.size'),
    section('page', z.object({ size: z.int() })),
  ] as const;
  @Inject(...list)
  class Page {
    readonly sizes: unknown[];
    constructor(size: number, optional: number | undefined, explained: { value?: string }, page: { size: number }) {
      this.sizes = [size, optional, explained.value, page.size];
    }
  }
  @RequestScoped()
  class Request extends Page {}
  @ApplicationScoped()
  class Shared extends Page {}
  class Dependent extends Page {}

  const memory = memorySource({ 'page.size': 1 });
  const { app, warnings } = await start(
    injection({ beans: [Request, Shared, Dependent] }),
    config({ defaultSources: false, sources: [memory] }),
  );
  const container = app.get(Container);
  const inRequest = () => container.runInRequest(() => container.get(Request).sizes);
  expect(await inRequest()).toEqual([1, 1, '1', 1]);
  memory.set('page.size', 2);
  expect([await inRequest(), container.get(Dependent).sizes]).toEqual([
    [2, 2, '2', 2],
    [2, 2, '2', 2],
  ]);
  expect([container.get(Shared).sizes, app.get(Size)]).toEqual([[1, 1, '1', 1], 1]);

  memory.set('page.size', 'many');
  expect([await inRequest(), await inRequest()]).toEqual([
    [2, 2, 'many', 2],
    [2, 2, 'many', 2],
  ]);
  expect(warnings()).toHaveLength(3);
});

it('CFG-90 leaves a property that a module provides as it is', async () => {
  const Size = property('page.size', types.int, 1);
  @Inject(Size)
  class Page {
    constructor(readonly size: number) {}
  }
  const fixed: Module = { name: 'fixed', declare: ({ provide }) => provide(Size, () => 5) };
  const container = (await start(injection({ beans: [Page] }), fixed)).app.get(Container);
  expect([container.get(Page).size, container.get(Page).size]).toEqual([5, 5]);
});
