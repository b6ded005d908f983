// All that is used of Nest's container. Nest hands these out by class, and importing a class would need Nest installed
// where this package finds it, in the very copy that the application uses.
import { TenonError } from '@tenon/core';

/** Nest's record of one provider or controller, with its instances of every scope. */
export interface Wrapper {
  readonly token: unknown;
  /** A class, or with `inject` a factory. */
  readonly metatype: unknown;
  readonly inject?: unknown;
  readonly isAlias: boolean;
  readonly host: NestModule;
  /** The singleton, if there is one yet. */
  readonly instance: unknown;
  getInstanceByContextId(...context: unknown[]): { readonly instance: unknown } | undefined;
}

type Wrappers = ReadonlyMap<unknown, Wrapper>;

export interface NestModule {
  readonly metatype: unknown;
  readonly container: NestContainer;
  readonly providers: Wrappers;
  readonly controllers: Wrappers;
  readonly injectables: Wrappers;
  readonly middlewares: Wrappers;
  /** Start hooks run from the greatest to the least, and shutdown hooks the other way round. */
  distance: number;
}

export interface ExceptionFilter {
  catch(error: unknown, host: { getType(): string; getArgs(): unknown[] }): unknown;
}

export interface NestConfig {
  getGlobalFilters(): ExceptionFilter[];
  useGlobalFilters(filter: ExceptionFilter): void;
}

export interface NestAdapter {
  getType(): string;
  getInstance(): unknown;
}

export interface NestContainer {
  readonly applicationConfig: NestConfig;
  getModules(): ReadonlyMap<string, NestModule>;
  getHttpAdapterRef(): NestAdapter;
  addProvider(provider: unknown, moduleKey: string, ...more: unknown[]): unknown;
}

/** The module of a factory provider, from the `this` that Nest calls the factory with. */
export function moduleOf(receiver: unknown): NestModule {
  const wrapper = receiver as Partial<Wrapper> | undefined;
  const module = wrapper?.host;
  if (typeof wrapper?.getInstanceByContextId === 'function' && module?.container?.applicationConfig) return module;
  throw new TenonError('TENON_REST_BAD_HOST', 'TenonModule cannot work with this version of NestJS. Use 11 or 12.');
}
