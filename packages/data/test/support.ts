import { createApp, type Module } from '@tenon/core';
import { expect, onTestFinished } from 'vitest';

export const logger = { debug() {}, info() {}, warn() {}, error() {} };

export async function start(modules: Module[], defaults = {}) {
  const app = createApp({ modules, defaults, logger });
  onTestFinished(() => app.stop());
  await app.start();
  return app;
}

export const failureOf = (promise: Promise<unknown>) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

/** A logger that keeps the text of its warnings. */
export function listening() {
  const warnings: string[] = [];
  return { warnings, logger: { ...logger, warn: (_: unknown, message?: string) => void warnings.push(message!) } };
}
