import { type HttpProblem, StartupError, TenonError } from '@tenon/core';

/** The base of the errors with which a policy ends a call. */
export class FaultToleranceError extends TenonError {
  override name = 'FaultToleranceError';
  /** The guarded method, or the guard's name. */
  readonly method: string;

  constructor(
    code: string,
    method: string,
    message: string,
    options?: ErrorOptions & {
      /** How a server answers when this error reaches it. */
      httpProblem?: HttpProblem;
    },
  ) {
    super(code, message, options);
    this.method = method;
  }
}

/** An attempt ran out of time. A Tenon server answers it with 504. */
export class TimeoutError extends FaultToleranceError {
  override name = 'TimeoutError';
  /** The Timeout's value, or `undefined` if the deadline was inherited. */
  readonly limitMs: number | undefined;

  constructor(method: string, limitMs?: number, options?: ErrorOptions) {
    const message =
      limitMs === undefined
        ? `${method} ran out of the time that its caller allowed. Check what it calls, or allow more.`
        : `${method} took longer than ${limitMs} ms. Check what it calls, or raise its Timeout.`;
    const httpProblem = { status: 504, detail: 'The operation took too long.' };
    super('TENON_FT_TIMEOUT', method, message, { ...options, httpProblem });
    this.limitMs = limitMs;
  }
}

/** The call was not made, because its circuit breaker is open. A Tenon server answers it with 503. */
export class CircuitBreakerOpenError extends FaultToleranceError {
  override name = 'CircuitBreakerOpenError';
  /** The time until trial calls are let through, or `undefined` while they are running. */
  readonly openForMs: number | undefined;

  constructor(method: string, openForMs?: number) {
    const message = `${method} was not called: too many calls failed, so its circuit breaker is open. Try again later.`;
    const httpProblem = { status: 503, detail: 'The service is unavailable for now.', ...retryAfter(openForMs) };
    super('TENON_FT_CIRCUIT_OPEN', method, message, { httpProblem });
    this.openForMs = openForMs;
  }
}

/** The call was not made, because the bulkhead's slots and queue are full. A Tenon server answers it with 503. */
export class BulkheadError extends FaultToleranceError {
  override name = 'BulkheadError';

  constructor(method: string) {
    const message = `${method} was not called: its bulkhead is full. Try again later, or make the Bulkhead larger.`;
    super('TENON_FT_BULKHEAD_FULL', method, message, { httpProblem: { status: 503, detail: 'The service is busy.' } });
  }
}

/** The call was not made, because it is over its rate limit. A Tenon server answers it with 429. */
export class RateLimitError extends FaultToleranceError {
  override name = 'RateLimitError';
  /** The least time before another call could pass. */
  readonly retryAfterMs: number;

  constructor(method: string, retryAfterMs: number) {
    const message = `${method} was not called: it is over its rate limit. Try again in ${retryAfterMs} ms.`;
    const httpProblem = { status: 429, detail: 'The rate limit is exceeded.', ...retryAfter(retryAfterMs) };
    super('TENON_FT_RATE_LIMITED', method, message, { httpProblem });
    this.retryAfterMs = retryAfterMs;
  }
}

const DEFINITION = 'TENON_FT_DEFINITION';

/** Everything that is wrong with the policies of one method or guard. In an app, it joins the start-up report. */
export class FaultToleranceDefinitionError extends StartupError {
  override name = 'FaultToleranceDefinitionError';
  override readonly code: string = DEFINITION;

  constructor(method: string, messages: readonly string[]) {
    super(messages.map((message) => ({ code: DEFINITION, where: method, message })));
  }
}

function retryAfter(ms: number | undefined): Pick<HttpProblem, 'headers'> {
  return ms === undefined ? {} : { headers: { 'retry-after': String(Math.max(1, Math.ceil(ms / 1000))) } };
}
