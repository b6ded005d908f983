import { createApp, HealthChecks, Inspectors, type Module } from '@tenon/core';
import { createRedis, type RedisOptions } from '@tenon/redis';
import { expect, onTestFinished, vi } from 'vitest';

export const HOUR = 3_600_000;
// So that a busy machine does not pass for a silent server.
export const PATIENT = '50s';

export function fakeLogger() {
  const lines: string[] = [];
  const write = vi.fn((...args: unknown[]) => void lines.push(String(args.at(-1))));
  return { lines, write, logger: { debug() {}, info: write, warn: write, error: write } };
}

export async function connect(options: RedisOptions) {
  const { logger, lines } = fakeLogger();
  const redis = await createRedis({ timeout: PATIENT, logger, ...options });
  onTestFinished(redis.close);
  return { ...redis, lines };
}

export async function start(modules: Module[], keys = {}, named: { name?: string } = { name: 'shop' }) {
  const { logger, lines } = fakeLogger();
  const app = createApp({ ...named, modules, logger, defaults: { 'tenon.shared-state.timeout': PATIENT, ...keys } });
  onTestFinished(() => app.stop());
  await app.start();
  const [check] = app.all(HealthChecks);
  const isUp = async () =>
    Promise.resolve(check!.check({ signal: new AbortController().signal })).then(
      () => true,
      () => false,
    );
  return { app, lines, check, isUp, inspect: () => app.all(Inspectors)[0]!.inspect() };
}

export const failureOf = (promise: Promise<unknown>) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );
