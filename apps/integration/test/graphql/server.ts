import { createApp, type Module } from '@tenon/core';
import { HttpServer, rest } from '@tenon/rest';
import { onTestFinished, vi } from 'vitest';

export const fakeLogger = () => ({ debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() });

export function callerOf(url: string) {
  const post = (query: string, headers: Record<string, string> = {}, signal?: AbortSignal) =>
    fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query }),
      signal,
    });
  const ask = async (query: string, headers?: Record<string, string>): Promise<any> =>
    (await post(query, headers)).json();
  return { url, post, ask };
}

/** Starts the modules with a server, for as long as the running test lasts. */
export async function start(modules: Module[], defaults: Record<string, string | number | boolean> = {}) {
  const logger = fakeLogger();
  const app = createApp({
    modules: [rest({ resources: [] }), ...modules],
    logger,
    defaults: { 'server.port': 0, ...defaults },
  });
  onTestFinished(() => app.stop());
  await app.start();
  const origin = app.get(HttpServer).url;
  return { app, logger, origin, ...callerOf(origin + (defaults['tenon.graphql.path'] ?? '/graphql')) };
}
