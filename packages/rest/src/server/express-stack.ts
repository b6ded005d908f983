import type { HttpProblem, Middleware } from '@tenon/core';
import type { RequestHandler } from 'express';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../http-error.js';
import { dropBodyHeaders } from '../response/head.js';
import type { Pending } from '../steps.js';

export interface ExpressOptions {
  /** Express middleware in front of Tenon's routes, such as helmet. Every request then pays for entering Express. */
  beforeRoutes?: readonly RequestHandler[];
  /** Express middleware, routers and static files for the paths that fit none of Tenon's routes. */
  afterRoutes?: readonly RequestHandler[];
}

export interface ExpressStacks {
  readonly before?: Middleware | undefined;
  readonly after?: Middleware | undefined;
}

type StackOf = (handlers: readonly RequestHandler[]) => Middleware;

/** Express is loaded only if there is middleware for it. */
export async function loadExpress({ beforeRoutes = [], afterRoutes = [] }: ExpressOptions): Promise<ExpressStacks> {
  if (beforeRoutes.length === 0 && afterRoutes.length === 0) return {};
  const { default: express } = await import('express');
  const stackOf: StackOf = (handlers) =>
    express()
      .disable('x-powered-by')
      .use([...handlers]) as Middleware;
  return {
    before: beforeRoutes.length > 0 ? leavingInTurn(beforeRoutes, stackOf) : undefined,
    after: afterRoutes.length > 0 ? stackOf(afterRoutes) : undefined,
  };
}

/** Express leaves a stack by `setImmediate`, which would take the handler out of its batch and hide what it costs. */
function leavingInTurn(handlers: readonly RequestHandler[], stackOf: StackOf): Middleware {
  const exits = new WeakMap<object, (() => void) | undefined>();
  const stack = stackOf([...handlers, (request) => queueMicrotask(() => exits.get(request)?.())]);
  return (request, response, next) => {
    exits.set(request, next);
    stack(request, response, next);
  };
}

/** Runs `stack`, and `onward` if the request comes out at the other end. Resolves when either has dealt with it. */
export function passThrough(stack: Middleware, exchange: Exchange, onward: () => Pending): Promise<void> {
  const { request, response } = exchange;
  return new Promise((resolve, reject) => {
    stack(request, response, (error) => {
      if (!error) return resolve(onward());
      if (!response.headersSent) dropBodyHeaders(response);
      reject(fromExpress(error));
    });
    exchange.onClose(() => resolve());
  });
}

/**
 * Express middleware marks its answers with `expose`, which is `false` for a missing file, and its router throws a
 * `URIError`. A `status` alone is not enough: the errors of HTTP clients have that of another server.
 */
function fromExpress(error: unknown): unknown {
  const { status, expose, headers } = error as { status?: unknown; expose?: unknown; headers?: HttpProblem['headers'] };
  const isClientFault = typeof status === 'number' && status >= 400 && status < 500;
  if (!isClientFault || !(typeof expose === 'boolean' || error instanceof URIError)) return error;
  return new HttpError(status, undefined, { cause: error, headers: { ...headers } });
}
