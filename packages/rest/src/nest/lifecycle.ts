import {
  type App,
  type AppOptions,
  createApp,
  Instantiator,
  type Key,
  type Module,
  type ModuleSetup,
  Problems,
} from '@tenon/core';
import { adopterFor } from '@tenon/core/support';
import { rest } from '../module.js';
import { Adoption } from './adoption.js';
import type { NestContainer } from './container.js';
import { serveIn } from './serving.js';

/** The Tenon app of one Nest application. Its stop has two halves, and Nest's own shutdown runs between them. */
export class Lifecycle {
  readonly app: App;
  readonly #container: NestContainer;
  readonly #adoption: Adoption;
  readonly #getters = new Map<Key, () => unknown>();
  #setup: ModuleSetup | undefined;
  #drained: Promise<unknown> | undefined;
  #resume: (() => void) | undefined;

  constructor(options: AppOptions, tokens: readonly Key[], container: NestContainer) {
    const { modules = [] } = options;
    const own: Module = { name: 'TenonModule', declare: (setup) => this.#declare(setup, tokens) };
    const server = modules.some(({ name }) => name === 'rest') ? [] : [rest({ listen: false })];
    this.app = createApp({ ...options, modules: [...modules, ...server, own] });
    this.#container = container;
    this.#adoption = new Adoption(this.app, container);
  }

  async start(): Promise<this> {
    this.#adoption.adoptAll();
    await this.app.start();
    return this;
  }

  get(key: Key): unknown {
    return this.#getters.get(key)?.();
  }

  /** Nest has made all its singletons. */
  adoptAll(): void {
    this.#adoption.adoptAll();
  }

  serve(): Promise<void> {
    return serveIn(this.app, this.#container);
  }

  /** Begins the stop, and holds it once the requests have drained, before anything closes. */
  async drain(): Promise<void> {
    if (this.app.state === 'running') {
      this.#drained ??= new Promise((resolve) => {
        // Closers run in reverse, so the last one to be added holds all the others.
        this.#setup?.onStop(() => {
          resolve(undefined);
          return new Promise<void>((resume) => {
            this.#resume = resume;
          });
        });
        // `close` reports a failure.
        this.app.stop().then(resolve, resolve);
      });
    }
    await this.#drained;
  }

  async close(): Promise<void> {
    await this.drain();
    this.#resume?.();
    await this.app.stop();
  }

  #declare(setup: ModuleSetup, tokens: readonly Key[]): void {
    this.#setup = setup;
    setup.onStart('plan', () => {
      const problems = new Problems();
      for (const type of this.#adoption.classes) problems.attempt(type.name, () => adopterFor(this.app, type));
      for (const key of tokens) {
        problems.attempt(key.name, () =>
          this.#getters.set(key, this.app.get(Instantiator).require(key, 'TenonModule')),
        );
      }
      problems.throwIfAny();
    });
  }
}
