import { detached } from '../context/call-context.js';
import { Logger, loggerOf, withCallIds, withReaders } from '../context/logger.js';
import { adaptLogger } from '../context/other-loggers.js';
import { Problems, TenonError } from '../errors.js';
import { type WithAsyncDispose, withAsyncDispose } from '../module/dispose.js';
import type { EventBus } from '../module/events.js';
import type { App, Module, ModuleSetup, Point, Token } from '../module/module.js';
import { type AppState, STAGES, type Stage } from '../module/stages.js';
import { isPlainObject, requireKnownOptions } from '../options.js';
import { createEventBus } from './event-bus.js';
import { instanceIn } from './instance.js';
import { Registry } from './registry.js';

/** What an app is made of. An unknown option is refused. */
export interface AppOptions {
  /** The service's name. It appears in errors, spans and the OpenAPI document, and is the shared state's namespace. */
  name?: string;
  /** What the app runs, such as `[config(), rest({ resources }), health()]`. The order does not matter. */
  modules?: readonly Module[];
  /**
   * Settings by config key, such as `{ 'server.port': 0 }`. They work without `config()`, and with that module every
   * config source overrides them.
   */
  defaults?: Readonly<Record<string, string | number | boolean | undefined>>;
  /**
   * A logger of pino, winston, bunyan or a similar library, or `console`. Wrap any other logger that takes text in
   * `textLogger`. It is used in place of the logger of `logging()`. With neither, warnings and errors go to standard
   * error.
   */
  logger?: Logger;
}

/**
 * Creates an app from modules. Nothing is loaded or opened until you call `start()`, or pass the app to `run`. Two apps
 * share no state, so each test can create its own. `await using` stops the app at the end of its block.
 *
 * @throws {TenonError} `TENON_BAD_OPTION` for an unknown or malformed option, and `TENON_NOT_A_MODULE` for an entry of
 * `modules` that is no module.
 * @example
 * const app = createApp({ name: 'shop', modules: [config(), rest({ resources: [BookResource] }), health()] });
 * await app.start();
 */
export function createApp(options?: AppOptions): WithAsyncDispose<App>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function createApp(options?: AppOptions): App;
export function createApp(options: AppOptions = {}): WithAsyncDispose<App> {
  requireSoundOptions(options);
  const app = new TenonApp(options);
  return withAsyncDispose(app, () => app.stop());
}

function requireSoundOptions(options: AppOptions): void {
  const badOption = (message: string): TenonError => new TenonError('TENON_BAD_OPTION', message);
  requireKnownOptions(options, ['name', 'modules', 'defaults', 'logger'], badOption);
  const { modules = [], defaults = {} } = options;
  if (!Array.isArray(modules)) throw badOption('"modules" must be a list, such as [rest(), health()].');
  const index = modules.findIndex((module) => typeof module?.declare !== 'function');
  if (index >= 0) {
    const fix = 'To add one, write health(), not health or createHealth().';
    throw new TenonError('TENON_NOT_A_MODULE', `modules[${index}] is not a module. ${fix}`);
  }
  const shape = `Settings in code are a flat object of text, numbers and booleans, such as { 'server.port': 0 }`;
  if (defaults !== process.env && !isPlainObject(defaults)) throw badOption(`${shape}.`);
  const [key] = Object.entries(defaults).find(([, value]) => Object(value) === value || value === null) ?? [];
  if (key !== undefined) throw badOption(`${shape}. The value of "${key}" is none of these.`);
}

type Hook = () => unknown;

/** Runs `plan` in the `plan` stage, beside the modules' own. Gives `false` if it is too late for that. */
export function addToPlan(app: App, where: string, plan: Hook): boolean {
  return app instanceof TenonApp && TenonApp.addToPlan(app, where, plan);
}

class TenonApp implements App {
  readonly name: string | undefined;
  readonly defaults: Readonly<Record<string, string>>;
  readonly events: EventBus = createEventBus(() => loggerOf(this, 'events'));
  readonly #modules: readonly Module[];
  readonly #registry: Registry;
  readonly #starts: { stage: Stage; module: string; start: Hook }[] = [];
  readonly #drains: Hook[] = [];
  readonly #closers = new Map<Stage, Hook[]>(STAGES.map((stage) => [stage, []]));
  /** The modules whose logger gives way to the one in the options. Without that one, there is no list. */
  readonly #outranked: string[] | undefined;
  readonly #lastClosers: Hook[] = [];
  #stage: Stage = 'config';
  #state: AppState = 'new';
  #declared: boolean;
  #started: Promise<void> | undefined;
  #stopped: Promise<void> | undefined;

  constructor({ name, modules = [], defaults = {}, logger }: AppOptions) {
    this.name = name;
    const given = Object.entries(defaults).filter(([, value]) => value !== undefined);
    this.defaults = Object.fromEntries(given.map(([key, value]) => [key, String(value)]));
    // Sorted, so that the order in which the user lists them cannot matter.
    this.#modules = modules.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
    this.#declared = modules.length === 0;
    // Services use what tokens make until they have stopped, however late it was made.
    this.#registry = new Registry(this, (close) => this.#closers.get('connections')?.push(close));
    this.#outranked = logger ? [] : undefined;
    if (logger) this.#registry.provide('createApp', Logger, () => withReaders(withCallIds(adaptLogger(logger)), this));
  }

