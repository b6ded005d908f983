import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createGraphQLHandler, type GraphQLHandlerOptions } from '@tenon/graphql';
import { expect, onTestFinished, vi } from 'vitest';

export const fakeLogger = () => ({ debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() });

export async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export function post(url: string, body: unknown, headers: Record<string, string> = {}, signal?: AbortSignal) {
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  return fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: text,
    signal,
  });
}

export async function serve(api: object, options: GraphQLHandlerOptions = {}) {
  const logger = fakeLogger();
  const url = `${await listen(createGraphQLHandler({ apis: [api], logger, ...options }))}/graphql`;
  return {
    url,
    logger,
    async ask(query: string, variables?: object, headers?: Record<string, string>): Promise<any> {
      const response = await post(url, { query, variables }, headers);
      expect(response.status).toBe(200);
      return response.json();
    },
    /** On one line, so that a test can quote a whole type. */
    schema: async () => (await (await fetch(`${url}/schema.graphql`)).text()).replace(/\s+/g, ' ').trim(),
  };
}

/** Each problem of a failed start, as `where: message`. */
export function problemsOf(options: GraphQLHandlerOptions): string[] {
  try {
    createGraphQLHandler(options);
  } catch (error: any) {
    expect(error.code, error.stack).toBe('TENON_STARTUP');
    return error.problems.map(({ where, message }: any) => `${where}: ${message}`);
  }
  return expect.unreachable('It started');
}

/** A result without `data`, and with one error. A pattern allows for the wording of both majors of graphql-js. */
export const refusal = (text: string | RegExp) => ({
  errors: [
    expect.objectContaining({
      message: typeof text === 'string' ? expect.stringContaining(text) : expect.stringMatching(text),
    }),
  ],
});

export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

export const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

export function fail(error: unknown): never {
  throw error;
}
