import { once } from 'node:events';
import { createServer, request as httpRequest, type RequestListener } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  Authenticator,
  createApp,
  type EndpointDefinition,
  ManagementRoutes,
  type Module,
  type ModuleSetup,
  TenonError,
} from '@tenon/core';
import {
  contract,
  createHandler,
  type HandlerOptions,
  HttpHandler,
  HttpServer,
  implement,
  rest,
  serve,
} from '@tenon/rest';
import express from 'express';
import { onTestFinished, vi } from 'vitest';

export const fakeLogger = () => ({ debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() });
export const moduleOf = (declare: (setup: ModuleSetup) => void): Module => ({ name: 'test', declare });

export function gate<T = void>() {
  let open!: (value: T) => void;
  const opened = new Promise<T>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** Takes `Bearer name:role,role`. */
export const auth: Authenticator = {
  async authenticate({ authorization }) {
    if (!authorization) return undefined;
    const [, name, groups] = /^Bearer (\w+):(.*)$/.exec(authorization) ?? [];
    if (!name) throw new TenonError('TEST_BAD_TOKEN', 'Bad token', { httpProblem: { status: 401 } });
    return { name, groups: groups!.split(','), claims: {} };
  },
  challenge: (status) => `Bearer status="${status}"`,
};
export const as = (caller: string) => ({ headers: { authorization: `Bearer ${caller}` } });

export async function listenWith(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as any).port}`;
}

export function appOf(modules: Module[], defaults = {}, logger: any = fakeLogger()) {
  const app = createApp({ modules, logger, defaults: { 'server.port': 0, ...defaults } });
  onTestFinished(() => app.stop());
  return app;
}

export async function startApp(...settings: Parameters<typeof appOf>) {
  const app = appOf(...settings);
  await app.start();
  return { app, url: app.get(HttpServer).url };
}

export async function served(options: Parameters<typeof serve>[0]) {
  const server = await serve({ port: 0, ...options });
  onTestFinished(server.close);
  return server;
}

const KEYS: Record<string, string> = {
  basePath: 'server.base-path',
  maxBodySize: 'server.limits.max-body-size',
  maxFields: 'server.limits.max-fields',
  maxValues: 'server.limits.max-values',
  maxDepth: 'server.limits.max-depth',
  maxConcurrentRequests: 'server.limits.max-concurrent-requests',
  validateResponses: 'server.validate-responses',
  adoptDeadline: 'server.adopt-deadline',
  trustProxy: 'server.trust-proxy',
  sseHeartbeat: 'server.sse.heartbeat',
  compression: 'server.compression.enabled',
  compressionMinSize: 'server.compression.min-size',
};

/** In an app the settings are given by key, so that the suite covers both spellings. */
async function startWithKeys({ auth, logger, cors = {} as any, ...given }: HandlerOptions, listen = true) {
  const options: any = {};
  const keys: any = { 'server.listen': listen };
  for (const [name, value] of Object.entries(given)) {
    if (KEYS[name]) keys[KEYS[name]] = value;
    else options[name] = value;
  }
  for (const [name, value] of Object.entries(cors)) {
    keys[`server.cors.${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`] = String(value);
  }
  const app = appOf([rest(options), moduleOf((setup) => setup.provide(Authenticator, () => auth))], keys, logger);
  await app.start();
  return app;
}

/** A server of the kind that Bun and Deno have, so that the same clients can call `http.fetch`. */
function listenWithFetch({ fetch }: HttpHandler) {
  return listenWith(async (request, response) => {
    const { method, headersDistinct, socket } = request;
    const client = new AbortController();
    response.on('close', () => client.abort());
    const headers = Object.entries(headersDistinct).flatMap(([name, lines]) => lines!.map((line) => [name, line]));
    const hasBody = method !== 'GET' && method !== 'HEAD';
    const body = hasBody ? ReadableStream.from(request.iterator({ destroyOnReturn: false })) : null;
    const init = { method, headers, body, duplex: 'half', signal: client.signal, remoteAddress: socket.remoteAddress };
    try {
      const answer = await fetch(`http://127.0.0.1:${socket.localPort}${request.url}`, init as RequestInit);
      response.writeHead(answer.status, [...answer.headers].flat()).flushHeaders();
      await pipeline(Readable.from(answer.body ?? [], { highWaterMark: 1 }), response);
    } catch {
      response.destroy();
    }
  });
}

