import {
  type App,
  Components,
  createApp,
  Inspectors,
  Instantiator,
  interceptor,
  type Key,
  type Module,
  ServerFilters,
  token,
} from '@tenon/core';
import {
  Alternative,
  ApplicationScoped,
  Container,
  ContextNotActiveError,
  createContainer,
  Initialized,
  Inject,
  InScope,
  injection,
  Observes,
  optional,
  PreDestroy,
  provideFactory,
  provideValue,
  qualifier,
  RequestScoped,
  Startup,
} from '@tenon/inject';
import { expect, it, onTestFinished, vi } from 'vitest';
import { codeOf, problemsOf } from './support.js';

async function start(...modules: Module[]): Promise<App> {
  const app = createApp({ modules });
  onTestFinished(() => app.stop());
  await app.start();
  return app;
}

/** Modules run in the order of their names, so `a` plans before injection and `z` after it. */
function requiring(name: string, ...keys: Key[]): Module & { getters: (() => any)[] } {
  const getters: (() => any)[] = [];
  const plan = (app: App) => getters.push(...keys.map((key) => app.get(Instantiator).require(key, name)));
  return { name, getters, declare: (setup) => setup.onStart('plan', () => plan(setup.app)) };
}

@ApplicationScoped()
class Repository {
  closed = false;
  @PreDestroy() close() {
    this.closed = true;
  }
}
@Inject(Repository)
class Resource {
  constructor(readonly repository: Repository) {}
}
@RequestScoped()
class Visit {
  pages = 0;
}

it.each(['a', 'z'])('INJ-40 registers a class that module %s requires, and lets beans inject it', async (name) => {
  class Special extends Resource {}
  const user = requiring(name, Special, Resource, Resource, Repository);
  @Inject(Resource)
  class Audit {
    constructor(readonly resource: Resource) {}
  }
  const app = await start(injection({ beans: [Audit] }), user);
  const [special, resource, again, repository] = user.getters.map((get) => get());
  expect([special.constructor, resource.constructor]).toEqual([Special, Resource]);
  expect(again).toBe(resource);
  expect(app.get(Container).get(Audit).resource.repository).toBe(repository);
  await app.stop();
  expect(repository.closed).toBe(true);
});

it('INJ-40 a required class joins the report, and its failing constructor fails the start', async () => {
  expect(await problemsOf(start(injection(), requiring('a', Resource, token('Mail'))))).toMatchObject([
    { where: 'Resource', code: 'TENON_INJECT_UNSATISFIED' },
    { where: 'a', code: 'TENON_INJECT_UNSATISFIED' },
  ]);
  class Faulty {
    constructor() {
      throw new Error('no');
    }
  }
  expect(await problemsOf(start(injection(), requiring('z', Faulty)))).toMatchObject([
    { where: 'Faulty', message: 'no' },
  ]);
});

it('gives a module the very class that it asks for, though a subclass is listed too', async () => {
  class Special extends Resource {}
  const user = requiring('a', Resource);
  await start(injection({ beans: [Special, Resource, Repository] }), user);
  expect(user.getters[0]!().constructor).toBe(Resource);
});

it('INJ-41 injects what a module provides, and closes a token’s value after the beans', async () => {
  const log: string[] = [];
  const Mail = token<string>('Mail');
  const Pool = token('Pool', { create: () => 'pool', close: (pool) => log.push(pool) });
  @ApplicationScoped()
  @Inject(Mail, Pool, optional(token<string>('Absent')), Container)
  class Sender {
    readonly args: unknown[];
    constructor(...args: unknown[]) {
      this.args = args;
    }
    @PreDestroy() close() {
      log.push('sender');
    }
  }
  const mail: Module = { name: 'mail', declare: (setup) => setup.provide(Mail, () => 'smtp') };
  const app = await start(injection({ beans: [Sender] }), mail);
  expect(app.get(Container).get(Sender).args).toEqual(['smtp', 'pool', undefined, app.get(Container)]);
  await app.stop();
  expect(log).toEqual(['sender', 'pool']);
});

it('INJ-42 binds interceptors to the app at start, with their dependencies', async () => {
  @Inject(Repository)
  class Helper {
    constructor(readonly repository: Repository) {}
  }
  const Helped = interceptor({ name: 'Helped', inject: [Helper], around: (_call, helper) => helper.repository });
  class Worker {
    @Helped work(): unknown {
      return undefined;
    }
  }
  const container = (await start(injection({ beans: [Worker, Repository] }))).get(Container);
  expect(container.get(Worker).work()).toBe(container.get(Repository));

  const bind = vi.fn(() => {
    throw new Error('bad policy');
  });
  class Guarded {
    @interceptor({ name: 'Bad', bind }) work() {}
  }
  const problems = await problemsOf(start(injection({ beans: [Worker, Guarded] })));
  expect(problems.map(({ where }) => where)).toEqual(['Guarded.work', 'Helper']);
});

