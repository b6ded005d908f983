import { TenonError } from '@tenon/core';
import { LONGEST_TIMER_MS, onAbort } from '@tenon/core/support';

/** Whoever set a deadline usually aborts its signal at that moment, with a better reason than ours. */
const GRACE_MS = 50;

export interface Cancellation {
  readonly signal: AbortSignal;
  release(): void;
}

export function deadlinePassed(operation: string): TenonError {
  const message = `${operation} ran out of the time that its caller allowed. Check the service, or allow more.`;
  return new TenonError('TENON_CLIENT_DEADLINE', message, { httpProblem: { status: 504 } });
}

/**
 * One signal that aborts with any of `signals`, or when the time is up. If nothing could abort it, none is made.
 * @throws the reason of a signal that is aborted already.
 */
export function cancellationOf(
  operation: string,
  signals: readonly (AbortSignal | undefined)[],
  timeLeft = Number.POSITIVE_INFINITY,
): Cancellation | undefined {
  const sources = [...new Set(signals)].filter((signal) => signal instanceof AbortSignal);
  for (const source of sources) source.throwIfAborted();
  if (timeLeft <= 0) throw deadlinePassed(operation);
  const delay = timeLeft + GRACE_MS;
  if (sources.length === 0 && delay > LONGEST_TIMER_MS) return undefined;

  const controller = new AbortController();
  const unfollow = sources.map((source) => onAbort(source, (reason) => controller.abort(reason)));
  const expire = (): void => controller.abort(deadlinePassed(operation));
  const timer = delay > LONGEST_TIMER_MS ? undefined : setTimeout(expire, delay).unref();
  return {
    signal: controller.signal,
    release() {
      clearTimeout(timer);
      for (const stop of unfollow) stop?.();
    },
  };
}
