import type { IncomingMessage, ServerResponse } from 'node:http';
import type { App } from '@tenon/core';
import { templateOf } from './hosts/host.js';
import { mountOf } from './hosts/mount.js';

interface Context {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
  readonly request: { readonly body?: unknown };
  readonly originalUrl: string;
  respond?: boolean;
  /** Set by koa-mount. */
  readonly mountPath?: string;
  /** Set by @koa/router. */
  readonly _matchedRoute?: string | RegExp;
}

/**
 * Middleware for Koa, ahead of its routes. Tenon answers its own paths. Koa's routes are measured, traced and run in
 * the call context, and Tenon's errors in them are answered.
 *
 * @example
 * koa.use(toKoa(app));
 */
export function toKoa(app: App): (context: object, next: () => Promise<unknown>) => Promise<void> {
  const mount = mountOf(app, 'toKoa');

  async function runRoutes(context: Context, next: () => Promise<unknown>): Promise<void> {
    try {
      await next();
    } catch (error) {
      const answer = mount().answerTo(error, context.req);
      if (!answer || context.res.headersSent) throw error;
      context.respond = false;
      await answer(context.res);
    }
  }

  return (given, next) =>
    new Promise((resolve) => {
      const context = given as Context;
      let routes: Promise<void> | undefined;
      function passOn(): Promise<void> {
        routes = runRoutes(context, next);
        // Koa writes the response only once this middleware has returned.
        resolve(routes);
        return routes.catch(() => {});
      }
      const host = { passOn, release: () => describeAsExpress(context), route: () => routeOf(context) };
      void mount()
        .serve(context.req, context.res, host)
        .then(() => {
          if (!routes) context.respond = false;
          resolve();
        });
    });
}

/** Koa keeps these on its context, and Tenon looks for them on the request. */
function describeAsExpress({ req, res, request, originalUrl, mountPath }: Context): void {
  Object.assign(req, { originalUrl, baseUrl: mountPath }, req.readableEnded && { body: request.body });
  // Koa starts every response as a 404.
  res.statusCode = 200;
}

function routeOf({ _matchedRoute: path, mountPath = '' }: Context): string | undefined {
  if (path === undefined) return undefined;
  return mountPath + (typeof path === 'string' ? templateOf(path) : String(path));
}
