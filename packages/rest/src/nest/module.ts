import { type AppOptions, createApp, type Key, TenonError } from '@tenon/core';
import { requireKnownOptions } from '@tenon/core/support';
import { moduleOf } from './container.js';
import { Lifecycle } from './lifecycle.js';
import { nestToken, TenonApp } from './tokens.js';

/** What `TenonModule.forRoot` takes: the options of `createApp`, and `tokens`. */
export interface TenonModuleOptions extends AppOptions {
  /** Tokens and classes of Tenon's that Nest's providers inject, each by `@Inject(nestToken(token))`. */
  tokens?: readonly Key[];
}

/** As much of Nest's `DynamicModule` as `imports` asks for. */
type DynamicModule = {
  readonly module: new () => object;
};

/** Runs a Tenon app inside a NestJS application. */
export const TenonModule: {
  /**
   * For the `imports` of the root module. Nest starts and stops the app, and serves its endpoints and management
   * routes. Tenon's decorators on Nest's providers and controllers take the app's keys, metrics and spans. Without
   * `rest()` among the modules, `rest({ listen: false })` is added.
   *
   * @example
   * imports: [TenonModule.forRoot({ modules: [config(), health(), metrics()] })]
   */
  forRoot(options?: TenonModuleOptions): DynamicModule;
} = { forRoot };

/** Nest makes one of this for each application, and calls these hooks. */
class TenonRootModule {
  #lifecycle: Lifecycle | undefined;

  static tie(module: TenonRootModule, lifecycle: Lifecycle): void {
    module.#lifecycle = lifecycle;
  }

  /** Only an application with HTTP calls it: after `app.use()` and `enableCors()`, and before it adds its routes. */
  async configure(): Promise<void> {
    await this.#lifecycle?.serve();
  }

  onModuleInit(): void {
    this.#lifecycle?.adoptAll();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.#lifecycle?.close();
  }
}

/** A module of its own, since its hook must be the first of all, and those of the other the last. */
class TenonDrainModule {}

function forRoot(given: TenonModuleOptions = {}): DynamicModule {
  const { tokens = [], ...options } = soundOptions(given);

  function start(this: unknown, root: TenonRootModule): Promise<Lifecycle> {
    const module = moduleOf(this);
    const all = [...module.container.getModules().values()];
    if (all.filter(({ metatype }) => metatype === TenonRootModule).length > 1) {
      const fix = 'Import it once, in the root module: it is global.';
      throw new TenonError('TENON_REST_BAD_HOST', `TenonModule.forRoot() is imported twice. ${fix}`);
    }
    module.distance = Number.POSITIVE_INFINITY;
    for (const other of all) if (other.metatype === TenonDrainModule) other.distance = -1;
    const lifecycle = new Lifecycle(options, tokens, module.container);
    TenonRootModule.tie(root, lifecycle);
    return lifecycle.start();
  }

  const from = (provide: symbol, useFactory: (lifecycle: Lifecycle) => unknown) => ({
    provide,
    useFactory,
    inject: [Lifecycle],
  });
  const drain = from(Symbol('drain'), (lifecycle) => ({ onModuleDestroy: () => lifecycle.drain() }));
  const providers = [
    { provide: Lifecycle, useFactory: start, inject: [TenonRootModule] },
    from(TenonApp, ({ app }) => app),
    ...tokens.map((key) => from(nestToken(key), (lifecycle) => lifecycle.get(key))),
  ];
  const definition = {
    module: TenonRootModule,
    global: true,
    imports: [{ module: TenonDrainModule, providers: [drain] }],
    providers,
    exports: providers.map(({ provide }) => provide),
  };
  return definition;
}

/** Checked at once, so that the stack of the error leads to the call. */
function soundOptions(given: TenonModuleOptions): TenonModuleOptions {
  const badOption = (message: string): TenonError => new TenonError('TENON_BAD_OPTION', message);
  requireKnownOptions(given, ['name', 'modules', 'defaults', 'logger', 'tokens'], badOption);
  const { tokens = [], ...options } = given;
  if (!Array.isArray(tokens)) throw badOption('"tokens" must be a list, such as [Meter].');
  createApp(options);
  return given;
}
