import type { CallLimit } from '@tenon/core';
import { onAbort } from '@tenon/core/support';
import { checkInput } from './call.js';
import type { Lifetime } from './lifetime.js';
import type { StreamKind } from './stream-kind.js';
import type { Call, CallInput } from './types.js';

export type StreamCall = (open: Call, input?: CallInput, limit?: CallLimit) => AsyncIterable<unknown>;

/** A call whose result is iterated. Nothing is sent before the iteration begins, so an unused result holds nothing. */
export function streamCall(operation: string, kind: StreamKind, lifetime: Lifetime): StreamCall {
  return async function* (open, input = {}, limit) {
    checkInput(input, operation);
    lifetime.requireOpen(operation);
    const controller = new AbortController();
    const { signal } = controller;
    const unfollow = [input.signal, limit?.signal, lifetime.closing].map(
      (source) => source instanceof AbortSignal && onAbort(source, (reason) => controller.abort(reason)),
    );
    try {
      signal.throwIfAborted();
      for await (const item of (await open({ ...input, signal })) as AsyncIterable<unknown>) {
        signal.throwIfAborted();
        yield item;
      }
    } catch (error) {
      if (!signal.aborted) throw error;
      // Events are whole, so closing can end them quietly. Bytes that stop early must not pass for the whole body.
      if (kind === 'bytes' || signal.reason !== lifetime.closing.reason) throw signal.reason;
    } finally {
      controller.abort();
      for (const stop of unfollow) if (stop) stop();
    }
  };
}
