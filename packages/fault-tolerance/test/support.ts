import { type Class, createApp, Meter, type MetricDefinition, type Module, Settings } from '@tenon/core';
import { adopterFor } from '@tenon/core/support';
import { createGuard, type GuardOptions } from '@tenon/fault-tolerance';
import { afterEach, beforeEach, onTestFinished, vi } from 'vitest';

export class Broken extends Error {}
export class VeryBroken extends Broken {}

export function useFakeTime() {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => {
    vi.useRealTimers();
    vi.restoreAllMocks();
  });
}

export const advance = (ms = 0) => vi.advanceTimersByTimeAsync(ms);
export const sleep = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));
export const hang = () => new Promise<never>(() => {});
export const fail = () => Promise.reject(new Broken());
export const succeed = async () => 'ok';
export const fakeLogger = () => ({ debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() });
export const guardOf = <T = never>(options: GuardOptions<T>) => createGuard({ logger: fakeLogger(), ...options });

export function gate() {
  let resolve!: () => void;
  const promise = new Promise<void>((open) => {
    resolve = open;
  });
  return { promise, resolve };
}

/** Numbers from 0 up to 1 that depend only on the seed. */
export function seeded(seed: number) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Shows how a promise has settled so far. */
export function watch(promise: Promise<unknown>) {
  const outcome: { value?: unknown; error?: any } = {};
  promise.then(
    (value) => Object.assign(outcome, { value }),
    (error) => Object.assign(outcome, { error }),
  );
  return outcome;
}

/** The result or the error, after all timers have run. */
export async function settled(promise: Promise<unknown>): Promise<any> {
  const outcome = promise.catch((error) => error);
  await vi.runAllTimersAsync();
  return outcome;
}

export const errorOf = (promise: Promise<unknown>): Promise<any> => promise.catch((error) => error);

/** A started app with settings that can change, and a meter that can be read. */
export async function testApp(values: Record<string, string> = {}, types: Class[] = [], modules: Module[] = []) {
  const listeners = new Set<() => void>();
  const series = new Map<string, () => unknown>();
  const definitions: MetricDefinition[] = [];
  const register = (definition: MetricDefinition, read: () => unknown) => {
    const { method, ...tags } = definition.tags!;
    definitions.push(definition);
    series.set([method, definition.name, ...Object.values(tags)].join(' '), read);
  };
  const meter: Meter = {
    enabled: true,
    gauge: register,
    counter(definition) {
      let total = 0;
      register(definition, () => total);
      return { inc: () => void total++ };
    },
    histogram(definition) {
      const recorded: number[] = [];
      register(definition, () => recorded);
      return { record: (value) => void recorded.push(value) };
    },
  };
  const ports: Module = {
    name: 'ports',
    declare(setup) {
      setup.provide(Meter, () => meter);
      setup.provide(Settings, () => ({
        profiles: [],
        get: (key) => values[key],
        keys: () => Object.keys(values),
        onChange(listener) {
          listeners.add(listener);
          return () => void listeners.delete(listener);
        },
      }));
      for (const type of types) setup.onStart('plan', () => adopterFor(setup.app, type));
    },
  };
  const logger = fakeLogger();
  const app = createApp({ modules: [ports, ...modules], logger });
  onTestFinished(() => app.stop());
  await app.start();
  return {
    app,
    logger,
    definitions,
    make: <T extends object>(type: new () => T) => adopterFor(app, type)(new type()),
    /** The series whose names start with `prefix`, by the rest of their names. */
    metrics: (prefix: string) =>
      Object.fromEntries(
        [...series]
          .filter(([key]) => key.startsWith(prefix))
          .map(([key, read]) => [key.slice(prefix.length).trim(), read()]),
      ),
    change(changes: Record<string, string>) {
      Object.assign(values, changes);
      for (const listener of listeners) listener();
    },
  };
}
