import type { IncomingMessage, ServerResponse } from 'node:http';
import { type App, TenonError } from '@tenon/core';
import { nodePairOf } from '@tenon/core/support';
import { createBatches } from './hosts/batches.js';
import { mountOf } from './hosts/mount.js';

type Hook<Given extends unknown[]> = (
  request: { readonly raw: IncomingMessage },
  reply: { readonly raw: ServerResponse },
  ...more: [...Given, done: () => void]
) => void;

interface Fastify {
  addHook(name: 'onRequest', hook: Hook<[]>): unknown;
  addHook(name: 'preParsing' | 'onError', hook: Hook<[payloadOrError: unknown]>): unknown;
}

/**
 * A plugin for the root of a Fastify app. Tenon answers its own paths after all `onRequest` hooks and before any
 * parser. Fastify's routes are measured, traced and run in the call context, and Tenon's errors in them are answered.
 *
 * @example
 * await fastify.register(toFastify(app));
 */
export function toFastify(app: App): (fastify: object, options: object) => Promise<void> {
  const mount = mountOf(app, 'toFastify');
  const joinBatch = createBatches();
  const waiting = new WeakMap<object, () => void>();

  async function tenon(instance: object, options: object): Promise<void> {
    requireRoot(instance, options);
    const fastify = instance as Fastify;

    fastify.addHook('onRequest', (given, reply, done) => {
      const pair = nodePairOf(given, reply);
      const release = (): Promise<void> =>
        new Promise((resolve) => {
          waiting.set(given, resolve);
          done();
        });
      const host = { passOn: () => void done(), release, route: () => pair.route };
      const found = mount();
      void joinBatch().then(() => found.serve(pair.request, pair.response, host));
    });

    fastify.addHook('preParsing', (given, reply, _payload, done) => {
      const proceed = waiting.get(given);
      if (!proceed) return done();
      nodePairOf(given, reply).takeOver();
      proceed();
    });

    // Not an error handler, of which the app may have its own.
    fastify.addHook('onError', (given, reply, error, done) => {
      const { request, response, takeOver } = nodePairOf(given, reply);
      const answer = mount().answerTo(error, request);
      if (!answer || response.headersSent) return done();
      takeOver();
      void answer(response);
    });
  }

  // What fastify-plugin would set: the hooks then hold for the whole app.
  return Object.assign(tenon, { [Symbol.for('skip-override')]: true });
}

/** Only the root's hooks see the paths for which Fastify has no route. */
function requireRoot(instance: object, options: object): void {
  if (Object.hasOwn(instance, 'server') && !('prefix' in options)) return;
  const message = 'Register toFastify() on the root of the app, with no prefix. For a prefix, set "server.base-path".';
  throw new TenonError('TENON_REST_BAD_HOST', message);
}
