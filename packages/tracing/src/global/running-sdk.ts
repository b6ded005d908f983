import { context, createContextKey, ROOT_CONTEXT, type TracerProvider, trace } from '@opentelemetry/api';
import { getRPCMetadata } from '@opentelemetry/core';
import { currentContext, type Logger, TenonError } from '@tenon/core';
import type { Serve } from '../http/server.js';
import { secondCopy } from './copies.js';
import { registry } from './registry.js';

/** Who keeps the global context. A tracing that has registered itself keeps it in Tenon's call context. */
function contextKeeper(): 'sdk' | 'tenon' | undefined {
  const probe = ROOT_CONTEXT.setValue(createContextKey('tenon.probe'), true);
  return context.with(probe, () => {
    if (context.active() !== probe) return undefined;
    return [...(currentContext().values?.values() ?? [])].includes(probe) ? 'tenon' : 'sdk';
  });
}

/** Whether an SDK other than Tenon's makes spans. One that has only metrics registers no tracer provider. */
export const isSdkRunning = (): boolean => registry().trace !== undefined && contextKeeper() === 'sdk';

/** @throws {TenonError} unless an SDK has registered a context manager, without which no span could be current. */
export function globalProvider(): TracerProvider {
  if (contextKeeper()) return trace.getTracerProvider();
  const cure = secondCopy() ?? 'Start the SDK first, or remove the option.';
  throw new TenonError('TENON_TRACING_GLOBAL', `global: 'use' found no OpenTelemetry context manager. ${cure}`);
}

/** Warns at the first request that gets a server span from an SDK too. */
export function watchingForLateSdk(serve: Serve, logger: Logger): Serve {
  let isKnown = false;
  return (exchange, next, excluded) => {
    if (!isKnown && getRPCMetadata(context.active())) {
      isKnown = true;
      const message = 'An OpenTelemetry SDK started after tracing did, so each request makes two traces.';
      if (isSdkRunning()) logger.warn({}, `${message} Start the SDK first, for example by "node --import".`);
    }
    return serve(exchange, next, excluded);
  };
}
