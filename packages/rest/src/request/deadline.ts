import type { IncomingMessage } from 'node:http';
import type { CallLimit } from '@tenon/core';
import { LONGEST_TIMER_MS, type ServedRequest } from '@tenon/core/support';
import type { Abort } from '../abort.js';
import { clientGone, type Exchange } from '../exchange.js';
import { HttpError } from '../http-error.js';

const TIMEOUT_HEADER = 'request-timeout-ms';

export const outOfTime = (): HttpError => new HttpError(504, 'The time that Request-Timeout-Ms allowed has run out.');

/**
 * Takes the caller's time left as the request's deadline. No timer goes with it: a caller whose time is up hangs up,
 * which fires the signal, and an answer of ours would only race with the caller's own timeout.
 */
export function adoptDeadline(exchange: Exchange): void {
  if (exchange.request.headers[TIMEOUT_HEADER] === undefined) return;
  exchange.deadline = deadlineOf(exchange);
  if (exchange.deadline === undefined) {
    throw new HttpError(400, 'The Request-Timeout-Ms header must be a number of milliseconds.');
  }
  requireTimeLeft(exchange);
}

/** Gives `undefined` unless the header is there and is a number. */
export function deadlineOf({ request, arrivedAt }: Exchange): number | undefined {
  const header = String(request.headers[TIMEOUT_HEADER]);
  return /^-?\d+(\.\d+)?$/.test(header) ? arrivedAt + Math.min(Number(header), LONGEST_TIMER_MS) : undefined;
}

function requireTimeLeft({ deadline }: Exchange): void {
  if (deadline !== undefined && deadline <= performance.now()) throw outOfTime();
}

/** Whether the request came with time left, and its wait has used that up. */
export function hasWaitedTooLong({ headers }: IncomingMessage, waited: number): boolean {
  const header = headers[TIMEOUT_HEADER];
  return header !== undefined && Number(header) > 0 && Number(header) <= waited;
}

/** @throws if nobody waits for the answer any more. */
export function requireCaller(exchange: Exchange): void {
  if (exchange.isClosed) throw clientGone();
  requireTimeLeft(exchange);
}

/** One for a request, since a data source tells by it whether anything was sent for that request. */
export function servedRequestOf(exchange: Exchange): ServedRequest {
  exchange.served ??= new RequestLimit(exchange, undefined);
  return exchange.served;
}

/** Never looser than a limit set around the request. It goes blank with the response, to spare work that outlives it. */
export class RequestLimit implements ServedRequest {
  #exchange: Exchange | undefined;
  readonly #abort: Abort;
  readonly #outer: CallLimit | undefined;
  #signal: AbortSignal | undefined;

  constructor(exchange: Exchange, outer: CallLimit | undefined) {
    this.#exchange = exchange;
    this.#abort = exchange.abort;
    this.#outer = outer;
  }

  /** Node's timer of an idle connection has the context of the last answer, and would keep that request and its bodies. */
  letGo(): void {
    this.#exchange = undefined;
  }

  get #pending(): Exchange | undefined {
    const exchange = this.#exchange;
    return exchange?.isSettled || exchange?.response.writableEnded ? undefined : exchange;
  }

  get isPending(): boolean {
    return this.#pending !== undefined;
  }

  get isUndisturbed(): boolean {
    return !this.#outer && this.#exchange?.isUndisturbed !== false;
  }

  get shed(): ServedRequest['shed'] {
    return this.#exchange?.shed;
  }

  hasCaused(reason: unknown): boolean {
    return this.#abort.hasCaused(reason);
  }

  get signal(): AbortSignal | undefined {
    const exchange = this.#pending;
    if (!exchange) return undefined;
    const outer = this.#outer?.signal;
    this.#signal ??= outer ? AbortSignal.any([outer, exchange.signal]) : exchange.signal;
    return this.#signal;
  }

  /** Only the signal can join an outer limit. */
  get onAbort(): CallLimit['onAbort'] {
    return this.#outer ? undefined : this.#onAbort;
  }

  #onAbort(listener: (reason: unknown) => void): (() => void) | undefined {
    return this.#pending?.onAbort(listener);
  }

  get deadline(): number | undefined {
    const exchange = this.#pending;
    const earliest = Math.min(exchange?.deadline ?? Infinity, this.#outer?.deadline ?? Infinity);
    return !exchange || earliest === Infinity ? undefined : earliest;
  }

  get remote(): boolean | undefined {
    const { deadline } = this;
    return deadline === undefined ? undefined : deadline === this.#exchange?.deadline || this.#outer?.remote;
  }
}
