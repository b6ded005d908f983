import { currentContext, withContext } from '@tenon/core';
import { untilAborted } from '@tenon/core/support';
import { cancellationOf } from './cancellation.js';
import { badArgument } from './errors.js';
import type { Exchange } from './exchange.js';
import type { Lifetime } from './lifetime.js';
import type { Call, CallInput } from './types.js';

const INPUT_NAMES = ['params', 'query', 'headers', 'cookies', 'body', 'signal', 'baseUrl'];

/** What the user calls. It is outside the interceptors, so no retry or fallback hides a mistake that it finds. */
export function entryOf(operation: string, call: Call, lifetime: Lifetime): Call {
  return async (input = {}) => {
    checkInput(input, operation);
    lifetime.enter(operation);
    try {
      return await call(input);
    } finally {
      lifetime.leave();
    }
  };
}

/** One attempt. The limit is read here, inside the interceptors, so a `Timeout` among them counts. */
export function attemptOf(operation: string, exchange: Exchange): Call {
  return async (input = {}) => {
    const { limit } = currentContext();
    const deadline = limit?.deadline;
    const remote = limit?.remote;
    const timeLeft = deadline === undefined ? undefined : deadline - performance.now();
    const cancellation = (limit || input.signal) && cancellationOf(operation, [input.signal, limit?.signal], timeLeft);
    if (!cancellation) return await exchange(input, { deadline });
    const { signal } = cancellation;
    try {
      // Users' functions may ignore an abort, and the caller does not wait for them.
      return await untilAborted(exchange(input, { signal, deadline, remote }), signal);
    } finally {
      cancellation.release();
    }
  };
}

/** Puts the argument's signal in the call context, so that interceptors such as `Retry` stop when it aborts. */
export function withSignalInContext(operation: string, intercepted: Call): Call {
  return async (input = {}) => {
    const outer = currentContext().limit;
    const cancellation = input.signal && cancellationOf(operation, [input.signal, outer?.signal]);
    if (!cancellation) return intercepted(input);
    let isRunning = true;
    const limit = {
      get signal() {
        return isRunning ? cancellation.signal : outer?.signal;
      },
      get deadline() {
        return outer?.deadline;
      },
      get remote() {
        return outer?.remote;
      },
    };
    try {
      return await withContext({ limit }, () => intercepted(input));
    } finally {
      isRunning = false;
      cancellation.release();
    }
  };
}

export function checkInput(input: CallInput, operation: string): void {
  if (typeof input !== 'object' || input === null || Object.keys(input).some((key) => !INPUT_NAMES.includes(key))) {
    throw badArgument(`${operation} takes one object, with no members but ${INPUT_NAMES.join(', ')}.`);
  }
  if (input.signal && !(input.signal instanceof AbortSignal)) {
    throw badArgument(`${operation}: "signal" must be an AbortSignal, such as controller.signal.`);
  }
}