it('INJ-1 after the start a module can reach registered beans and tokens, but register nothing', async () => {
  const app = await start(injection({ beans: [Repository] }));
  const instantiator = app.get(Instantiator);
  expect(instantiator.require(Repository, 'late')()).toBe(app.get(Container).get(Repository));
  expect(instantiator.require(token('Size', { create: () => 7 }), 'late')()).toBe(7);
  expect(() => instantiator.require(Resource, 'late')).toThrow(codeOf('TENON_INJECT_TOO_LATE'));
  expect(() => app.get(Container).get(Resource)).toThrow('nothing provides');
});

it('gives a module a qualified class, its alternative, and the observers of a class that it requires', async () => {
  const log: string[] = [];
  const Live = qualifier('Live');
  @Live
  class Check {}
  class Base {}
  @Alternative({ priority: 1 })
  class Better extends Base {}
  class Unlisted {
    @Observes(Startup) ready() {
      log.push('ready');
    }
  }
  const user = requiring('a', Check, Base, Unlisted);
  await start(injection({ beans: [Check, Base, Better] }), user);
  expect(user.getters.map((get) => get().constructor)).toEqual([Check, Better, Unlisted]);
  expect(log).toEqual(['ready']);
});

it('refuses use before the check, and asks the app for a token without making it', async () => {
  const create = vi.fn(() => 'smtp');
  const Mail = token<string>('Mail');
  const mail: Module = {
    name: 'mail',
    declare(setup) {
      setup.provide(Mail, create);
      setup.onStart('plan', () => {
        expect(() => setup.app.get(Container).get(Mail)).toThrow(codeOf('TENON_INJECT_NOT_READY'));
      });
    },
  };
  const beans = [provideFactory(token('Sender'), { inject: [Mail, token<string>('Missing')], create: () => 1 })];
  expect(await problemsOf(start(injection({ beans }), mail))).toMatchObject([{ code: 'TENON_INJECT_UNSATISFIED' }]);
  expect(create).not.toHaveBeenCalled();
});

it('INJ-43 adds its classes and graph, and a filter only for request scope', async () => {
  const plain = await start(injection({ beans: [Repository] }));
  expect(plain.all(Components)).toEqual([Repository]);
  expect(plain.all(Inspectors).map((item) => [item.name, item.inspect()])).toMatchObject([
    ['beans', [{ name: 'Repository' }]],
  ]);
  expect(plain.all(ServerFilters)).toEqual([]);

  const user = requiring('z', Visit);
  const [filter] = (await start(injection(), user)).all(ServerFilters);
  const seen: number[] = [];
  const serve = () => filter!.around({} as any, async () => void seen.push(++user.getters[0]!().pages));
  await serve();
  await serve();
  expect([filter!.priority, seen]).toEqual([100, [1, 1]]);
});

it('INJ-43 adds the filter for an observer of request contexts, and not for one of the application’s', async () => {
  const observing = (scope: 'request' | 'application') =>
    class Watcher {
      @Observes(Initialized, { qualifiers: [InScope(scope)] }) opened() {}
    };
  expect((await start(injection({ beans: [observing('request')] }))).all(ServerFilters)).toHaveLength(1);
  expect((await start(injection({ beans: [observing('application')] }))).all(ServerFilters)).toHaveLength(0);
});

it('INJ-52 app.get gives a listed, a required and an overridden bean, and refuses any other class', async () => {
  const user = requiring('user', Resource);
  const app = await start(injection({ beans: [Repository] }), user);
  expect(app.get(Repository)).toBe(app.get(Container).get(Repository));
  expect(app.get(Resource)).toBe(user.getters[0]?.());
  expect(() => app.get(Visit)).toThrow('app.get() needs Visit, which is no bean. List it in "beans"');

  const fake = new Repository();
  const tested = await start(injection({ beans: [Repository], overrides: [provideValue(Repository, fake)] }));
  expect(tested.get(Repository)).toBe(fake);
});

it('INJ-52 app.get keeps one instance of a dependent bean, and the app destroys it', async () => {
  const destroy = vi.fn();
  class Report {
    @PreDestroy() close() {
      destroy();
    }
  }
  const app = await start(injection({ beans: [Report] }));
  expect(app.get(Report)).toBe(app.get(Report));
  await app.stop();
  expect(destroy).toHaveBeenCalledOnce();
});

it("INJ-52 app.get gives a request's own instance, and outside a request a proxy", async () => {
  const app = await start(injection({ beans: [Visit] }));
  const proxy = app.get(Visit);
  expect(() => proxy.pages).toThrow(ContextNotActiveError);
  const visit = () => app.get(Container).runInRequest(() => [++app.get(Visit).pages, proxy.pages]);
  expect([...(await visit()), ...(await visit())]).toEqual([1, 1, 1, 1]);
});

it('INJ-53 await using closes a container, and throws its failure', async () => {
  @ApplicationScoped()
  class Stuck {
    @PreDestroy() async close() {
      throw new Error('stuck');
    }
  }
  async function use() {
    await using _container = await createContainer({ beans: [Stuck] });
  }
  await expect(use()).rejects.toThrow(AggregateError);
});