  static addToPlan(app: TenonApp, module: string, start: Hook): boolean {
    const isInTime = app.#stage === 'config' && (app.#state === 'new' || app.#state === 'starting');
    if (isInTime) app.#starts.push({ stage: 'plan', module, start });
    return isInTime;
  }

  get state(): AppState {
    return this.#state;
  }

  get<T>(key: Token<T>): T {
    if (typeof key === 'function') return instanceIn(this, key);
    this.#requireDeclared(key.name);
    return this.#registry.get(key);
  }

  has(token: Token<unknown>): boolean {
    this.#requireDeclared(token.name);
    return this.#registry.has(token);
  }

  all<T>(point: Point<T>): readonly T[] {
    this.#requireDeclared(point.point);
    return this.#registry.all(point);
  }

  start(): Promise<void> {
    // Listeners and timers must not inherit the context of whoever called.
    this.#started ??= detached(() => Promise.resolve().then(() => this.#start()));
    return this.#started;
  }

  stop(): Promise<void> {
    this.#stopped ??= Promise.resolve().then(async () => {
      if (this.#state === 'starting') await this.#started?.catch(() => {});
      if (this.#state === 'stopped') return;
      const errors = await this.#close();
      if (errors.length === 0) return;
      const cause = new AggregateError(errors);
      throw new TenonError('TENON_STOP_FAILED', `Stopped, but not cleanly: ${errors.join('; ')}`, { cause });
    });
    return this.#stopped;
  }

  async #start(): Promise<void> {
    const problems = new Problems();
    this.#requireNotStopped();
    try {
      this.#declare(problems);
      this.#enter('starting');
      for (const stage of STAGES) {
        await this.#run(stage, problems);
        if (stage !== 'plan') problems.throwIfAny(this.name);
        this.#requireNotStopped();
      }
    } catch (error) {
      for (const err of await this.#close()) this.#registry.get(Logger).error({ err }, 'Undoing a failed start failed');
      throw error;
    }
    this.#enter('running');
  }

  #declare(problems: Problems): void {
    for (const [index, module] of this.#modules.entries()) {
      if (module.name === this.#modules[index - 1]?.name) {
        problems.add({ code: 'TENON_MODULE_TWICE', where: module.name, message: 'It is listed twice. Keep one.' });
      } else {
        problems.attempt(module.name, () => module.declare(this.#setupFor(module.name)));
      }
    }
    this.#declared = true;
    for (const module of this.#outranked ?? []) {
      const effect = `so that of the module "${module}" is not, and neither are its levels, format and redaction`;
      this.get(Logger).warn(
        { module },
        `The logger given to createApp() is used, ${effect}. The rest of that module still works.`,
      );
    }
    problems.throwIfAny(this.name);
  }

  #setupFor(module: string): ModuleSetup {
    const declaring = (call: string): void => {
      if (this.#declared) throw new TenonError('TENON_TOO_LATE', `${call}() works only while declare() runs.`);
    };
    return {
      app: this,
      provide: (token, create) => {
        declaring('provide');
        if (Object.is(token, Logger) && this.#outranked) this.#outranked.push(module);
        else this.#registry.provide(module, token, create);
      },
      add: (point, items) => {
        declaring('add');
        this.#registry.add(point, items);
      },
      onStart: (stage, start) => {
        declaring('onStart');
        if (!STAGES.includes(stage)) {
          throw new TenonError('TENON_UNKNOWN_STAGE', `"${stage}" is not a stage. Use one of: ${STAGES.join(', ')}.`);
        }
        this.#starts.push({ stage, module, start });
      },
      onDrain: (drain) => void this.#drains.push(drain),
      onStop: (close, options) =>
        void (options?.last ? this.#lastClosers : this.#closers.get(this.#stage))?.push(close),
    };
  }

  async #run(stage: Stage, problems: Problems): Promise<void> {
    this.#stage = stage;
    for (const { module, start } of this.#starts.filter((hook) => hook.stage === stage)) {
      try {
        await start();
      } catch (error) {
        problems.addError(module, error);
        // The other stages open things, so going on would only add to what must be undone.
        if (stage !== 'plan' && stage !== 'check') return;
      }
    }
  }

  /** Drains and closes everything, whatever fails, and gives the failures. */
  async #close(): Promise<unknown[]> {
    const errors: unknown[] = [];
    const settle = async (hook: Hook): Promise<void> => {
      try {
        await hook();
      } catch (error) {
        errors.push(error);
      }
    };
    // A closer may still create a token that needs closing, so look again after each.
    const nextCloser = (): Hook | undefined =>
      [this.#lastClosers, ...this.#closers.values()].findLast((hooks) => hooks.length)?.pop();

    this.#enter('stopping');
    await Promise.all(this.#drains.map(settle));
    for (let close = nextCloser(); close; close = nextCloser()) await settle(close);
    this.#enter('stopped');
    return errors;
  }

  #enter(state: AppState): void {
    this.#state = state;
    if (this.#declared) this.events.emit('app.state', { state });
  }

  #requireDeclared(name: string): void {
    if (this.#declared) return;
    const fix = 'Start the app first; in a module, ask inside onStart() or a factory.';
    throw new TenonError('TENON_TOO_EARLY', `${name} was asked for before the app had started. ${fix}`);
  }

  #requireNotStopped(): void {
    if (this.#stopped) throw new TenonError('TENON_APP_STOPPED', 'The app was stopped before it had started.');
  }
}