/** The ways of serving. Each gives the application's base URL. */
export const ways: [string, (options: HandlerOptions) => Promise<string>][] = [
  ['serve', async (options) => (await served(options)).url],
  [
    'Express',
    async (options) => `${await listenWith(express().use(express.json()).use('/api', createHandler(options)))}/api`,
  ],
  ['rest()', async (options) => (await startWithKeys(options)).get(HttpServer).url],
];

export const overFetch: (typeof ways)[number] = [
  'http.fetch',
  async (options) => listenWithFetch((await startWithKeys(options, false)).get(HttpHandler)),
];

/** Unlike fetch, it sends the path as written, and leaves the body to the caller. */
export function open(base: string, path: string, options: { method?: string; headers?: any } = {}) {
  const { port, pathname } = new URL(base);
  const request = httpRequest({
    host: '127.0.0.1',
    port,
    path: pathname.replace(/\/$/, '') + path,
    agent: false,
    ...options,
  });
  const answer = once(request, 'response').then(async ([response]) => {
    const bytes = Buffer.concat(await response.toArray());
    const text = bytes.toString();
    const isJson = /json/.test(response.headers['content-type']) && !response.headers['content-encoding'];
    const body = text && isJson ? JSON.parse(text) : text;
    return { status: response.statusCode as number, headers: response.headers, body, text, bytes };
  });
  return { request, answer };
}

export function call(
  base: string,
  path: string,
  options: { method?: string; headers?: any; body?: string | Buffer } = {},
) {
  const { request, answer } = open(base, path, options);
  request.end(options.body);
  return answer;
}

export const JSON_TYPE = { 'content-type': 'application/json' };
export const post = (body: unknown, headers = {}) => ({
  method: 'POST',
  headers: { ...JSON_TYPE, ...headers },
  body: JSON.stringify(body),
});

/** express.json() leaves this type alone, so Tenon reads it in every way of serving. */
export const OWN_JSON = 'application/vnd.test+json';
export const FORM = 'application/x-www-form-urlencoded';
export const send = (type: string | undefined, body: string | Buffer, headers = {}) => ({
  method: 'POST',
  headers: { ...(type && { 'content-type': type }), ...headers },
  body,
});

export const one = (definition: Partial<EndpointDefinition>, run: (input: any) => unknown) =>
  implement(contract('test', '/', { run: { method: 'GET', ...definition } as EndpointDefinition }), { run });
export const returning = (results: readonly unknown[], definition: Partial<EndpointDefinition> = {}) =>
  one({ path: '/{n}', ...definition }, ({ params }) => results[params.n]);
export const throwing = (errors: readonly unknown[]) =>
  one({ path: '/{n}' }, ({ params }) => Promise.reject(errors[params.n]));
export const statusesOf = async (answers: Promise<{ status: number }>[]) =>
  (await Promise.all(answers)).map(({ status }) => status);

/** Sends the headers and `chunk`, and gives the answer to a body that never ends. */
export async function callUnfinished(base: string, path: string, headers: object, chunk: string | Buffer = 'x') {
  const { request, answer } = open(base, path, { method: 'POST', headers });
  request.write(chunk);
  return answer.finally(() => request.destroy());
}

/** A response that is read as it comes. `ended` tells whether it was complete. */
export async function watch(base: string, path: string, headers = {}) {
  const request = httpRequest(base + path, { agent: false, headers }).end();
  onTestFinished(() => void request.destroy());
  const [response] = await once(request, 'response');
  const chunks: Buffer[] = [];
  response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', () => {});
  const ended = new Promise<boolean>((resolve) => response.on('close', () => resolve(response.complete)));
  const bytes = () => Buffer.concat(chunks);
  return { response, ended, bytes, text: () => bytes().toString(), leave: () => void request.destroy() };
}

export const Work = contract('work', '/work', { run: { method: 'GET', path: '/{id}' } });
export const work = (run: (input: any) => unknown = () => 'done') => [implement(Work, { run })];
export const probe = moduleOf((setup) =>
  setup.add(ManagementRoutes, () => [{ path: '/probe', handler: (_request, response) => response.end('up') }]),
);
