import { currentContext, detached, withContext } from '@tenon/core';
import { untilAborted } from '@tenon/core/support';
import { cancellationOf } from './cancellation.js';
import type { Exchange } from './exchange.js';
import type { StreamCall } from './stream-call.js';
import type { Call, CallInput } from './types.js';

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

/** A stream is opened when its iteration begins, but belongs to the context that it was called in. */
export function streamInContext(stream: StreamCall, open: Call): (input?: CallInput) => AsyncIterable<unknown> {
  return (input) => {
    const context = currentContext();
    const openThere: Call = (opening) =>
      context === currentContext() ? open(opening) : detached(() => withContext(context, () => open(opening)));
    return stream(openThere, input, context.limit);
  };
}
