import { TenonError } from '@tenon/core';

/** Thrown by `send` when the receiver is busy and the emitter's buffer is full. Over HTTP it becomes status 503. */
export class OverflowError extends TenonError {
  override name = 'OverflowError';
  readonly channel: string;

  constructor(channel: string, bufferSize: number, inflightLimit: number) {
    const limits = `its buffer holds ${bufferSize}, and its downstream takes ${inflightLimit} at a time`;
    const fix = 'Use sendWhenReady(), check hasRequests, or raise a limit.';
    super('TENON_MESSAGING_OVERFLOW', `The channel "${channel}" is full: ${limits}. ${fix}`, {
      httpProblem: { status: 503 },
    });
    this.channel = channel;
  }
}

/** @param state completes "The channel ...", as in "has stopped". */
export function closed(channel: string, state: string, cause?: unknown): TenonError {
  const options = cause === undefined ? {} : { cause };
  return new TenonError('TENON_MESSAGING_CLOSED', `The channel "${channel}" ${state}.`, options);
}

export function badPayload(message: string, options?: ErrorOptions): TenonError {
  return new TenonError('TENON_MESSAGING_BAD_PAYLOAD', message, options);
}

export function badOption(message: string): TenonError {
  return new TenonError('TENON_MESSAGING_BAD_OPTION', message);
}

export function textOf(error: unknown): string {
  if (!(error instanceof Error)) return typeof error === 'object' ? 'An object was thrown' : String(error);
  // A refused connection to a name with several addresses has a code, but no message.
  return error.message || String(Reflect.get(error, 'code') ?? error.name);
}

export function dropped(channel: string, why: string): TenonError {
  return new TenonError('TENON_MESSAGING_DROPPED', `The channel "${channel}" ${why}, so the message was dropped.`);
}

export function notTaken(channel: string): TenonError {
  return closed(channel, 'has closed before its broker took the message');
}

export function brokerError(message: string): TenonError {
  return new TenonError('TENON_MESSAGING_BROKER', message);
}

export function wiringError(message: string): TenonError {
  return new TenonError('TENON_MESSAGING_WIRING', message);
}

/** For the `convert` of an attribute. */
export function refuseValue(message: string): never {
  throw new TenonError('TENON_BAD_VALUE', message);
}
