import { AsyncLocalStorage } from 'node:async_hooks';
import { EventEmitter } from 'node:events';
import {
  type Context,
  type ContextManager,
  context,
  propagation,
  ROOT_CONTEXT,
  type TextMapPropagator,
  type TracerProvider,
  trace,
} from '@opentelemetry/api';
import { TenonError } from '@tenon/core';
import type { Contexts } from '../contexts.js';
import { isSending } from '../http/sending.js';
import { secondCopy } from './copies.js';

/** Makes all three global, or none. @returns a function that undoes it. */
export function registerGlobally(
  provider: TracerProvider,
  contexts: Contexts,
  propagator: TextMapPropagator,
): () => void {
  const taken = [
    context.setGlobalContextManager(managerOf(contexts)) && context,
    trace.setGlobalTracerProvider(provider) && trace,
    propagation.setGlobalPropagator(propagator) && propagation,
  ];
  const release = (): void => {
    for (const api of taken.splice(0)) if (api) api.disable();
  };
  if (taken.every(Boolean)) return release;
  release();
  const cure = secondCopy() ?? `Register only one tracing, or join it with global: 'use'.`;
  throw new TenonError('TENON_TRACING_GLOBAL', `OpenTelemetry's global API is taken. ${cure}`);
}

function managerOf(contexts: Contexts): ContextManager {
  const bound = (entered: Context, work: (...args: never[]) => unknown) =>
    function (this: unknown, ...args: unknown[]) {
      return contexts.within(entered, () => Reflect.apply(work, this, args));
    };
  // A client leaves the call context to send, and its request must stay hidden from instrumentation there.
  const sending = new AsyncLocalStorage<Context>();
  const manager: ContextManager = {
    active() {
      const active = contexts.active();
      return active === ROOT_CONTEXT ? (sending.getStore() ?? active) : active;
    },
    with(entered, work, self, ...args) {
      const run = (): ReturnType<typeof work> => contexts.within(entered, () => work.apply(self, args));
      return isSending(entered) ? sending.run(entered, run) : run();
    },
    bind<T>(entered: Context, target: T): T {
      if (target instanceof EventEmitter) target.emit = bound(entered, target.emit);
      if (typeof target !== 'function') return target;
      // Express tells an error handler by its length.
      return Object.defineProperty(bound(entered, target as () => unknown), 'length', { value: target.length }) as T;
    },
    enable: () => manager,
    disable() {
      sending.disable();
      return manager;
    },
  };
  return manager;
}
