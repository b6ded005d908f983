import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import {
  type AppOptions,
  type ClientFilter,
  ClientFilters,
  type Contract,
  createApp,
  Instantiator,
  type Module,
  type Token,
} from '@tenon/core';
import { type ClientOptions, contract, createClient, restClient } from '@tenon/rest-client';
import { createClient as createFetchClient } from '@tenon/rest-client/fetch';
import { onTestFinished } from 'vitest';
import { z } from 'zod';

export const Things = contract('things', '/things', {
  get: { method: 'GET' },
  find: { method: 'GET', path: '/{id}' },
  post: { method: 'POST' },
  typed: { method: 'GET', response: z.object({ id: z.int(), size: z.int().default(1) }) },
  raw: { method: 'GET', response: z.object({ id: z.int() }), client: { raw: true } },
  events: { method: 'GET', produces: ['text/event-stream'] },
  download: { method: 'GET', client: { stream: true } },
});

export async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const connections = () => new Promise((resolve) => server.getConnections((_, count) => resolve(count)));
  return { server, connections, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

export type Answer = (response: ServerResponse, request: IncomingMessage) => unknown;

export const answer =
  (status: number, body?: string | Buffer, headers: object = {}): Answer =>
  (response) =>
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(body);

export const silence: Answer = () => {};

/** A server that records each request, and then answers it. */
export async function service(respond: Answer = answer(204)) {
  const seen: { method: string; url: string; headers: any; lines: any; body: string; response: ServerResponse }[] = [];
  const server = await listen(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    seen.push({
      method: request.method!,
      url: request.url!,
      headers: request.headers,
      lines: request.headersDistinct,
      body,
      response,
    });
    respond(response, request);
  });
  return { ...server, seen };
}

export async function connect<C extends Contract>(api: C, respond?: Answer, options: ClientOptions<C> = {}) {
  const remote = await service(respond);
  return { ...remote, client: createClient(api, { baseUrl: remote.url, ...options }) };
}

function over(name: string, create: typeof createClient) {
  const connectBy: typeof connect = async (api, respond, options = {}) => {
    const remote = await service(respond);
    return { ...remote, client: create(api, { baseUrl: remote.url, ...options }) };
  };
  return { name, createClient: create, connect: connectBy };
}

/** For `describe.each`, around the tests of what both entry points do. */
export const TRANSPORTS = [over('undici', createClient), over('fetch', createFetchClient as typeof createClient)];

export async function started(options: AppOptions) {
  const app = createApp(options);
  onTestFinished(() => app.stop());
  await app.start();
  return app;
}

export const failureOf = (call: Promise<unknown>): Promise<any> =>
  call.then(
    () => Promise.reject(new Error('The call succeeded')),
    (error) => error,
  );

/** The client of an app with these settings. */
export async function registered<C extends Contract>(
  api: C,
  defaults: AppOptions['defaults'],
  options: ClientOptions<C> = {},
  modules: Module[] = [],
) {
  const key = restClient(api, options);
  return (await started({ defaults, modules: [needing(key), ...modules] })).get(key);
}

export const needing = (key: Token<unknown>, name = 'user'): Module => ({
  name,
  declare: ({ app, onStart }) => onStart('plan', () => app.get(Instantiator).require(key, name)),
});

export const filtering = (...filters: ClientFilter[]): Module => ({
  name: 'filters',
  declare: ({ add }) => add(ClientFilters, () => filters),
});

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export function gate<T = void>() {
  let open!: (value: T) => void;
  const opened = new Promise<T>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** Begins an event stream, and leaves it open. */
export const streaming =
  (text: string): Answer =>
  (response) =>
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(text);
