import type { IncomingMessage, ServerResponse } from 'node:http';
import { type App, currentContext, TenonError } from '@tenon/core';
import { toFastify } from '../fastify.js';
import { HttpHandler } from '../hosts/http-handler.js';
import type { NestContainer } from './container.js';
import { answerErrorsIn } from './errors.js';

type Note = (request: IncomingMessage) => void;

interface Express {
  readonly router: { readonly stack: { readonly name: string }[] };
  use(middleware: (request: IncomingMessage, response: ServerResponse, next: () => void) => void): unknown;
}

interface Fastify {
  after(callback: () => void): unknown;
  addHook(name: 'onRequest', hook: (request: { raw: IncomingMessage }, reply: unknown, done: () => void) => void): void;
}

/** Mounts the app in the server beneath Nest. */
export async function serveIn(app: App, container: NestContainer): Promise<void> {
  const adapter = container.getHttpAdapterRef();
  const requests = new WeakMap<object, IncomingMessage>();
  const note: Note = (request) => {
    const served = currentContext().request;
    if (served) requests.set(served, request);
  };

  const type = adapter.getType();
  if (type === 'express') mountInExpress(app, adapter.getInstance() as Express, note);
  else if (type === 'fastify') await mountInFastify(app, adapter.getInstance() as Fastify, note);
  else throw new TenonError('TENON_REST_BAD_HOST', `TenonModule serves on Express or Fastify, and not on "${type}".`);

  answerErrorsIn(app, container.applicationConfig, () => requests.get(currentContext().request as object));
}

const NEST_PARSERS = ['jsonParser', 'urlencodedParser'];

/** Goes ahead of Nest's parsers, so that Tenon's limits hold for its endpoints, and their refusals are measured. */
function mountInExpress(app: App, express: Express, note: Note): void {
  const { middleware } = app.get(HttpHandler);
  const { stack } = express.router;
  const parsers = stack.splice(stack.findLastIndex(({ name }) => !NEST_PARSERS.includes(name)) + 1);
  express.use((request, response, next) =>
    middleware(request, response, () => {
      note(request);
      next();
    }),
  );
  stack.push(...parsers);
}

/** Goes ahead of the hook that runs Nest's middleware. Nest adds that before any module is made. */
async function mountInFastify(app: App, fastify: Fastify, note: Note): Promise<void> {
  const hooks = onRequestHooksOf(fastify);
  let earlier = 0;
  // Fastify adds hooks later, in turn with these callbacks.
  fastify.after(() => {
    earlier = hooks.length;
  });
  const mounted = toFastify(app)(fastify, {});
  fastify.addHook('onRequest', ({ raw }, _reply, done) => {
    note(raw);
    done();
  });
  fastify.after(() => void hooks.unshift(...hooks.splice(earlier)));
  await mounted;
}

/** Fastify has no way to put a hook first. Should it move its list, only Nest's middleware is left outside the call. */
function onRequestHooksOf(fastify: Fastify): unknown[] {
  const key = Object.getOwnPropertySymbols(fastify).find(({ description }) => description === 'fastify.hooks');
  return (key && Reflect.get(fastify, key)?.onRequest) ?? [];
}
